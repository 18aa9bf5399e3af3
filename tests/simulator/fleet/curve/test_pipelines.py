"""With no spares, backorders are removals an hour times hours away (Palm, Little)."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from simulator.fleet.curve import stock_curve
from simulator.fleet.curve.backorders import backorders
from tests.simulator.fleet.curve.helpers import base, fleet, short

PUMP = {"life": "exponential(100)", "base_repair": 50, "price": 10}


def unstocked(parts, bases=None, **more):
    return stock_curve(fleet(parts, bases, **more), {}).backorders[0]


@pytest.mark.parametrize(("mean", "variance"), [(0.01, 0.01), (3, 3), (3, 9), (40, 55)])
def test_backorders_equal_the_sums_that_define_them(mean, variance):
    stock = np.arange(80)
    found = backorders(np.full(80, mean), np.full(80, variance), stock)
    expected = np.array([short(mean, variance, s) for s in stock]).T
    assert np.array(found) == pytest.approx(expected, abs=1e-7)


def test_a_pipeline_of_thousands_does_not_underflow():
    found, _ = backorders(np.array([3000.0]), np.array([3000.0]), np.array([3000]))
    assert found[0] == pytest.approx(3000 * stats.poisson.pmf(3000, 3000), rel=1e-6)


@pytest.mark.parametrize("repair", [250, "exponential(250)", "uniform(100, 400)"])
def test_palm_gives_poisson_backorders_for_any_repair_time(repair):
    curve = stock_curve(fleet({"pump": {**PUMP, "base_repair": repair}}))
    assert list(curve.cost) == [10 * s for s in range(len(curve))]
    expected = np.array([short(2.5, 2.5, s)[0] for s in range(len(curve))])
    assert curve.backorders == pytest.approx(expected)
    assert curve.availability == pytest.approx(1 - expected / 20)
    assert expected[-1] <= 0.0025 < expected[-2]


@pytest.mark.parametrize(
    ("changes", "hours"),
    [
        ({}, 3 + 2 + 50 + 2),
        ({"base_repair_probability": 0, "depot_repair": 400}, 3 + 2 + 30 + 400 + 30),
        ({"scrap_probability": 1, "lead_time": 900}, 3 + 2 + 900 + 30),
        ({"consumable": True, "lead_time": 900}, 3 + 900 + 30),
        (
            {"scrap_probability": 0.1, "lead_time": 900, "base_repair_probability": 0.6},
            3 + 2 + 0.1 * 930 + 0.9 * (0.6 * 52 + 0.4 * 110),
        ),
    ],
)
def test_each_route_takes_its_hours(changes, hours):
    parts = {"pump": {**PUMP, "remove": 3, "install": 7, **changes}}
    assert unstocked(parts, {"b": base(to_shop=2, to_depot=30)}) == pytest.approx(hours / 100)


def test_three_indentures_add_up_along_every_route():
    parts = {
        "box": {"contains": "card", "base_repair": 5, "base_repair_probability": 0.8},
        "card": {"contains": "chip", "quantity": 2, "remove": 1, "install": 2},
        "chip": {**PUMP, "quantity": 3, "remove": 4, "base_repair_probability": 0.5},
    }
    in_shop = 3 + 4 + 0.5 * 50 + 0.5 * (30 + 50 + 30) + 5 + 2
    at_depot = 30 + 3 + 4 + 50 + 5 + 30
    expected = 6 / 100 * (2 + 0.8 * in_shop + 0.2 * at_depot)
    assert unstocked(parts, {"b": base(to_shop=2, to_depot=30)}) == pytest.approx(expected)


def test_competing_modes_each_take_their_own_repair():
    part = {**PUMP, "modes": {"leak": {"life": "exponential(300)", "base_repair": 600}}}
    assert unstocked({"pump": part}) == pytest.approx(50 / 100 + 600 / 300, rel=0.01)


@pytest.mark.parametrize(
    ("life", "law"),
    [
        ("weibull(shape=2, scale=100)", stats.weibull_min(2, scale=100)),
        ("gamma(shape=3, scale=30)", stats.gamma(3, scale=30)),
        ("lognormal(mu=4, sigma=0.7)", stats.lognorm(0.7, scale=math.exp(4))),
        ("normal(50, 50)", stats.truncnorm(-1, np.inf, 50, 50)),
        ("triangular(10, 40, 130)", stats.triang(0.25, 10, 120)),
        ("uniform(20, 120)", stats.uniform(20, 100)),
    ],
)
def test_a_life_limit_gives_the_age_replacement_rate(life, law):
    cycle = integrate.quad(law.sf, 0, 80)[0]
    found = unstocked({"pump": {**PUMP, "life": life, "life_limit": 80}})
    assert found == pytest.approx(50 / cycle, rel=1e-3)


@pytest.mark.parametrize(
    ("check", "cycle"),
    [({}, 500), ({"every_flying_hours": 60}, 130), ({"every_days": 50}, 130)],
)
def test_wear_ends_a_life_only_where_it_is_looked_for(check, cycle):
    site = base(inspections={"a": {"hours": 1, **check}})
    found = unstocked({"pump": {**PUMP, "life": 100, "worn_life": 400}}, {"b": site})
    assert found == pytest.approx(50 / cycle)


@pytest.mark.parametrize(("standby", "ageing"), [("hot", 3), ("cold", 1), ("warm", 1.5)])
def test_units_on_standby_age_at_their_own_rate(standby, ageing):
    part = {**PUMP, "quantity": 3, "needed": 1, "standby": standby, "standby_life": 400}
    assert unstocked({"pump": part}) == pytest.approx(0.5 * ageing)


def test_the_flying_programme_is_averaged_over_the_calendar():
    missions = {
        "mondays": {"per_day": 7, "hours": 12, "platforms": 2, "weekdays": "mon"},
        "surge": {"per_day": 4, "hours": 6, "first_day": 183, "last_day": 999},
    }
    site = {"platforms": 20, "missions": missions}
    assert unstocked({"pump": PUMP}, {"b": site}) == pytest.approx(0.5 * (1 + 0.5))
