"""The fleet's curve: every part's steps in order of value for money, and what each list gives."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from simulator.errors import NetError
from simulator.fleet.curve.allocation import LONGEST_PIPELINE, Plan, allocate
from simulator.fleet.curve.network import Item, Moments, network
from simulator.fleet.description.fleet import Fleet
from simulator.fleet.description.processes import with_durations
from simulator.fleet.description.sites import Base, Depot
from simulator.validation import MOST_COUNTED

#: A stock level's path in a fleet, such as ("bases", "north", "spares", "pump").
Keys = tuple[str, ...]
Bounds = Mapping[Keys, tuple[int, int]]

MOST_POINTS = 5000
#: The curve ends at this share of the platforms in backorders, or of its first backorders if less.
_END = 0.001


@dataclass(frozen=True, eq=False)
class Curve:
    """Stock lists from the cheapest up. Each array has an entry for each list, or point."""

    fleet: Fleet
    #: The price of all the spares.
    cost: np.ndarray
    #: The mean number of holes in platforms.
    backorders: np.ndarray
    #: The share of platforms that have no hole.
    availability: np.ndarray
    #: Such as ("bases", "north"): the bases, then the depots.
    sites: tuple[tuple[str, str], ...]
    #: Rows of (point, site, part, spares added or taken away), sites and parts by number.
    changes: np.ndarray

    def __len__(self) -> int:
        return len(self.cost)

    def stock(self, point: int) -> dict[tuple[str, str], dict[str, int]]:
        """The spares of each part at each site, leaving out zeros."""
        so_far = self.changes[self.changes[:, 0] <= range(len(self))[point]]
        held = np.zeros((len(self.sites), len(self.fleet.parts)), int)
        np.add.at(held, (so_far[:, 1], so_far[:, 2]), so_far[:, 3])
        return {
            site: {part: count for part, count in zip(self.fleet.parts, row, strict=True) if count}
            for site, row in zip(self.sites, held.tolist(), strict=True)
        }

    def stocked(self, point: int) -> Fleet:
        """The fleet with this point's spares in place of its own, ready to simulate."""
        tables = {"bases": dict(self.fleet.bases), "depots": dict(self.fleet.depots)}
        entries: dict[str, object] = {**dict(self.fleet), **tables}
        for (kind, name), spares in self.stock(point).items():
            site = getattr(self.fleet, kind)[name].model_copy(update={"spares": spares})
            tables[kind][name] = site  # type: ignore[index]
        return Fleet.model_validate(entries)

    def spread(self, count: int) -> list[int]:
        """Up to `count` points at even distances along the curve, leaving out its ends."""
        along = sum((x - x[0]) / max(x[-1] - x[0], 1e-300) for x in (self.cost, self.availability))
        along = np.maximum.accumulate(along)
        if len(self) <= count:
            return list(range(len(self)))
        wanted = (np.arange(count) + 0.5) / count * along[-1]
        return sorted(set(np.abs(along - wanted[:, None]).argmin(axis=1).tolist()))


def stock_curve(fleet: Fleet, bounds: Bounds | None = None) -> Curve:
    """The fleet's curve, whatever spares it has now.

    With `bounds`, only the levels in it vary, each from its least to its most; the rest stay as
    the fleet has them. Raises ValueError if a part's pipeline is too long to work out.
    """
    try:
        fleet = with_durations(fleet)
    except NetError as error:
        raise ValueError(str(error)) from None
    sites = (*(("bases", b) for b in fleet.bases), *(("depots", d) for d in fleet.depots))
    served = defaultdict(list)
    for name, base in fleet.bases.items():
        served[fleet.depot_of(base)].append(name)
    groups = [_Group(fleet, depot, bases, bounds) for depot, bases in served.items()]
    points = _schedule(groups)

    totals = np.zeros((points, 2 + len(fleet.bases)))
    changes = [change for group in groups for change in group.evaluate(totals, sites)]
    prices = np.array([part.price for part in fleet.parts.values()], float)
    for number, (kind, name) in enumerate(sites):
        if kind == "depots" and name not in served:  # its stock costs money and does nothing
            low = _limits(fleet, (kind, name), bounds)[0]
            held = np.flatnonzero(low)
            changes.append(np.column_stack((0 * held, 0 * held + number, held, low[held])))
    rows = np.concatenate(changes)
    cost = np.bincount(rows[:, 0], rows[:, 3] * prices[rows[:, 2]], points).cumsum()
    totals = totals.cumsum(axis=0)
    platforms = np.array([base.platforms for base in fleet.bases.values()])
    availability = np.minimum(np.exp(totals[:, 2:]) @ platforms / platforms.sum(), 1)
    backorders = np.maximum(totals[:, 1], 0)

    kept = _efficient(totals[:, 0], backorders, _END * min(platforms.sum(), backorders[0]))
    rows = _merged(rows, kept)
    return Curve(fleet, cost[kept], backorders[kept], availability[kept], sites, rows)


