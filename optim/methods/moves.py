"""New points: spread over the space, or a move away from good ones. All are linear in its size."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from optim.samples import Values
from optim.space import Point, Space

Random = np.random.Generator


def batch(space: Space, wanted: int) -> int:
    """How many points to handle at once: `wanted`, or fewer if they are very long."""
    return min(wanted, max(32, 500_000 // max(len(space), 1)))


def uniform(space: Space, rng: Random, count: int) -> Iterator[Point]:
    """Independent points, each as likely as any other."""
    return (rng.integers(0, space.levels) for _ in range(count))


def scattered(space: Space, rng: Random, count: int) -> Point:
    """A Latin hypercube, with half its points skewed to low or high values of everything.

    Unskewed, all points with many variables would have much the same total, of stock for example.
    """
    strata = rng.permuted(np.tile(np.arange(count), (len(space), 1)), axis=1).T
    shares = (strata + rng.random(strata.shape)) / count
    powers = np.exp(rng.uniform(0, 1.8, (count, 1))) * np.ones(len(space))
    kind = np.arange(count)[:, None] % 4 * space.ordered
    shares = np.where(kind == 1, shares**powers, shares)
    shares = np.where(kind == 3, 1 - (1 - shares) ** powers, shares)
    return np.minimum(shares * space.levels, space.levels - 1).astype(np.int64)


def spread(space: Space, points: Point, weights: Values | None = None) -> Values:
    """Each variable's deviation among `points`, in levels: the scale of a sensible step."""
    weights = np.full(len(points), 1 / len(points)) if weights is None else weights / weights.sum()
    squares = points - weights @ points
    squares **= 2
    return np.maximum(np.sqrt(weights @ squares), np.where(space.real, 1e-5 * space.levels, 0.5))


def neighbours(space: Space, point: Point, scale: Values, rng: Random, most: int) -> Point:
    """Points one step up or down in one variable, or a random `most` of them."""
    moves = rng.permutation(2 * len(space))[:most]
    columns, up = np.divmod(moves, 2)
    points = np.tile(point.astype(np.int64), (len(moves), 1))
    steps = np.where(space.real, np.ceil(scale / 4), 1).astype(np.int64)
    points[np.arange(len(moves)), columns] += (2 * up - 1) * steps[columns]
    return np.clip(points, 0, space.levels - 1)


def crossed(first: Point, second: Point, rng: Random) -> Point:
    """Each row of `first`, taking a random share of its variables from that row of `second`."""
    return np.where(rng.random(first.shape) < rng.random((len(first), 1)), second, first)


def mutated(space: Space, points: Point, scale: Values, rng: Random) -> Point:
    """Each point after one move, of a kind drawn at random.

    A move steps one variable or a few; moves a unit from one to another; steps a group the same
    way, as some spares help only together; or draws a few variables afresh.
    """
    points = points.astype(np.int64)
    count, width = points.shape
    if not width:
        return points
    top = space.levels - 1
    kind = rng.choice(5, (count, 1), p=(0.35, 0.25, 0.2, 0.12, 0.08))
    step, move, few, together, redraw = (kind == number for number in range(5))
    many = np.exp(rng.uniform(np.log(2), np.log(max(3, width / 6)), (count, 1)))
    share = np.where(step, 0, many / width)
    share = np.where(move, (many - 2) / width / 2, share)
    share = np.where(together, rng.uniform(min(2 / width, 1), 1, (count, 1)), share)

    def some(able: np.ndarray) -> np.ndarray:
        keys = np.where(able, rng.random((count, width)), 2)
        return able & ((keys < share) | (keys == keys.min(axis=1, keepdims=True)))

    up = rng.random((count, 1)) < 0.5
    first = some(np.where(up, points < top, points > 0) | ((step | few | redraw) & (top > 0)))
    second = some(np.where(up, points > 0, points < top) & ~first) & move
    signs = np.where(up ^ (few & (rng.random((count, width)) < 0.5)), 1, -1)
    signs = np.where(points == 0, 1, np.where(points == top, -1, signs))
    reach = np.exp(rng.uniform(-1.5, 0.3, (count, 1))) * np.abs(rng.normal(size=(count, width)))
    sizes = np.maximum(1, np.rint(reach * scale)).astype(np.int64)
    moved = points + sizes * (first * signs + second * np.where(up, -1, 1))
    drawn = (first | second) & (redraw | ~space.ordered)
    moved[drawn] = rng.integers(0, space.levels[np.nonzero(drawn)[1]])
    return np.clip(moved, 0, top)


def offspring(space: Space, parents: Point, scale: Values, rng: Random, count: int) -> Point:
    """Children of `parents`, which come best first and are favoured in that order."""
    first, second = (parents[(len(parents) * rng.random(count) ** 2).astype(int)] for _ in range(2))
    kind = rng.random((count, 1))
    children = np.where(kind < 0.3, crossed(first, second, rng), first)
    return np.where(kind < 0.2, children, mutated(space, children, scale, rng))
