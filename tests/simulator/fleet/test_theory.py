"""The fleet against closed forms and small Markov chains."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, stats

from tests.simulator.fleet.helpers import (
    AGES,
    Run,
    always_flying,
    assert_mean,
    base,
    daily,
    fleet,
    part,
    simulate,
    steady_state,
)

exp = math.exp


def long_run(parts, main, replications=100, **keys):
    return simulate(fleet(parts, main, days=1500, warm_up_days=60, **keys), replications)


def memoryless(life, repair, **keys):
    return part(f"exponential({life})", base_repair=f"exponential({repair})", **keys)


def average(chances, value):
    return sum(chance * value(state) for state, chance in chances.items())


@pytest.mark.parametrize("spares", [0, 1, 3])
@pytest.mark.parametrize("people", [None, 1, 2])
def test_spares_and_repairmen(spares, people):
    def flying(away):
        return 4 - max(0, away - spares)

    def at_work(away):
        return min(away, people or away)

    chances = steady_state(0, lambda n: [(n + 1, flying(n) / 100), (n - 1, at_work(n) / 40)])
    parts = {"a": memoryless(100, 40, holding_per_year=365 / 1500)}
    got = long_run(parts, always_flying(4, spares=spares, crews={"shop": people}))
    assert_mean(got["readiness"], average(chances, flying))
    assert_mean(got["backorders"], 4 - average(chances, flying), within=0.15)
    assert_mean(got["cost.holding"], average(chances, lambda n: max(0, spares - n)), within=0.2)
    if people:
        busy = average(chances, at_work)
        queue = average(chances, lambda n: n - at_work(n))
        assert_mean(got["bases.main.crews.shop.utilisation"], busy / people)
        assert_mean(got["bases.main.crews.shop.wait"], queue / (busy / 40), within=0.12)


def test_line_crews_are_repairmen_too():
    chances = steady_state(0, lambda n: [(n + 1, (5 - n) / 100), (n - 1, min(n, 2) / 30)])
    a = part("exponential(100)", base_repair=0, install="exponential(30)", crew={"install": 2})
    got = long_run({"a": a}, always_flying(5, crews={"line": 5}))
    assert_mean(got["readiness"], 5 - average(chances, lambda n: n))


@pytest.mark.parametrize("order", ["random", "fifo", "lifo"])
@pytest.mark.parametrize("spares", [0, 1])
def test_cannibalisation_gathers_the_holes_on_the_fewest_platforms(spares, order):
    def flying(away):
        return 4 - max(0, max(away) - spares)

    def moves(away):
        a, b = away
        yield (a + 1, b), flying(away) / 100
        yield (a, b + 1), flying(away) / 150
        yield (a - 1, b), a / 60
        yield (a, b - 1), b / 80

    parts = {"a": memoryless(100, 60), "b": memoryless(150, 80)}
    main = always_flying(4, spares=spares, cannibalisation="unrestricted")
    got = long_run(parts, main | {"donor_order": order, "restoration_order": order})
    assert_mean(got["readiness"], average(steady_state((0, 0), moves), flying))


def test_without_cannibalisation_each_platform_stands_alone():
    parts = {"a": part("exponential(100)", base_repair=60), "b": memoryless(150, 80)}
    got = long_run(parts, always_flying(4))
    assert_mean(got["mcr"], 1 / (1 + 60 / 100 + 80 / 150))
    assert_mean(got["mtbf"], 60)
    assert_mean(got["mttr"], 0.6 * 60 + 0.4 * 80)


def test_the_share_of_cannibalised_parts_that_break():
    parts = {"a": part(4, cannibalisation_damage_probability=0.25)}
    main = base(31, cannibalisation="birds", birds=30)
    assert_mean(simulate(fleet(parts, main, days=1), 8000)["cannibalisations"], 1 / 0.75)


@pytest.mark.parametrize(("spares", "at_base"), [(0, 1), (3, 1), (3, 0.4)])
def test_palms_theorem(spares, at_base):
    """Every mission breaks a part, so failures are Poisson, and so is the number in repair."""
    a = part(0, base_repair="lognormal(mean=30, sd=40)", depot_repair="uniform(10, 70)")
    missions = {"m": daily(2.4, 1, arrivals="random")}
    main = base(40, missions=missions, spares=spares, to_shop=1, to_depot="triangular(0, 3, 9)")
    got = long_run({"a": a | {"base_repair_probability": at_base}}, main)
    pipeline = 0.1 * (at_base * 32 + (1 - at_base) * (1 + 8 + 40))
    expected = stats.poisson(pipeline).expect(lambda n: np.maximum(0, n - spares))
    assert_mean(got["backorders"], expected, within=0.07)


def test_the_share_of_failures_in_each_mode_and_of_parts_scrapped():
    modes = {"crack": {"life": "exponential(300)", "scrap_probability": 0.8}}
    a = memoryless(100, 0, modes=modes, scrap_probability=0.1, lead_time=0, price=1)
    got = long_run({"a": a}, always_flying(4))
    assert_mean(got["cost.replacements"], 4 * 36_000 * (0.1 / 100 + 0.8 / 300))
    assert_mean(got["failures"], 4 * 36_000 * (1 / 100 + 1 / 300))


def unreliability(parts, down_when=None, hours=100):
    """The share of new platforms that one mission grounds."""
    keys = fleet(parts, base(500, 500, hours), days=6, down_when=down_when)
    keys["bases"]["main"]["missions"]["daily"]["last_day"] = 1
    return simulate(keys, 120)["maar"]


@pytest.mark.parametrize(
    ("down_when", "top"),
    [
        ("(a and b) or (a and c) or d", lambda a, b, c, d: (a and (b or c)) or d),
        ("(a or b) and (a or c) and (b or d)", lambda a, b, c, d: (a or b * c) and (b or d)),
        ("atleast(2, a, b, c, d)", lambda *failed: sum(failed) >= 2),
        ("atleast(2, a, a or b, c and d)", lambda a, b, c, d: a or (b and c and d)),
    ],
)
def test_fault_trees_with_repeated_events(down_when, top):
    lives = {"a": 200, "b": 100, "c": 80, "d": 400}
    chances = [1 - exp(-100 / life) for life in lives.values()]
    exact = sum(
        math.prod(p if down else 1 - p for p, down in zip(chances, state, strict=True))
        for state in itertools.product([0, 1], repeat=4)
        if top(*state)
    )
    parts = {name: part(f"exponential({life})") for name, life in lives.items()}
    assert_mean(unreliability(parts, down_when), exact)


@pytest.mark.parametrize(
    ("keys", "survives"),
    [
        ({"standby": "active"}, 1 - (1 - exp(-1)) ** 2),
        ({"standby": "hot"}, 1 - (1 - exp(-1)) ** 2),
        ({"standby": "hot", "switch_failure_probability": 0.4}, exp(-1) * (1.6 - 0.6 * exp(-1))),
        ({"standby": "cold"}, 2 * exp(-1)),
        ({"standby": "cold", "switch_failure_probability": 0.4}, 1.6 * exp(-1)),
        ({"standby": "cold", "quantity": 4, "needed": 2}, stats.poisson.cdf(2, 2)),
        ({"standby": "cold", "switch_sensor": "eye"}, exp(-1) * (1 + (1 - exp(-2)) / 2)),
        ({"standby": "warm", "standby_life": "exponential(200)"}, exp(-1) * (3 - 2 * exp(-0.5))),
        ({"quantity": 5, "needed": 2}, stats.binom.sf(1, 5, exp(-1))),
    ],
)
def test_redundancy(keys, survives):
    parts = {"a": part("exponential(100)", quantity=2, needed=1) | keys}
    parts["eye"] = part("exponential(50)")
    assert_mean(unreliability(parts, "a"), 1 - survives, within=0.04)


def test_a_part_with_contents_is_a_series_system():
    parts = {
        "box": {"contains": ["card", "fan"], "life": "exponential(900)", "base_repair": AGES},
        "card": {"contains": "chip", "quantity": 2},
        "chip": part("exponential(1200)", quantity=3),
        "fan": part("weibull(shape=2, scale=200)"),
    }
    assert_mean(unreliability(parts), 1 - exp(-1 / 9 - 6 / 12 - 1 / 4))


@pytest.mark.parametrize("replication", range(8))
def test_equation_1(replication):
    """Sheng and Prescott's rule for a remaining life: new = F2⁻¹(F1(old))."""

    def fails(**stress):
        parts = {"cpu": part("weibull(shape=2.5, scale=300)", **stress), "fan": part(20)}
        keys = fleet(parts, always_flying(1), days=60, down_when="cpu")
        return Run(keys, replication=replication).events("broken", "cpu")[0].time

    life = fails()
    share = stats.weibull_min(2.5, scale=300).cdf(life - 20)
    expected = min(life, 20) + (stats.gamma(2, scale=15).ppf(share) if life > 20 else 0)
    stressed = fails(stressed_when="fan", stressed_life="gamma(shape=2, scale=15)")
    assert stressed == pytest.approx(expected)