def _limits(fleet: Fleet, site: tuple[str, str | None], bounds: Bounds | None) -> np.ndarray:
    """The least and the most spares of each part at a site."""
    kind, name = site
    if name is None or bounds is None:
        return np.tile([[0], [MOST_COUNTED if name else 0]], len(fleet.parts))
    held: Base | Depot = getattr(fleet, kind)[name]
    pairs = [bounds.get((kind, name, "spares", k)) or (held.stock(k),) * 2 for k in fleet.parts]
    return np.array(pairs).T


class _Group:
    """A depot and its bases, which share nothing with any others."""

    def __init__(self, fleet: Fleet, depot: str | None, bases: list[str], bounds: Bounds | None):
        self._fleet = fleet
        self._sites = [("depots", depot), *(("bases", name) for name in bases)]
        self._items: dict[str, Item] = network(fleet, [fleet.bases[name] for name in bases])
        self._numbers = {name: number for number, name in enumerate(fleet.parts)}
        # A part with no price comes first, as if it cost very little.
        token = min((part.price for part in fleet.parts.values() if part.price), default=1e3) / 1e3
        self._prices = {name: part.price or token for name, part in fleet.parts.items()}
        limits = np.stack([_limits(fleet, site, bounds) for site in self._sites], axis=-1)
        self.plans: dict[str, Plan] = {}
        for name, item in self._items.items():
            low, high = limits[:, self._numbers[name]]
            try:
                self.plans[name] = allocate(item, self._prices[name], low, high, self.plans)
            except OverflowError:
                raise ValueError(
                    f"over {LONGEST_PIPELINE:,} of {name!r} would be in repair or on order at "
                    "once, which is past the curve's limit; check its life and its times"
                ) from None
        inner = fleet.inner_parts
        self.fitted = [name for name in self._items if name not in inner]
        #: For each part, the points of the curve at which it changes, and its plan's point there.
        self.moves: dict[str, tuple[np.ndarray, np.ndarray]] = {}

    def evaluate(self, totals: np.ndarray, sites: tuple[Keys, ...]) -> Iterator[np.ndarray]:
        """Yield each part's changes, and add what they do to `totals` at each point.

        Its columns are the money spent, backorders, and the logarithm of each base's availability.
        """
        self._follow_outer_parts()
        numbers = np.array([sites.index(site) if site in sites else -1 for site in self._sites])
        platforms = np.array([self._fleet.bases[str(b)].platforms for _, b in self._sites[1:]])
        fitted = set(self.fitted)
        owed: dict[str, tuple[np.ndarray, Moments]] = {}
        for name, item in self._items.items():
            (own, levels), plan = self.moves[name], self.plans[name]
            added = _steps(plan.stock[levels])
            totals[own, 0] += added.sum(axis=1) * self._prices[name]
            row, site = np.nonzero(added)
            part = np.full(len(row), self._numbers[name])
            yield np.column_stack((own[row], numbers[site], part, added[row, site]))

            when, left = own, (plan.owed[0][levels], plan.owed[1][levels])
            if item.inner:  # worked out again, since other parts may share what is inside this one
                when = np.unique(np.concatenate([own, *(owed[k][0] for k in item.inner)]))
                inner = {}
                for k in item.inner:
                    at = _latest(owed[k][0], when)
                    inner[k] = owed[k][1][0][at], owed[k][1][1][at]
                stock = plan.stock[levels[_latest(own, when)]]
                left = item.backorders(item.waiting(inner, len(when)), stock)
            if name in fitted:
                holes, quantity = left[0][:, 1:], self._fleet.parts[name].quantity
                whole = np.maximum(1 - holes / (platforms * quantity), 1e-9)
                totals[when, 1] += _steps(holes.sum(axis=1))
                totals[when[:, None], 2 + numbers[1:]] += _steps(quantity * np.log(whole))
            else:
                owed[name] = when, left

    def _follow_outer_parts(self) -> None:
        """Move each inner part to the mean of the points that its outer parts' plans ask for."""
        asked: dict[str, list[tuple[np.ndarray, np.ndarray, float]]] = defaultdict(list)
        for name, item in reversed(self._items.items()):
            if name not in self.moves:
                when = np.unique(np.concatenate([own for own, _, _ in asked[name]]))
                mean = sum(share * at[_latest(own, when)] for own, at, share in asked[name])
                self.moves[name] = when, np.round(mean).astype(int)
            own, levels = self.moves[name]
            for k, points in self.plans[name].inner.items():
                asked[k].append((own, points[levels], item.weights[k]))


