"""Restoration: a grounded platform loses its bad parts, and waits until every hole can be filled.

A waiting platform is filed under one stock that holds it up, and is looked at again only when that
stock has new supply. So a long queue costs nothing while it waits.
"""

from __future__ import annotations

from simulator.fleet.net import donors, fitting, service, swaps
from simulator.fleet.net.colours import (
    WAITING_PLATFORMS,
    Base,
    Demand,
    Fleet,
    Platform,
    Point,
    Slot,
)
from simulator.fleet.net.ports import (
    NEWCOMER,
    QUEUE,
    backorders,
    bad_slots,
    being_met,
    birds,
    blocking,
    cannibalising,
    fitted,
    holes,
    installing,
    just_down,
    needs_crew,
    offers,
    queue_position,
    released,
    removing,
    reserved,
    restoring,
    resupplied,
    short,
    stock,
    tally,
    waiting_for_parts,
    worn_slots,
)
from simulator.net import FIFO, NOTHING, RANDOM, Module
from simulator.net.streams import below

module = Module("restoration", __doc__.partition("\n")[0])
triage = Module("triage", "A platform that has just gone down is looked at first.", module)
queue = Module("queue", "Waiting platforms are looked at when there is new supply.", module)
allocation = Module("allocation", "Each hole gets a part: from stock, or from a donor.", module)

stripped = triage.place("stripped", Platform, "Has holes", order=FIFO, measured=False)
restorable = module.place(
    "restorable", Platform, "Every hole can be filled", order=FIFO, measured=False
)
passed_over = queue.place("passed_over", Demand, "Still held up", order=FIFO, measured=False)
cannibalisations = tally(allocation, "cannibalisations", "Parts taken from donors")


@triage.immediate(
    each=just_down,
    may_take=[bad_slots, worn_slots, *fitting.STRIP_TAKES],
    gives=[stripped, released, removing, needs_crew, *fitting.STRIP_GIVES],
    priority=NEWCOMER,
)
def remove_bad_parts(m: Fleet, platform: Platform) -> None:
    """Failed parts, and after an inspection worn ones, come off at once and in parallel."""
    while bad_slots.count(m, platform):
        slot = bad_slots.at(m, 0, platform)
        bad_slots.take(m, slot)
        swaps.begin_removal(m, slot)
    while platform.inspected and worn_slots.count(m, platform):
        slot = worn_slots.at(m, 0, platform)
        worn_slots.take(m, slot)
        swaps.begin_removal(m, slot)
    platform.inspected = platform.over_limit = False
    if holes.count(m, platform):
        stripped.put(m, platform)
    else:
        released.put(m, platform)


@triage.immediate(
    each=stripped,
    reads=[*donors.SUPPLY_READS, *donors.DEFECTS],
    may_take=short,
    gives=[restorable, waiting_for_parts, blocking, short, resupplied],
    priority=NEWCOMER,
)
def look_for_parts(m: Fleet, platform: Platform) -> None:
    """A platform is restored if every hole can be filled. Otherwise it waits."""
    hole = _unfillable(m, platform)
    platform.demand.point = fitting.point_of(hole if hole else holes.at(m, 0, platform))
    if not hole:
        restorable.put(m, platform)
        return
    service.take_ticket(platform)
    waiting_for_parts.put(m, platform)
    _file(m, platform.demand)
    if platform.base.donors == WAITING_PLATFORMS:
        donors.join(m, platform)


def _unfillable(m: Fleet, platform: Platform) -> Slot:
    """A hole for which there is no part, or NOTHING. A platform cannot give to itself."""
    is_donor = platform.base.donors == WAITING_PLATFORMS and waiting_for_parts.holds(m, platform)
    for i in range(holes.count(m, platform)):
        hole = holes.at(m, i, platform)
        kind, needed = hole.kind, 0
        for unit in range(kind.first_slot, kind.first_slot + kind.quantity):
            slot = platform.slots[unit]
            needed += (not slot.part) or (is_donor and donors.can_give(slot))
        if donors.supply(m, fitting.point_of(hole)) < needed:
            return hole
    return NOTHING


def _file(m: Fleet, demand: Demand) -> None:
    blocking.put(m, demand)
    if not short.holds(m, demand.point) and not resupplied.holds(m, demand.point):
        short.put(m, demand.point)


@queue.immediate(
    takes=resupplied,
    reads=[stock, birds, *donors.DEFECTS],
    may_take=[blocking, waiting_for_parts],
    gives=[restorable, passed_over, short],
    priority=QUEUE,
)
def review(m: Fleet, base: Base) -> None:
    """The next of the platforms that new supply might help is restored, or passed over."""
    demand = _next_in_queue(m, base)
    if not demand:
        return
    blocking.take(m, demand)
    platform = demand.platform
    hole = _unfillable(m, platform)
    if hole:
        demand.point = fitting.point_of(hole)
        passed_over.put(m, demand)
        return
    waiting_for_parts.take(m, platform)
    if base.donors == WAITING_PLATFORMS:
        donors.leave(m, platform)
    restorable.put(m, platform)


def _next_in_queue(m: Fleet, base: Base) -> Demand:
    hopeful = 0
    for i in range(resupplied.count(m, base) - 1, -1, -1):
        hopeful += _still_hopeful(m, resupplied.at(m, i, base))
    if not hopeful:
        return NOTHING
    at_random, best = base.restoration_order == RANDOM, NOTHING
    drawn = below(m, hopeful, base.queue_draws) if at_random else 0
    for i in range(resupplied.count(m, base)):
        point = resupplied.at(m, i, base)
        if not at_random:
            first = blocking.first(m, point)
            if not best or queue_position(m, first) < queue_position(m, best):
                best = first
        elif drawn < blocking.count(m, point):
            return blocking.at(m, drawn, point)
        else:
            drawn -= blocking.count(m, point)
    return best


def _still_hopeful(m: Fleet, point: Point) -> int:
    """How many platforms a resupplied stock might help. With none it is resupplied no more."""
    waiting = blocking.count(m, point)
    if waiting and donors.supply(m, point):
        return waiting
    resupplied.take(m, point)
    if waiting:
        short.put(m, point)
    return 0


@queue.immediate(each=passed_over, reads=resupplied, gives=[blocking, short], priority=QUEUE)
def wait_again(m: Fleet, demand: Demand) -> None:
    """When all have been looked at, those passed over wait on whatever now holds them up."""
    _file(m, demand)


@allocation.immediate(
    each=restorable,
    to=restoring,
    reads=donors.SUPPLY_READS,
    may_take=[holes, backorders, stock, fitted, offers],
    gives=[
        offers,
        being_met,
        installing,
        reserved,
        cannibalising,
        cannibalisations,
        needs_crew,
        *fitting.STRIP_GIVES,
    ],
    priority=NEWCOMER,
)
def allocate_parts(m: Fleet, platform: Platform) -> None:
    """Every hole gets a part: from stock if there is one, or else from a donor."""
    being_met.put(m, platform.demand)
    platform.installs_left = holes.count(m, platform)
    while holes.count(m, platform):
        hole = holes.at(m, 0, platform)
        point = fitting.point_of(hole)
        holes.take(m, hole)
        backorders.remove(m, 1, point)
        if stock.count(m, point):
            part = stock.first(m, point)
            stock.take(m, part)
            hole.incoming, part.target, part.payer = part, hole, platform.base
            swaps.bring_to_hole(m, part)
        else:
            part = fitting.strip(m, donors.choose(m, point))
            point.withheld += 1
            hole.incoming, part.target = part, hole
            cannibalisations.add(m, 1, platform.base)
            swaps.begin_cannibalising(m, part)
