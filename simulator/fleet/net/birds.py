"""Birds: idle platforms are kept for a time as donors, then recovered."""

from __future__ import annotations

from simulator.fleet.net import donors, service
from simulator.fleet.net.colours import Base, Fleet, Platform
from simulator.fleet.net.ports import BIRD, birds, idle, just_down, resupplied, short
from simulator.net import Module

module = Module("birds", __doc__)
vacancies = module.counter("vacancies", "Birds that a base is short of", by=Base, measured=False)


@module.immediate(
    takes=[vacancies, idle],
    reads=donors.DEFECTS,
    may_take=short,
    gives=[birds, resupplied],
    priority=BIRD,
)
def choose_bird(m: Fleet, base: Base) -> None:
    """An idle, fully mission capable platform becomes a bird."""
    platform = idle.choose(m, base.bird_order, base.bird_draws, base)
    idle.take(m, platform)
    vacancies.remove(m, 1, base)
    service.ground(m, platform)
    service.take_ticket(platform)
    birds.put(m, platform)
    donors.join(m, platform)


def bird_life(m: Fleet, platform: Platform) -> float:
    return platform.base.bird_life


@module.timed(takes=birds, delay=bird_life, to=just_down, reads=donors.DEFECTS, gives=vacancies)
def recover(m: Fleet, platform: Platform) -> None:
    """A bird that has served its time queues for restoration, and another is wanted."""
    donors.leave(m, platform)
    vacancies.add(m, 1, platform.base)
