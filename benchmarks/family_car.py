"""The family-car study on Sparebird and on SimPy: the same answers, and the ratio of their speeds.

    python benchmarks/family_car.py

Needs the extra `benchmarks`. Both run on one core. Compiling is not timed.
"""

from __future__ import annotations

import math
import random
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import simpy

import studies

TARGET = 20
ROUNDS, SIMPY_RUNS, OUR_RUNS = 5, 12, 400
#: By scenario: whether trips are fixed, and whether the car breaks down.
SCENARIOS = {"exponential": (False, False), "fixed-trip": (True, False), "breakdowns": (True, True)}


class Level:
    """The average over time of a count, after the warm-up."""

    def __init__(self, env: simpy.Environment, warm_up: float) -> None:
        self.env, self.since, self.count, self.area = env, warm_up, 0, 0.0

    def add(self, change: int) -> None:
        now = self.env.now
        if now > self.since:
            self.area += self.count * (now - self.since)
            self.since = now
        self.count += change


def on_simpy(seed: int, fixed: bool, breaks: bool, warm_up: float, horizon: float) -> list[float]:
    """One replication's utilisation and waiting, written as a SimPy user would."""
    env, draw = simpy.Environment(), random.Random(seed).expovariate
    driving, waiting = Level(env, warm_up), Level(env, warm_up)
    # The plain resource is the quicker, so it is used where nothing is pre-empted.
    car: Any = simpy.PreemptiveResource(env) if breaks else simpy.Resource(env)

    def person() -> Iterator[Any]:
        while True:
            yield env.timeout(draw(1 / 2))
            home = False
            while not home:
                waiting.add(1)
                with car.request(priority=1, preempt=False) if breaks else car.request() as turn:
                    yield turn
                    waiting.add(-1)
                    driving.add(1)
                    try:
                        yield env.timeout(2 if fixed else draw(1 / 2))
                        home = True
                    except simpy.Interrupt:
                        pass
                    driving.add(-1)

    def breakdowns() -> Iterator[Any]:
        while True:
            yield env.timeout(draw(1 / 5))
            with car.request(priority=0) as turn:
                yield turn
                yield env.timeout(0.2)

    for process in (person, person, *[breakdowns] * breaks):
        env.process(process())
    env.run(horizon)
    for level in (driving, waiting):
        level.add(0)
    return [level.area / (horizon - warm_up) for level in (driving, waiting)]


def timed(run: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """Seconds of processor time, and the result."""
    began = time.process_time()
    result = run(*arguments)
    return time.process_time() - began, result


def compare(study: Any, name: str) -> bool:
    """Print one scenario's row, and say whether the two agree and the target is met."""
    model = study.model(study.scenarios[name])
    net = model.described
    columns = [model.measures.index(measure) for measure in ("utilisation", "waiting")]
    model.run(1, range(1))
    ours, theirs, our_times, their_times = [], [], [], []
    for n in range(ROUNDS):  # in turn, so that a busy machine slows both
        seconds, rows = timed(model.run, 1, range(n * OUR_RUNS, (n + 1) * OUR_RUNS))
        our_times.append(seconds / OUR_RUNS)
        ours += rows[:, columns].tolist()
        seeds = range(n * SIMPY_RUNS, (n + 1) * SIMPY_RUNS)
        runs = [timed(on_simpy, seed, *SCENARIOS[name], net.warm_up, net.horizon) for seed in seeds]
        their_times.append(statistics.fmean(seconds for seconds, _ in runs))
        theirs += [row for _, row in runs]
    agree, cells = True, []
    for a, b in zip(zip(*ours, strict=True), zip(*theirs, strict=True), strict=True):
        error = math.sqrt(statistics.variance(a) / len(a) + statistics.variance(b) / len(b))
        agree &= abs(statistics.fmean(a) - statistics.fmean(b)) < 4 * error
        cells.append(f"{statistics.fmean(a):.3f} / {statistics.fmean(b):.3f}")
    our, their = statistics.median(our_times), statistics.median(their_times)
    print(
        f"{name:12} {cells[0]:>15} {cells[1]:>15} {1000 * our:8.3f} / {1000 * their:6.2f} "
        f"{their / our:6.0f}{'' if agree else '  THE ANSWERS DIFFER'}"
    )
    return agree and their / our >= TARGET


def main() -> int:
    study = studies.load("family-car")
    print("Each pair is Sparebird / SimPy.")
    print(f"{'':12} {'utilisation':>15} {'waiting':>15} {'ms a replication':>17} {'ratio':>6}")
    met = [compare(study, name) for name in SCENARIOS]
    print(f"The target of {TARGET} times is {'met' if all(met) else 'MISSED'}.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
