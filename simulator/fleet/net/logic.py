"""What a platform's failures add up to: standby switching, the fault tree and stressed parts."""

from __future__ import annotations

from simulator.fleet.net import fitting
from simulator.fleet.net.colours import Fleet, Mission, Platform, Slot
from simulator.fleet.net.kinds import ACTIVE, Input, Kind
from simulator.net import chance
from simulator.net.hints import rare


def _works(slot: Slot) -> bool:
    return bool(slot.part) and not slot.part.failed


def lost(platform: Platform, kind: Kind) -> bool:
    """Whether fewer of a part are working and switched in than the platform needs."""
    working = 0
    for i in range(kind.first_slot, kind.first_slot + kind.quantity):
        working += _works(platform.slots[i]) and not platform.slots[i].standing_by
    return working < kind.needed


@rare
def switch_over(m: Fleet, failed: Slot) -> None:
    """One attempt to switch a standby unit in, for one that has failed in use."""
    platform, kind = failed.platform, failed.kind
    for i in range(kind.first_slot, kind.first_slot + kind.quantity):
        slot = platform.slots[i]
        if slot.standing_by and _works(slot):
            blind = bool(kind.sensor) and lost(platform, kind.sensor)
            if not blind and not chance(m, kind.switch_failure_probability, kind.switches):
                _set_role(m, slot, False)
            return


def stands_by(kind: Kind, unit: int) -> bool:
    """Whether the n-th unit of a part stands by on a sound platform."""
    return kind.standby != ACTIVE and unit >= kind.needed


@rare
def reassess(m: Fleet, platform: Platform, restored: bool) -> None:
    """Work out every gate, and have each part age as they now dictate."""
    for listed in m.sensitive:
        for unit in range(listed.kind.quantity if restored else 0):
            slot = platform.slots[listed.kind.first_slot + unit]
            if slot.standing_by != stands_by(slot.kind, unit):
                _set_role(m, slot, not slot.standing_by)
    stress_changed = False
    for gate in m.gates:
        count = 0
        for given in gate.inputs:
            count += _count(platform, given)
        truth = platform.events[gate.index]
        stress_changed |= truth.holds != (count >= gate.threshold)
        truth.holds = count >= gate.threshold
    for listed in m.sensitive:
        for unit in range(listed.kind.quantity if stress_changed else 0):
            slot = platform.slots[listed.kind.first_slot + unit]
            if slot.kind.stress_gate >= 0 and _works(slot):
                _set_role(m, slot, slot.standing_by)


def _set_role(m: Fleet, slot: Slot, standing_by: bool) -> None:
    fitting.pause(m, slot.part)
    slot.standing_by = standing_by
    fitting.resume(m, slot.part)


def _count(platform: Platform, given: Input) -> int:
    kind = given.kind
    if not kind:
        return int(platform.events[given.gate].holds)
    if not given.by_unit and not given.mode:
        return int(lost(platform, kind))
    failed = 0
    for i in range(kind.first_slot, kind.first_slot + kind.quantity):
        part = platform.slots[i].part
        failed += part.failed and (not given.mode or part.mode is given.mode)
    return failed if given.by_unit else min(failed, 1)


def can_fly(platform: Platform, mission: Mission) -> bool:
    """Whether a platform meets a mission's minimum equipment list."""
    return mission.gate < 0 or not platform.events[mission.gate].holds
