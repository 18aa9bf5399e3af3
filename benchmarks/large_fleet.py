"""The default search over all 22,000 stock levels of a large fleet, against the analytic curve."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w
from commands import sparebird
from fleets import Table, large_fleet, timer
from numpy.typing import NDArray

import studies
from simulator import cache_folder
from simulator.fleet import Fleet, FleetModel
from simulator.fleet.curve import stock_curve

BUDGET = 30_000_000
FRESH_SEED, FRESH_REPLICATIONS = 2, 200


def judged(fleet: Table, stock: dict[tuple[str, str], dict[str, int]]) -> NDArray[Any]:
    """Purchase cost and MCR of a stock list, on replications that no search has seen."""
    stocked = {
        kind: {name: site | {"spares": stock[kind, name]} for name, site in fleet[kind].items()}
        for kind in ("bases", "depots")
    }
    model = FleetModel(Fleet.model_validate(fleet | stocked))
    columns = [model.measures.index(name) for name in ("cost.purchase", "mcr")]
    return model.run(FRESH_SEED, range(FRESH_REPLICATIONS))[:, columns].T


def searched(fleet: Table) -> dict[tuple[str, str], dict[str, int]]:
    study = {
        "format": 1,
        "fleet": fleet,
        "variables": {f"{kind}.*.spares.*": {"min": 0, "max": 60} for kind in ("bases", "depots")},
        "search": {"maximise": ["mcr"], "require": [f"cost.purchase <= {BUDGET}"]},
    }
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "large.toml"), Path(folder, "results")
        file.write_text(tomli_w.dumps(study), "utf-8")
        usage = sparebird(cache_folder(), "run", file, "--out", out, "--cache", folder)
        summary = studies.Results.read(out).summary
    used = summary["replications_used"]
    print(f"The search: {usage.seconds:.0f} s, {usage.megabytes:.0f} MB, {used:,} replications")
    stock: dict[tuple[str, str], dict[str, int]] = {}
    best = next(design for design in summary["designs"] if design["role"] == "best")
    for path, count in best["settings"].items():
        kind, site, _, part = path.split(".")
        stock.setdefault((kind, site), {})[part] = count
    return stock


def main() -> None:
    fleet = large_fleet()
    print(f"One replication: {1000 * timer(fleet, 10)():.0f} ms")
    cost, mcr = judged(fleet, searched(fleet))
    curve = stock_curve(Fleet.model_validate(fleet))
    point = int(np.searchsorted(curve.cost, cost[0], "right")) - 1
    curve_cost, curve_mcr = judged(fleet, curve.stock(point))
    gain = 100 * (mcr - curve_mcr)
    error = 1.97 * gain.std(ddof=1) / np.sqrt(len(gain))
    print(f"Its winner: {cost[0]:,.0f} for an MCR of {mcr.mean():.2%}")
    print(f"The curve:  {curve_cost[0]:,.0f} for an MCR of {curve_mcr.mean():.2%}")
    print(f"The winner gains {gain.mean():.3f} ± {error:.3f} points")


if __name__ == "__main__":
    main()
