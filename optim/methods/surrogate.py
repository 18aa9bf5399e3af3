"""Learning from every replication: a model of all the problem's measures over the space."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from optim.methods import moves
from optim.methods.archive import Archive, Trial
from optim.methods.gaussian import Pairs, Process
from optim.samples import Values
from optim.space import Point

# A fit costs the cube of its designs, so it takes the best and a spread of the rest. Without the
# poor ones it would forget where not to look, and keep going back.
_BEST_FITTED = 180
_POOR_FITTED = 70
# A design's own noise is pooled with the typical noise, which counts as so many replications.
_POOLING = 8
# Designs far behind the leader need be fitted only to within this share of the gap.
_SLACK = 0.03


@dataclass(frozen=True)
class Forecast:
    """Losses expected at `points`, and their deviations."""

    points: Point
    losses: Values
    spread: Values
    explained: Values

    def take(self, rows: np.ndarray) -> Forecast:
        """The forecast for some of the points."""
        return Forecast(*(part[rows] for part in vars(self).values()))

    def joined(self, other: Forecast) -> Forecast:
        """Both forecasts as one."""
        both = zip(vars(self).values(), vars(other).values(), strict=True)
        return Forecast(*map(np.concatenate, both))


class Surrogate:
    """A Gaussian process for each measure, aware that shared replications share their luck."""

    def __init__(self, archive: Archive) -> None:
        self._archive, self._space = archive, archive.space
        self._processes = [Process() for _ in archive.problem.measures]
        self._correlation = np.zeros(len(self._processes))
        self._fits = 0
        #: The trials in the latest fit, best first, and the scale of each variable among them.
        self.trials: list[Trial] = []
        self.scale = np.ones(len(archive.space))

    def fit(self, generation: dict[Trial, Values]) -> Forecast:
        """Learn from the latest generation, and revise beliefs. Returns that for `trials`."""
        archive, single = self._archive, self._archive.losses.objectives == 1
        # Past leaders stay, so that the history can judge them with hindsight.
        kept = dict.fromkeys([*generation, *(step.leader for step in archive.snapshots if single)])
        older = [trial for trial in archive.ranked() if trial not in kept]
        room = max(_BEST_FITTED - len(kept), _BEST_FITTED // 2)
        poor = older[room:]
        step = max(len(poor) / _POOR_FITTED, 1)
        poor = [poor[int(place)] for place in np.arange(0, len(poor) - 0.5, step)]
        trials = archive.ranked([*kept, *older[:room], *poor])[: 2 * _BEST_FITTED]
        self._learn_correlation(generation.values())

        points = np.array([trial.point for trial in trials])
        weights = 1 / (np.arange(len(trials)) + len(trials) / 10) ** (2 if single else 0)
        self.scale = moves.spread(self._space, points, weights)
        self._centre = weights @ points / weights.sum()
        self._points = points
        self._coordinates = self._scaled(points)
        pairs = self._pairs(points, self._coordinates, points, self._coordinates)

        self._means = np.array([trial.mean for trial in trials])
        counts = np.array([trial.count for trial in trials], float)[:, None]
        squares = np.array([trial.squares for trial in trials])
        typical = weights @ squares / max(weights @ (counts[:, 0] - 1), 1e-9)
        self._noise = np.sqrt(typical)
        self._constant = (squares == 0) & ((counts >= _POOLING) | (typical == 0))
        noise = np.sqrt((squares + _POOLING * typical) / (counts - 1 + _POOLING))
        shared = _shared(trials) / (counts * counts.T)
        for column, process in enumerate(self._processes):
            errors = self._correlation[column] * shared * np.outer(*[noise[:, column]] * 2)
            means, own = self._means[:, column], noise[:, column] ** 2 / counts[:, 0]
            if single and column == 0:
                own += (_SLACK * (means - means[0])) ** 2 * (typical[0] > 0)
            np.fill_diagonal(errors, own)
            process.fit(pairs, means, errors, steps=(18, 6, 4, 3)[min(self._fits, 3)])
        self._fits += 1

        forecast = self._forecast(points, self._coordinates, pairs)
        for trial, losses in zip(trials, forecast.losses, strict=True):
            trial.belief = losses.copy()
        order = archive.losses.order(forecast.losses)
        self.trials = [trials[index] for index in order]
        return forecast.take(order)

    @property
    def exact(self) -> bool:
        """Whether no noise has been seen, so that repeating a design would teach nothing."""
        return not self._noise.any()

    def forecast(self, points: Point) -> Forecast:
        """What to expect of any points."""
        points = points.astype(self._archive.compact)
        scaled = self._scaled(points)
        pairs = self._pairs(points, scaled, self._points, self._coordinates)
        return self._forecast(points, scaled, pairs)

    def errors(self, forecast: Forecast, count: int) -> Values:
        """Joint draws of the forecast's errors, as (count, points, losses)."""
        scaled = self._scaled(forecast.points)
        among = self._pairs(forecast.points, scaled, forecast.points, scaled)
        rng, losses = self._archive.rng, self._archive.losses
        errors = [
            process.deviates(among, forecast.explained[:, i], rng.normal(size=(len(scaled), count)))
            for i, process in enumerate(self._processes)
        ]
        drawn = losses.signs * losses.spread(np.transpose(errors))
        return drawn * (forecast.spread > 0)

    def _forecast(self, points: Point, scaled: Values, pairs: Pairs) -> Forecast:
        lengths = _lengths(scaled)
        parts = zip(*(process.predict(pairs, lengths) for process in self._processes), strict=True)
        means, deviations, explained = (np.stack(part, axis=1) for part in parts)
        # A measure that does not vary in a design, such as its price, is known once it is seen.
        noise = np.tile(self._noise, (len(points), 1))
        new, old = pairs.same
        pair, column = np.nonzero(self._constant[old])
        means[new[pair], column] = self._means[old[pair], column]
        deviations[new[pair], column] = noise[new[pair], column] = 0
        losses = self._archive.losses
        return Forecast(points, losses.of(means, noise), losses.spread(deviations), explained)

    def _scaled(self, points: Point) -> Values:
        unit = self.scale * np.sqrt(max(len(self._space), 1))
        scaled = points - self._centre
        scaled *= self._space.ordered / unit
        return scaled

    def _pairs(self, first: Point, at_first: Values, second: Point, at_second: Values) -> Pairs:
        product = at_first @ at_second.T
        squared = _lengths(at_first)[:, None] + _lengths(at_second) - 2 * product
        for column in np.flatnonzero(~self._space.ordered):
            squared += (first[:, column, None] != second[:, column]) * (4 / len(self._space))
        near, others = np.nonzero(squared < 1e-7)
        same = (first[near] == second[others]).all(axis=1)
        return Pairs(np.sqrt(np.maximum(squared, 0)), product, (near[same], others[same]))

    def _learn_correlation(self, generation: Collection[Values]) -> None:
        """The mean correlation between two designs' values in one replication."""
        if len(generation) < 2:
            return
        values = np.array(list(generation))
        values = values - values[:, :1]
        values -= values.mean(axis=1, keepdims=True)
        values /= np.maximum(values.std(axis=1, keepdims=True), 1e-300)
        seen = (len(values) * values.mean(axis=0).var(axis=0) - 1) / (len(values) - 1)
        weight = max(1 / (self._fits + 1), 0.25)
        self._correlation += weight * (np.clip(seen, 0, 0.9999) - self._correlation)


def _lengths(rows: Values) -> Values:
    return np.einsum("ij,ij->i", rows, rows)


def _shared(trials: list[Trial]) -> Values:
    """How many replications each two trials have in common."""
    columns: dict[range, int] = {}
    cells = [
        (row, columns.setdefault(block, len(columns)))
        for row, trial in enumerate(trials)
        for block in trial.blocks
    ]
    member = np.zeros((len(trials), len(columns)))
    member[tuple(np.transpose(cells))] = 1
    return (member * [len(block) for block in columns]) @ member.T
