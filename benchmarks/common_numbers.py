"""How far common random numbers cut the variance of the cost difference between neighbours."""

from __future__ import annotations

import numpy as np
from fleets import Table, case_study
from numpy.typing import NDArray

from simulator.fleet import Fleet, FleetModel

REPLICATIONS = 5000
OPTIMUM = {"c1": 1, "c4": 2, "c10": 1}


def costs(fleet: Table) -> NDArray[np.float64]:
    model = FleetModel(Fleet.model_validate(fleet))
    return model.run(1, range(REPLICATIONS))[:, model.measures.index("cost")]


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
        print(f"{name:20}{(here.var() + there.var()) / (here - there).var():6.2f}")


if __name__ == "__main__":
    main()
