"""Where a search's time goes, and what a second worker gains. Run it on a quiet machine.

Each run is the case study's default search with a new cache on disk. With one worker, all time
outside the simulator's `run` is overhead: the search, building models, and the cache.
"""

from __future__ import annotations

import argparse
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from typing import Any

from search_problems import case_study

import optim
import studies


class Timed:
    """A design's model, which adds the time of its making and its runs to `clock`."""

    def __init__(self, study: studies.Study, design: Any, clock: Counter[str]) -> None:
        began = time.perf_counter()
        self._model, self._clock = study.model(design), clock
        self.key, self.measures = self._model.key, self._model.measures
        clock["prepare"] += time.perf_counter() - began

    def run(self, seed: int, replications: Sequence[int]) -> Any:
        began = time.perf_counter()
        values = self._model.run(seed, replications)
        self._clock["run"] += time.perf_counter() - began
        return values


def timed(study: studies.Study, problem: optim.Problem, jobs: int, budget: int) -> Counter[str]:
    clock: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        evaluator = optim.Evaluator(
            lambda design: Timed(study, design, clock), jobs=jobs, cache=optim.Cache(folder)
        )
        began = time.perf_counter()
        optim.search(problem, evaluator, optim.Plan(budget=budget))
        clock["wall"] += time.perf_counter() - began
    return clock


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--budget", type=int, default=40_000)
    parser.add_argument("--repeats", type=int, default=1)
    given = parser.parse_args()
    study = case_study()
    cost = study.search.problem
    problems = {
        "cost": cost,
        "front": optim.Problem(cost.space, minimise="cost.spares", maximise="mcr"),
    }
    print(f"{'search':8}{'1 worker':>10}{'overhead':>10}{'of it models':>14}{'2 workers':>11}")
    for name, problem in problems.items():
        timed(study, problem, 2, 400)  # compiles and imports
        pairs = [
            [timed(study, problem, jobs, given.budget) for jobs in (1, 2)]
            for _ in range(given.repeats)
        ]
        wall, overhead, models, gain = map(
            statistics.median,
            zip(*(ratios(one, two) for one, two in pairs), strict=True),
        )
        print(f"{name:8}{wall:8.1f} s{overhead:10.1%}{models:14.1%}{gain:10.2f}x", flush=True)


def ratios(one: Counter[str], two: Counter[str]) -> tuple[float, float, float, float]:
    wall = one["wall"]
    return wall, 1 - one["run"] / wall, one["prepare"] / wall, wall / two["wall"]


if __name__ == "__main__":
    main()
