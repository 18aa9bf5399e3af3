"""The fleets that the engine's benchmarks run, and how they are timed."""

from __future__ import annotations

import time
import tomllib
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import numpy as np

from simulator.fleet import Fleet, FleetModel

Table = dict[str, Any]


def bundled(name: str, **base: Any) -> Table:
    """A bundled fleet's table, with changes to its one base."""
    text = (files("studies") / "examples" / "fleets" / f"{name}.toml").read_text("utf-8")
    fleet = tomllib.loads(text)
    fleet["bases"]["main"] |= base
    return fleet


def peers_fleet(**base: Any) -> Table:
    """The fifty platforms that benchmarks/peers simulates."""
    return bundled("fifty-platforms", **({"cannibalisation": "none", "spares": 0} | base))


def case_study(spares: dict[str, int] | None = None, every: int = 8) -> Table:
    """The GA case study's fleet; by default, at the published optimum."""
    fleet = bundled("twenty-platforms", spares=spares or {"c1": 1, "c4": 2, "c10": 1})
    fleet["bases"]["main"]["inspections"]["periodic"]["every_missions"] = every
    return fleet


def large_fleet() -> Table:
    """A made-up fleet of 500 platforms on 10 bases, with 2,000 types of part."""
    random = np.random.default_rng(1)
    lives = random.lognormal(0, 1.3, 2000)
    lives *= 40 * (1 / lives).sum()  # a platform fails every 40 flying hours
    parts = {
        f"p{i:04}": {
            "life": f"exponential({life:.0f})",
            "remove": "triangular(0.5, 1, 2)",
            "install": "triangular(1, 1.5, 3)",
            "base_repair_probability": round(random.uniform(0.2, 0.8), 2),
            "base_repair": f"lognormal(mean={random.uniform(48, 200):.0f}, sd=30)",
            "depot_repair": f"lognormal(mean={random.uniform(300, 900):.0f}, sd=120)",
            "price": round(random.lognormal(8.5, 1.2)),
        }
        for i, life in enumerate(lives)
    }
    base = {
        "platforms": 50,
        "to_depot": "triangular(48, 72, 120)",
        "missions": {"daily": {"per_day": 30, "hours": "uniform(2, 6)"}},
    }
    return {
        "days": 365,
        "parts": parts,
        "bases": {f"b{i}": base for i in range(10)},
        "depots": {"central": {}},
        "costs": {"air_abort": 5000, "ground_abort": 20000},
    }


def timer(fleet: Table, replications: int, laps: int = 1) -> Callable[[], float]:
    """A function that gives the CPU seconds a replication of `fleet` takes, in its fastest lap."""
    model = FleetModel(Fleet.model_validate(fleet))
    model.run(1, [0])

    def lap(seed: int) -> float:
        began = time.process_time()
        model.run(seed, range(replications))
        return (time.process_time() - began) / replications

    return lambda: min(map(lap, range(laps)))


def fastest(timers: dict[str, Callable[[], float]], rounds: int = 9) -> dict[str, float]:
    """Each timer's least, as a shared machine only ever adds time. They take turns."""
    laps = [{name: timer() for name, timer in timers.items()} for _ in range(rounds)]
    return {name: min(lap[name] for lap in laps) for name in timers}


def mean(fleet: Table, measure: str, replications: int) -> float:
    """One measure's mean."""
    model = FleetModel(Fleet.model_validate(fleet))
    return float(model.run(1, range(replications))[:, model.measures.index(measure)].mean())
