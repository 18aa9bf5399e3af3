"""Waits and memory as a user meets them, from an empty cache."""

from __future__ import annotations

import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from commands import Usage, python, sparebird

RUN = f"""
import sys
sys.path.insert(0, {str(Path(__file__).parent)!r})
from fleets import case_study
from simulator.fleet import Fleet, FleetModel
days, replications = map(int, sys.argv[1:])
FleetModel(Fleet.model_validate(case_study() | {{"days": days}})).run(1, range(replications))
"""


def show(name: str, measure: Callable[[int], Usage], rounds: int = 1) -> None:
    seconds, megabytes = map(statistics.median, zip(*map(measure, range(rounds)), strict=True))
    print(f"{name:52}{seconds:7.2f} s{megabytes:7.0f} MB", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        cache, cold = Path(folder, "cache"), Path(folder, "cold")

        def study(out: str, kept: Path = cache) -> Usage:
            return sparebird(kept, "run", "ga-case-study", "--out", Path(folder, out))

        show("One replication, compiling first", lambda _: python(cache, "-c", RUN, 365, 1))
        show("One replication, later", lambda _: python(cache, "-c", RUN, 365, 1), 5)
        show("One replication of 100 years", lambda _: python(cache, "-c", RUN, 36_500, 1))
        show("5,000 replications", lambda _: python(cache, "-c", RUN, 365, 5000))
        show("--help", lambda _: sparebird(cache, "--help"), 5)
        show("ga-case-study, compiling first", lambda _: study("cold-results", cold))
        show("ga-case-study", lambda _: study("results"))
        show("ga-case-study, cached", lambda _: study("results"), 5)
        show("ga-case-study, cached, into a new folder", lambda n: study(f"results-{n}"), 5)


if __name__ == "__main__":
    main()