def test_load_sharing():
    parts = {
        "a": part("exponential(200)", stressed_when="b", stressed_life="exponential(50)"),
        "b": part("exponential(200)", stressed_when="a", stressed_life="exponential(50)"),
    }
    # Two stages, at the rates 1 and 2 for each 100 hours.
    assert_mean(unreliability(parts, "a and b"), 1 - 2 * exp(-1) + exp(-2))


@pytest.mark.parametrize("limit", [40, 100])
def test_the_cost_rate_of_age_replacement(limit):
    a = {"life": "weibull(shape=3, scale=100)", "life_limit": limit, "consumable": True}
    keys = fleet({"a": a | {"lead_time": 0, "price": 1}}, base(hours=20), days=20_000)
    got = simulate(keys | {"costs": {"air_abort": 4}}, 30)
    life = stats.weibull_min(3, scale=100)
    rate = (1 + 4 * life.cdf(limit)) / integrate.quad(life.sf, 0, limit)[0]
    last_cycle = 5 / got["flying_hours"].min()
    assert_mean(got["cost"] / got["flying_hours"], rate, within=0.015, bias=last_cycle)


def failures_in_ten_days(a, **keys):
    keys = fleet({"a": {"base_repair": 0, **a}}, always_flying(20, calls=900), days=10, **keys)
    return simulate(keys, 300)["failures"] / 20


