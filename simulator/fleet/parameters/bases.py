"""The tables of bases, with their platforms, missions and inspections."""

from __future__ import annotations

import numpy as np

from simulator.fleet.description import sites
from simulator.fleet.description.fleet import Fleet
from simulator.fleet.description.rules import included
from simulator.fleet.description.timetable import first_weekday
from simulator.fleet.net.colours import (
    BIRDS,
    NOBODY,
    WAITING_PLATFORMS,
    Base,
    Inspection,
    Lighter,
    Mission,
    Platform,
)
from simulator.net import FIFO, LIFO, NEVER, RANDOM, Tables
from simulator.net.tables import name_keys, runs

_ORDERS = {"random": RANDOM, "fifo": FIFO, "lifo": LIFO}
_DONORS = {"none": NOBODY, "unrestricted": WAITING_PLATFORMS, "birds": BIRDS}
#: So many that bases never share one, yet few enough to multiply by the number of wear states.
_LIFE_NUMBERS = 2**54


def inspection_order(base: sites.Base) -> list[str]:
    """A base's inspections as its table has them: each before any that it includes."""
    return sorted(base.inspections, key=lambda name: -len(included(base.inspections, name)))


def add_bases(tables: Tables, fleet: Fleet, gates: dict[tuple[str, ...], int]) -> None:
    """Add the bases. Sites and crews are numbered as `add_sites` lays them out."""
    bases = list(fleet.bases.values())
    depots = {name: len(bases) + row for row, name in enumerate(fleet.depots or [None])}
    birds = [base.birds if base.cannibalisation == "birds" else 0 for base in bases]
    sizes = [base.platforms for base in bases]
    tables.add(
        Base,
        list(fleet.bases),
        platforms=runs(sizes),
        missions=runs(len(base.missions) for base in bases),
        inspections=runs(len(base.inspections) for base in bases),
        opportunistic=[_opportunistic(base) for base in bases],
        inspection_gap=[_inspection_gap(base) if _aged(fleet) else NEVER for base in bases],
        donors=[
            _DONORS[base.cannibalisation] if count or base.cannibalisation != "birds" else NOBODY
            for base, count in zip(bases, birds, strict=True)
        ],
        birds=birds,
        bird_life=[24 * b.bird_life_days * bool(n) for b, n in zip(bases, birds, strict=True)],
        assignment_order=[_ORDERS[base.assignment_order] for base in bases],
        restoration_order=[_ORDERS[base.restoration_order] for base in bases],
        donor_order=[_ORDERS[base.donor_order] for base in bases],
        bird_order=[_ORDERS[base.bird_order] for base in bases],
        shop=range(len(bases)),
        line=range(len(bases) + len(depots), 2 * len(bases) + len(depots)),
        depot=[depots[fleet.depot_of(base)] for base in bases],
        standing=[_standing(fleet, name) for name in fleet.bases],
        first_life=name_keys(list(fleet.bases)) % _LIFE_NUMBERS,
        to_shop=[base.to_shop for base in bases],
        to_depot=[base.to_depot for base in bases],
    )
    tables.add(Platform, sum(sizes), base=np.repeat(range(len(bases)), sizes))
    _add_missions(tables, fleet, gates)
    _add_inspections(tables, fleet)


def _opportunistic(base: sites.Base) -> int:
    if not base.opportunistic:
        return -1
    checks = base.inspections
    chosen = min(checks, key=lambda name: (checks[name].scheduled, bool(checks[name].includes)))
    return inspection_order(base).index(chosen)


def _aged(fleet: Fleet) -> bool:
    return bool(fleet.flown_before and fleet.flown_before.mean)


def _inspection_gap(base: sites.Base) -> float:
    """Flying hours between a platform's inspections, if all year it flew its share of missions."""
    missions = base.missions.values()
    flights = [m.per_day * m.platforms * len(set(m.weekdays)) / 7 for m in missions]
    hours = sum(count * m.hours.mean for count, m in zip(flights, missions, strict=True))
    gaps = []
    for check in base.inspections.values():
        gaps.append(check.every_flying_hours)
        if hours:
            gaps.append((check.every_missions or 0) * hours / sum(flights))
            gaps.append((check.every_days or 0) * min(24, hours / base.platforms))
    return min(filter(None, gaps), default=NEVER)


def _standing(fleet: Fleet, name: str) -> int:
    depot = fleet.depot_of(fleet.bases[name])
    response = fleet.depots[depot].response if depot else "fifo"
    if isinstance(response, str):
        return 0
    return 1 + (response.index(name) if name in response else len(response))


def _add_missions(tables: Tables, fleet: Fleet, gates: dict[tuple[str, ...], int]) -> None:
    named = {f"{b}\n{k}": m for b, base in fleet.bases.items() for k, m in base.missions.items()}
    missions, weekday = named.values(), first_weekday(fleet)
    offset, last = fleet.warm_up_days - 1, fleet.warm_up_days + fleet.days - 1
    tables.add(
        Mission,
        list(named),
        per_day=[m.per_day for m in missions],
        at_random=[m.arrivals == "random" for m in missions],
        start=[sites.hour_of(m.start) for m in missions],
        weekdays=[
            sum({1 << (sites.WEEKDAYS.index(day) - weekday) % 7 for day in m.weekdays})
            for m in missions
        ],
        first_day=[fleet.day_number(m.first_day) + offset if m.first_day else 0 for m in missions],
        last_day=[
            min(fleet.day_number(m.last_day) + offset, last) if m.last_day else last
            for m in missions
        ],
        hours=[m.hours for m in missions],
        window=[m.window_minutes / 60 for m in missions],
        platforms=[m.platforms for m in missions],
        priority=[m.priority for m in missions],
        gate=[gates[m.needs] for m in missions],
    )


def _add_inspections(tables: Tables, fleet: Fleet) -> None:
    named: dict[str, sites.Inspection] = {}
    restarts: list[list[int]] = []
    for base_name, base in fleet.bases.items():
        order = inspection_order(base)
        for name in order:
            named[f"{base_name}\n{name}"] = base.inspections[name]
            restarts.append(sorted(map(order.index, {name} | included(base.inspections, name))))
    checks = named.values()
    tables.add(Lighter, sum(map(len, restarts)), position=[p for some in restarts for p in some])
    tables.add(
        Inspection,
        list(named),
        every_missions=[check.every_missions or NEVER for check in checks],
        every_flying_hours=[check.every_flying_hours or NEVER for check in checks],
        every_hours=[24 * (check.every_days or NEVER) for check in checks],
        staggered=[check.staggered or _aged(fleet) for check in checks],
        restarts=runs(map(len, restarts)),
        hours=[check.hours for check in checks],
        crew=[check.crew for check in checks],
    )
