"""Where the curve's assumptions hold, the simulator must agree with it.

They hold with exponential lives, short missions, far more platforms than missions, unlimited crews
and a warm-up.
"""

import math

import numpy as np
import pytest

from simulator.fleet import FleetModel
from simulator.fleet.curve import stock_curve
from tests.simulator.fleet.curve.helpers import fleet

REPLICATIONS = 40


def site(per_day, **more):
    missions = {"m": {"per_day": per_day, "hours": 2, "arrivals": "random"}}
    return {"platforms": 60, "missions": missions, "to_shop": 6, **more}


def part(mtbf, price, **more):
    times = {"base_repair": "uniform(50, 250)", "depot_repair": "exponential(700)", "remove": 4}
    return {"life": f"exponential({mtbf})", "price": price, **times, **more}


ECHELONS = {
    "pump": part(400, 9, base_repair_probability=0.4, scrap_probability=0.2, lead_time=1500),
    "seal": part(900, 2, consumable=True, lead_time="uniform(500, 1500)", quantity=2),
}
INDENTURES = {
    "x": {"contains": ["card", "fan"], "base_repair_probability": 0.7, "price": 60},
    "y": {"contains": "fan", "base_repair": 40, "base_repair_probability": 0.8, "price": 25},
    "card": {"contains": "chip", "base_repair_probability": 0.6, "install": 9, "price": 14},
    "chip": part(800, 4, base_repair_probability=0.5, quantity=2),
    "fan": part(1000, 6, base_repair_probability=0.2, scrap_probability=0.1, lead_time=1000),
}


@pytest.mark.parametrize("parts", [ECHELONS, INDENTURES], ids=["echelons", "indentures"])
def test_backorders_agree_along_the_curve(parts):
    bases = {"north": site(6, to_depot=48), "south": site(12, to_depot=120)}
    curve = stock_curve(fleet(parts, bases, depots={"d": {}}, days=2000, warm_up_days=200))
    for share in (1, 0.4, 0.1):
        point = int(np.argmax(curve.backorders <= share * curve.backorders[0]))
        model = FleetModel(curve.stocked(point))
        runs = dict(zip(model.measures, model.run(1, range(REPLICATIONS)).T, strict=True))
        error = runs["backorders"].std(ddof=1) / math.sqrt(REPLICATIONS)
        # Flights cut short lower demand by half a per cent, and the method matches two moments.
        allowed = 4 * error + 0.03 * curve.backorders[point]
        assert runs["backorders"].mean() == pytest.approx(curve.backorders[point], abs=allowed)
        assert runs["cost.purchase"] == pytest.approx(curve.cost[point])
