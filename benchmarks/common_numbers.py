"""How far common random numbers cut the variance of the cost difference between neighbours."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from fleets import Table, case_study
from numpy.typing import NDArray

from optim import Estimate
from simulator.fleet import Fleet, FleetModel

BATCHES, EACH = 20, 2000
OPTIMUM = {"c1": 1, "c4": 2, "c10": 1}


def costs(fleet: Table) -> NDArray[np.float64]:
    """A row for each batch of replications."""
    model = FleetModel(Fleet.model_validate(fleet))

    def batch(n: int) -> NDArray[np.float64]:
        return model.run(1, range(n * EACH, (n + 1) * EACH))[:, model.measures.index("cost")]

    with ThreadPoolExecutor() as pool:
        return np.array(list(pool.map(batch, range(BATCHES))))


def main() -> None:
    neighbours = {
        f"one more {part}": case_study(OPTIMUM | {part: OPTIMUM.get(part, 0) + 1})
        for part in case_study()["parts"]
    }
    neighbours |= {f"one fewer {k}": case_study(OPTIMUM | {k: n - 1}) for k, n in OPTIMUM.items()}
    neighbours |= {f"inspect every {n}": case_study(OPTIMUM, n) for n in (7, 9)}
    here = costs(case_study(OPTIMUM))
    print("From the published optimum: variance if independent, over variance as run")
    for name, fleet in neighbours.items():
        there = costs(fleet)
        cut = Estimate.of((here.var(axis=1) + there.var(axis=1)) / (here - there).var(axis=1))
        print(f"{name:20}{cut.mean:6.2f} ± {cut.half_width:.2f}")


if __name__ == "__main__":
    main()
