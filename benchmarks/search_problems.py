"""The problems that the search benchmarks solve, and the options that they share."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import optim
import studies

# Made up, and unlike the case study: two small bases and a depot, parts that do not wear, short
# sorties, paid labour, and a policy to choose.
FERRIES = """
format = 1
[fleet]
days = 180
[fleet.costs]
air_abort = 1500
ground_abort = 4000
swap_hour = 120
[fleet.depots.yard]
spares = 0
{parts}
{bases}
[variables]
"bases.*.spares.*" = {{ min = 0, max = 5 }}
"depots.yard.spares.*" = {{ min = 0, max = 8 }}
"bases.*.cannibalisation" = ["none", "unrestricted"]
[search]
minimise = ["cost"]
"""
PART = """
[fleet.parts.{}]
life = "exponential({})"
price = {}
holding_per_year = 500
remove = 3
install = "uniform(3, 5)"
base_repair_probability = {}
base_repair = "gamma(shape=4, scale=20)"
depot_repair = "gamma(shape=4, scale={})"
"""
BASE = """
[fleet.bases.{0}]
platforms = {1}
spares = 0
to_depot = {3}
[fleet.bases.{0}.missions.daily]
per_day = {2}
hours = "uniform(6, 10)"
"""
PARTS = [
    ("engine", 400, 45000, 0.2, 90),
    ("gearbox", 600, 28000, 0.0, 70),
    ("radar", 250, 16000, 0.6, 50),
    ("pump", 150, 7000, 0.5, 40),
]
BASES = [("north", 4, 3, 72), ("south", 3, 2, 24)]


def case_study() -> studies.Study:
    """Ten stock levels and an inspection interval: 27 million designs."""
    return studies.load("fast-search")


def ferries() -> studies.Study:
    """Twelve stock levels and two policies: 44,000 million designs."""
    text = FERRIES.format(
        parts="".join(PART.format(*part) for part in PARTS),
        bases="".join(BASE.format(*base) for base in BASES),
    )
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "ferries.toml").write_text(text, "utf-8")
        return studies.load(path)


def options(description: str | None, seeds: int) -> argparse.ArgumentParser:
    """A parser with --seeds, --jobs and --cache."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seeds", type=int, default=seeds)
    parser.add_argument("--jobs", type=int, help="default: all cores")
    parser.add_argument("--cache", type=optim.Cache, help="a folder that keeps replications")
    return parser