def _schedule(groups: list[_Group]) -> int:
    """Marginal analysis: give each fitted part its `moves`. Returns the number of points."""
    plans = [(group, name, group.plans[name]) for group in groups for name in group.fitted]
    order = np.argsort(-np.concatenate([plan.slopes for _, _, plan in plans]), kind="stable")
    point = np.empty(len(order), int)
    point[order] = np.arange(1, len(order) + 1)
    if len(order) >= MOST_POINTS:  # small steps in a row become one
        spent = np.concatenate([np.diff(plan.cost) for _, _, plan in plans])[order].cumsum()
        saved = np.concatenate([np.diff(plan.value) for _, _, plan in plans])[order].cumsum()
        along = (spent / spent[-1] + saved / saved[-1]) * (MOST_POINTS // 2 - 1)
        point[order] = 1 + np.unique(along.astype(int), return_inverse=True)[1]
    first = 0
    for group, name, plan in plans:
        when = np.concatenate(([0], point[first : first + len(plan.cost) - 1]))
        last = np.flatnonzero(np.append(when[1:] != when[:-1], True))
        group.moves[name] = when[last], last
        first += len(plan.cost) - 1
    return int(point.max(initial=0)) + 1


def _latest(times: np.ndarray, when: np.ndarray) -> np.ndarray:
    return np.searchsorted(times, when, side="right") - 1


def _steps(values: np.ndarray) -> np.ndarray:
    steps = values.copy()
    steps[1:] -= values[:-1]
    return steps


def _efficient(spent: np.ndarray, backorders: np.ndarray, end: float) -> np.ndarray:
    """The points that cost less than all later ones and beat all earlier ones, as far as `end`."""
    cheaper = np.flatnonzero(
        np.append(spent[:-1] < np.minimum.accumulate(spent[::-1])[-2::-1], True)
    )
    left = backorders[cheaper]
    best = np.minimum.accumulate(left)[:-1]
    return cheaper[np.append(True, (left[1:] < best) & (best > end))]


def _merged(rows: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """The changes by kept point: those of a point that was dropped pass to the next."""
    rows = rows[rows[:, 0] <= kept[-1]]
    size = tuple(rows[:, 1:3].max(axis=0, initial=0) + 1)
    where = (np.searchsorted(kept, rows[:, 0]), rows[:, 1], rows[:, 2])
    keys, index = np.unique(np.ravel_multi_index(where, (len(kept), *size)), return_inverse=True)
    added = np.bincount(index, rows[:, 3], len(keys)).astype(int)
    return np.column_stack((*np.unravel_index(keys, (len(kept), *size)), added))[added != 0]