@pytest.mark.parametrize(
    ("life", "law"),
    [
        ("weibull(shape=2, scale=80)", stats.weibull_min(2, scale=80)),
        ("gamma(shape=3, scale=20)", stats.gamma(3, scale=20)),
        ("lognormal(mu=4, sigma=0.5)", stats.lognorm(0.5, scale=exp(4))),
        ("normal(150, 50)", stats.truncnorm(-3, np.inf, 150, 50)),
        ("triangular(0, 100, 260)", stats.triang(100 / 260, scale=260)),
    ],
)
def test_minimal_repair_gives_the_cumulative_hazard(life, law):
    assert_mean(
        failures_in_ten_days({"life": life, "repair_quality": "minimal"}),
        -law.logsf(240),
        within=0.04,
    )


def test_under_minimal_repair_the_hazards_of_modes_add():
    modes = {"crack": {"life": "weibull(shape=3, scale=120)"}}
    a = {"life": "weibull(shape=2, scale=80)", "modes": modes, "repair_quality": "minimal"}
    assert_mean(failures_in_ten_days(a), 3**2 + 2**3)


def test_perfect_repair_gives_the_renewal_function():
    assert_mean(failures_in_ten_days({"life": "gamma(shape=2, scale=40)"}), 3 - (1 - exp(-12)) / 4)


def test_imperfect_repair_follows_kijimas_second_model():
    # The failures still to come for a part of each virtual age, by recursion back from the end.
    step = 0.1
    ages = np.arange(0, 240 + step, step)
    hazard = ((ages + step) / 80) ** 2 - (ages / 80) ** 2
    expected = np.zeros_like(ages)
    for _ in range(round(240 / step)):
        repaired = np.interp(0.4 * (ages + step), ages, expected)
        expected = hazard * (1 + repaired) + (1 - hazard) * np.append(expected[1:], expected[-1])
    got = failures_in_ten_days({"life": "weibull(shape=2, scale=80)", "repair_quality": 0.6})
    assert_mean(got, expected[0], bias=0.01)  # the grid's error


def test_a_fleet_that_has_flown_long_fails_at_its_long_run_rate_from_the_first_day():
    got = failures_in_ten_days({"life": "gamma(shape=2, scale=40)"}, flown_before=800)
    assert_mean(got, 240 / 80)
