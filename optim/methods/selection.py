"""Choosing among a search's finalists, on paired replications that the search did not use."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from optim.methods.archive import Archive, Trial, beliefs, exact_mean
from optim.methods.losses import Losses
from optim.samples import Estimate, Values

_MOST_FINALISTS = 16
_DRAWS = 2000
# With fewer replications each than this, a comparison would say less than the search has.
_LEAST = 4


def select_best(archive: Archive, starts: Sequence[Trial]) -> list[Trial]:
    """The winner, then the finalists that cannot be told from it.

    Sequential halving: each round has an equal share of what is left, and keeps the half most
    likely to be best. The best of `starts` stays until it is clearly beaten, and wins unless it is.
    """
    count = min(_MOST_FINALISTS, max(2, round(math.sqrt(archive.left) / 6)))
    alive = list(dict.fromkeys([*archive.ranked(starts)[:2], *archive.ranked()[:count]]))
    alive = archive.ranked(alive)
    finalists, losses = alive, archive.losses
    seen = {trial: np.empty((0, len(archive.problem.measures))) for trial in alive}
    rounds = math.ceil(math.log2(len(alive)))
    for done in range(rounds):
        size = archive.left // ((rounds - done) * len(alive))
        if len(alive) < 2 or size < _LEAST:
            continue
        for trial, values in archive.run([t.point for t in alive], archive.fresh(size)).items():
            seen[trial] = np.vstack([seen[trial], values])
        values = np.stack([seen[trial] for trial in alive], axis=1)
        standing = _standing(losses, values, archive.rng)
        leader = alive[int(standing[0])]
        held = [alive[i] for i in standing if alive[i] in starts][:1]
        alive = [alive[i] for i in standing[: max(math.ceil(len(alive) / 2), 2)]]
        alive += [t for t in held if t not in alive and not _beats(losses, seen[leader], seen[t])]

    if not len(seen[alive[0]]):
        return (archive.ranked(starts) if _feasible(losses, starts) else alive)[:1]
    values = np.stack([seen[trial] for trial in alive], axis=1)
    alive = [alive[index] for index in losses.order(_losses(losses, values))]
    held = [t for t in alive if t in starts and not _beats(losses, seen[alive[0]], seen[t])]
    winner = (held or alive)[0]
    close = [
        trial
        for trial in dict.fromkeys([*alive, *sorted(finalists, key=lambda t: -len(seen[t]))])
        if trial is not winner and not _beats(losses, seen[winner], seen[trial])
    ]
    return [winner, *close]


def select_front(archive: Archive, most: int) -> list[Trial]:
    """At most `most` designs that span the front; with none feasible, the nearest alone."""
    losses, count = archive.losses, archive.losses.objectives
    ranked = archive.ranked()
    feasible = [trial for trial in ranked if not losses.violation(trial.belief)]
    # Those just behind the front, or just outside a limit, may only have been unlucky.
    room = min(most + most // 2 + 1, max(archive.left // _LEAST, 1))
    front = _spanning(feasible, count, room)
    finalists = list(dict.fromkeys([*front, *ranked]))[:room]

    views = beliefs(finalists)
    size = archive.left // len(finalists)
    if size >= _LEAST and len(finalists) > 1:
        seen = archive.run([trial.point for trial in finalists], archive.fresh(size))
        # Equal weights for all, so that the luck of shared replications cancels between designs.
        views = (views + _losses(losses, np.stack([seen[t] for t in finalists], axis=1))) / 2
    for trial, view in zip(finalists, views, strict=True):
        trial.belief = view
    feasible = [trial for trial in finalists if not losses.violation(trial.belief)]
    return _spanning(feasible, count, most) or archive.ranked(finalists)[:1]


def _spanning(trials: list[Trial], objectives: int, most: int) -> list[Trial]:
    """At most `most` of the trials that are believed undominated."""
    from optim.methods import fronts

    if not trials:
        return []
    views = beliefs(trials)[:, :objectives]
    rows = fronts.undominated(views)
    return [trials[row] for row in rows[fronts.thinned(views[rows], most)]]


def _feasible(losses: Losses, trials: Sequence[Trial]) -> bool:
    return any(not losses.violation(trial.belief) for trial in trials)


def _losses(losses: Losses, values: Values) -> Values:
    """From (replications, ..., measures)."""
    return losses.of(exact_mean(values), (values - values[0]).std(axis=0, ddof=1), len(values))


def _standing(losses: Losses, values: Values, rng: np.random.Generator) -> np.ndarray:
    """Designs in order of their chance of being the best, given (replications, designs, measures).

    The chance is under a normal law for the means, with the covariance that pairing gives them.
    """
    count = len(values)
    centred = (values - exact_mean(values)).reshape(count, -1)
    root = np.asarray(np.linalg.qr(centred, mode="r")) / math.sqrt(count * (count - 1))
    errors = (rng.normal(size=(_DRAWS, len(root))) @ root).reshape(_DRAWS, *values.shape[1:])
    expected = _losses(losses, values)
    winners = losses.order(expected + losses.signs * losses.spread(errors))[:, 0]
    wins = np.bincount(winners, minlength=len(expected))
    return np.lexsort((np.argsort(losses.order(expected)), -wins))


def _beats(losses: Losses, first: Values, second: Values) -> bool:
    """Whether the first design is nearer to feasible, or else better at 95 % when paired."""
    excess = [losses.violation(_losses(losses, values)) for values in (first, second)]
    if excess[0] != excess[1]:
        return bool(excess[0] < excess[1])
    count = min(len(first), len(second))
    gain = Estimate.of(losses.signs[0] * (second[:count, 0] - first[:count, 0]))
    return gain.mean > gain.half_width
