"""What a second worker gains when designs are simulated through the evaluator."""

from __future__ import annotations

import time
from typing import Any

from fleets import case_study, fastest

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
    least = fastest({"one": lambda: seconds(1), "two": lambda: seconds(2)})
    gain = least["one"] / least["two"]
    print(f"26 designs of the case study, 200 replications each: two workers gain {gain:.2f} times")


if __name__ == "__main__":
    main()
