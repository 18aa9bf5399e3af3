"""Black boxes whose true means are known."""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri
from scipy.stats import poisson

from optim import Integer


def normals(seed, stream, replications):
    """Standard normal numbers, each fixed by its address (SplitMix64's mixing)."""
    x = np.array(replications, np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    x += np.uint64(zlib.crc32(f"{seed} {stream}".encode()) * 0x632BE59BD9B4E019 % 2**64)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        x = (x ^ (x >> np.uint64(shift))) * np.uint64(factor)
    return ndtri((((x ^ (x >> np.uint64(31))) >> np.uint64(12)) + 0.5) / 2**52)


@dataclass
class Box:
    """`truth(design)` gives the means; `noise` their deviations, half the variance common to all.

    `runs` counts how often each (design, replication) was simulated in this process.
    """

    truth: Callable
    noise: dict
    before_run: Callable | None = None
    runs: Counter = field(default_factory=Counter)

    def __call__(self, design):
        return Model(self, self.truth(design), repr(list(design.items())))


@dataclass
class Model:
    box: Box
    means: dict
    key: str

    @property
    def measures(self):
        return tuple(self.means)

    def run(self, seed, replications):
        if self.box.before_run:
            self.box.before_run(self, replications)
        self.box.runs.update((self.key, number) for number in replications)
        columns = [
            mean
            + self.box.noise.get(name, 0)
            * (normals(seed, name, replications) + normals(seed, name + self.key, replications))
            / np.sqrt(2)
            for name, mean in self.means.items()
        ]
        return np.transpose(columns)


PRICES = np.array([9.0, 10, 4, 7, 12, 5, 8, 3])
PIPELINES = np.array([1.6, 0.9, 1.2, 0.5, 2.0, 0.8, 0.3, 1.5])
# Expected backorders of a Poisson pipeline, by part and by stock.
SHORT = np.array(
    [[poisson.sf(np.arange(s, 40), mean).sum() for s in range(6)] for mean in PIPELINES]
)


def shelf(parts):
    """Stock variables, from 0 to 5, for the first so many parts."""
    return [Integer(f"s{part}", 0, 5) for part in range(parts)]


def stock(design):
    """A textbook stock problem, which separates by part."""
    held = np.array(list(design.values()))
    spend = PRICES[: len(held)] @ held
    backorders = SHORT[np.arange(len(held)), held].sum()
    return {"spend": spend, "backorders": backorders, "cost": spend + 25 * backorders}
