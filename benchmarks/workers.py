"""What a second worker gains when designs are simulated through the evaluator."""

from __future__ import annotations

import statistics
import time
from typing import Any

from fleets import case_study

import optim
from simulator.fleet import Fleet, FleetModel


def prepare(design: Any) -> FleetModel:
    return FleetModel(Fleet.model_validate(case_study(every=design["every"])))


def seconds(jobs: int) -> float:
    designs = [{"every": every} for every in range(5, 31)]
    evaluator = optim.Evaluator(prepare, jobs=jobs)
    began = time.perf_counter()
    evaluator.sample(designs, 200)
    return time.perf_counter() - began


def main() -> None:
    seconds(2)  # compiles and imports
    gain = statistics.median(seconds(1) / seconds(2) for _ in range(5))
    print(f"26 designs of the case study, 200 replications each: two workers gain {gain:.2f} times")


if __name__ == "__main__":
    main()
