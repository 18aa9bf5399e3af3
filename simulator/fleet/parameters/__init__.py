"""Turns a fleet's description into the tables of its net."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from simulator.distributions import ZERO
from simulator.fleet.description.fleet import Fleet
from simulator.fleet.description.timetable import first_weekday, period_ends
from simulator.fleet.net import NET
from simulator.fleet.net.colours import Part, Period, Point, Slot
from simulator.fleet.parameters.bases import add_bases
from simulator.fleet.parameters.gates import add_gates
from simulator.fleet.parameters.kinds import Kinds
from simulator.fleet.parameters.sites import add_sites
from simulator.net import Tables
from simulator.net.colours import Item

#: Past this many fitted parts, a trace no longer lists those that nothing can happen to.
_MANY_PARTS = 20_000
_POINTS_KEPT = 100_000
_STOCK = {"__all__": {"spares"}}
_PARTS_AND_STOCK: Any = {"parts": True, "bases": _STOCK, "depots": _STOCK}


def tables_of(fleet: Fleet, kinds: Kinds, spares: NDArray[np.int64]) -> Tables:
    """The tables for `fleet`. Settings that have no effect leave no mark on them."""
    # The designs of a search mostly differ in their stock alone.
    about = fleet.model_dump_json(exclude=_PARTS_AND_STOCK)
    shared = kinds.unstocked.get(about)
    if shared is None:
        if len(kinds.unstocked) * (spares.size + 1000) > _POINTS_KEPT:
            kinds.unstocked.clear()
        shared = kinds.unstocked[about] = _unstocked(fleet, kinds)
    tables = shared.copy()
    tables.set(Point, spares=spares.ravel())
    return tables


def _unstocked(fleet: Fleet, kinds: Kinds) -> Tables:
    tables = kinds.tables.copy()
    add_bases(tables, fleet, add_gates(tables, fleet, kinds))
    add_sites(tables, fleet)
    ends = [24.0 * (fleet.warm_up_days + day) for day in (0, *period_ends(fleet))]
    tables.add(Period, len(ends), end=ends)
    tables.set(
        sparing=_platforms(fleet) * kinds.units_fitted > _MANY_PARTS,
        flown_before=fleet.flown_before or ZERO,
        week_begun=24 * first_weekday(fleet),
        detailed_periods=fleet.period is not None,
        air_abort_cost=fleet.costs.air_abort,
        ground_abort_cost=fleet.costs.ground_abort,
        swap_hour_cost=fleet.costs.swap_hour,
        repair_hour_cost=fleet.costs.repair_hour,
        inspection_hour_cost=fleet.costs.inspection_hour,
    )
    return tables


def room_for(fleet: Fleet, kinds: Kinds, spares: NDArray[np.int64]) -> int:
    """Ample bytes for a replication's tokens. What it does not use is never touched."""
    platforms = _platforms(fleet)
    parts = platforms * kinds.units_fitted + int((spares @ kinds.units).sum())
    # A place's array doubles as it grows, and the old ones are not used again.
    each = NET.layouts[Part].size + NET.layouts[Slot].size + 4 * NET.layouts[Item].size
    return parts * each + 4096 * platforms + 256 * spares.size


def _platforms(fleet: Fleet) -> int:
    return sum(base.platforms for base in fleet.bases.values())
