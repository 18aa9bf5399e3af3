"""Who can give which parts: a base's birds, or its platforms that wait for parts.

Each stock counts the slots on donors that have nothing to give, so a donor comes and goes in a
time that depends on its defects, not on how many parts it has.
"""

from __future__ import annotations

from simulator.fleet.net.colours import BIRDS, NOBODY, Base, Fleet, Offer, Platform, Point, Slot
from simulator.fleet.net.fitting import point_of
from simulator.fleet.net.ports import (
    bad_slots,
    birds,
    holes,
    offers,
    resupplied,
    short,
    stock,
    waiting_for_parts,
    worn_slots,
)
from simulator.net import NOTHING, RANDOM
from simulator.net.hints import apart
from simulator.net.streams import below

#: The places that `supply` reads, and those that `join` and `leave` read besides.
SUPPLY_READS = (stock, birds, waiting_for_parts)
DEFECTS = (holes, worn_slots, bad_slots)


def _count(m: Fleet, base: Base) -> int:
    return birds.count(m, base) if base.donors == BIRDS else waiting_for_parts.count(m, base)


def _at(m: Fleet, position: int, base: Base) -> Platform:
    if base.donors == BIRDS:
        return birds.at(m, position, base)
    return waiting_for_parts.at(m, position, base)


def can_give(slot: Slot) -> bool:
    """Only parts that are not due for replacement are taken."""
    return bool(slot.part) and not slot.part.bad


def on_offer(m: Fleet, point: Point) -> int:
    """How many of a part the donors have to give."""
    if point.base.donors == NOBODY:
        return 0
    return _count(m, point.base) * point.kind.quantity - point.withheld


def supply(m: Fleet, point: Point) -> int:
    """How many of a part could be had now, from stock and from donors."""
    return stock.count(m, point) + on_offer(m, point)


def _withhold(m: Fleet, platform: Platform, change: int) -> None:
    for i in range(holes.count(m, platform)):
        point_of(holes.at(m, i, platform)).withheld += change
    for i in range(worn_slots.count(m, platform)):
        point_of(worn_slots.at(m, i, platform)).withheld += change
    for i in range(bad_slots.count(m, platform)):
        point_of(bad_slots.at(m, i, platform)).withheld += change


def join(m: Fleet, platform: Platform) -> None:
    """A platform has just become a donor. Whoever waits for what it has is looked at again."""
    _withhold(m, platform, 1)
    platform.older, platform.newer = platform.base.newest_donor, NOTHING
    if platform.older:
        platform.older.newer = platform
    platform.base.newest_donor = platform
    for i in range(short.count(m, platform.base) - 1, -1, -1):
        point = short.at(m, i, platform.base)
        if on_offer(m, point):
            short.take(m, point)
            resupplied.put(m, point)


def leave(m: Fleet, platform: Platform) -> None:
    """A platform has just ceased to be a donor."""
    _withhold(m, platform, -1)
    platform.ticket = 0
    if platform.older:
        platform.older.newer = platform.newer
    if platform.newer:
        platform.newer.older = platform.older
    else:
        platform.base.newest_donor = platform.older


def choose(m: Fleet, point: Point) -> Slot:
    """The slot to rob of a part that is on offer, by the base's discipline."""
    base, kind = point.base, point.kind
    order, donors, offered = base.donor_order, _count(m, base), on_offer(m, point)
    while order == RANDOM and 4 * offered >= donors * kind.quantity:  # guessing will soon find one
        guess = below(m, donors * kind.quantity, base.donor_draws)
        slot = _at(m, guess // kind.quantity, base).slots[kind.first_slot + guess % kind.quantity]
        if can_give(slot):
            return slot
    return _take_offer(m, point)


@apart
def _take_offer(m: Fleet, point: Point) -> Slot:
    """Each donor is asked about a part once, however often that part is wanted."""
    base, kind = point.base, point.kind
    donor = base.newest_donor
    while donor and donor.ticket > point.offers_to:
        for i in range(kind.first_slot, kind.first_slot + kind.quantity):
            if can_give(donor.slots[i]):
                offer = Offer.new(m)
                offer.point, offer.slot, offer.ticket = point, donor.slots[i], donor.ticket
                offers.put(m, offer)
        donor = donor.older
    point.offers_to = base.tickets
    if offers.count(m, point) > 2 * on_offer(m, point):
        for i in range(offers.count(m, point) - 1, -1, -1):
            offer = offers.at(m, i, point)
            if not _stands(offer):
                offers.take(m, offer)
                Offer.discard(m, offer)
    while True:
        offer = offers.pull(m, base.donor_draws, point)
        slot, stands = offer.slot, _stands(offer)
        Offer.discard(m, offer)
        if stands:
            return slot


def _stands(offer: Offer) -> bool:
    return offer.ticket == offer.slot.platform.ticket and can_give(offer.slot)
