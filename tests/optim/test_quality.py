"""The searches against known optima."""

import itertools
import re
from pathlib import Path

import moocore
import numpy as np
import pytest

from optim import (
    Choice,
    Constraint,
    Evaluator,
    Genetic,
    Integer,
    Plan,
    Problem,
    Real,
    noisy,
    search,
)
from optim.methods import fronts
from tests.optim.boxes import PRICES, SHORT, Box, shelf, stock


def every(parts):
    return [stock(dict(enumerate(held))) for held in itertools.product(range(6), repeat=parts)]


@pytest.mark.parametrize("seed", range(3))
def test_the_default_search_solves_a_noisy_stock_problem(seed):
    least = (PRICES[:, None] * np.arange(6) + 25 * SHORT).min(axis=1).sum()
    evaluator = Evaluator(Box(stock, {"cost": 0.05 * least}), seed=seed)
    result = search(Problem(shelf(8), minimise="cost"), evaluator, Plan(budget=10_000))
    assert stock(result.best.design)["cost"] < 1.005 * least


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_cheapest_stock_that_meets_a_noisy_limit(seed):
    least = min(one["spend"] for one in every(5) if one["backorders"] <= 0.98)
    problem = Problem(shelf(5), minimise="spend", require=[Constraint("backorders", "<=", 1)])
    evaluator = Evaluator(Box(stock, {"backorders": 0.15}), seed=seed)
    found = stock(search(problem, evaluator, Plan(budget=8000)).best.design)
    assert found["backorders"] <= 1
    assert found["spend"] <= 1.02 * least


def test_a_limit_of_zero_is_met_by_the_designs_that_never_incur_it():
    def costs(design, rng):
        return stock(design)["cost"] + rng.normal(), rng.poisson(design["s0"])

    problem = Problem(shelf(4), minimise="cost", require=[Constraint("risk", "<=", 0)])
    plan = Plan(budget=4000, replications=20)
    best = search(problem, Evaluator(noisy(costs, "cost", "risk")), plan).best
    assert best.design == {"s0": 0, "s1": 1, "s2": 2, "s3": 1}
    assert problem.verdict(best) == "feasible"


@pytest.mark.parametrize("noise", [0, 0.1])
def test_it_searches_reals_and_choices_together(noise):
    def truth(design):
        bonus = {"a": 0, "b": 1, "c": 0.5}[design["mode"]]
        return {"y": bonus - (design["u"] - 1.5) ** 2 - 4 * (design["v"] - design["u"] / 2) ** 2}

    variables = [Real("u", -5, 5), Real("v", -5, 5), Choice("mode", ["a", "b", "c"])]
    evaluator = Evaluator(Box(truth, {"y": noise}))
    result = search(Problem(variables, maximise="y"), evaluator, Plan(budget=5000))
    assert truth(result.best.design)["y"] > 0.95


@pytest.mark.parametrize("method", ["auto", "ga", "random"])
def test_where_all_designs_are_equal_the_winners_interval_covers_the_truth(method):
    genetic = Genetic(population=8, elites=1, generations=2, replications=4)
    plan = Plan(method=method, budget=130, replications=20, genetic=genetic)
    problem, box = Problem(shelf(3), minimise="y"), Box(lambda design: {"y": 0}, {"y": 1})
    winners = [search(problem, Evaluator(box, seed=seed), plan).best for seed in range(200)]
    estimates = [winner.estimate("y") for winner in winners]
    # Of 200 true 95 % intervals, 180 to 198 cover with probability 0.998.
    assert 180 <= sum(abs(one.mean) <= one.half_width for one in estimates) <= 198
    assert abs(np.mean([one.mean for one in estimates])) < 3.3 / np.sqrt(200 * 20)


def test_runners_up_are_the_near_ties_alone():
    box = Box(lambda design: {"y": 0.001 * design["x"] + 5 * (design["x"] > 2)}, {"y": 1})
    problem, counts = Problem([Integer("x", 0, 9)], minimise="y"), []
    for seed in range(10):
        result = search(problem, Evaluator(box, seed=seed), Plan(budget=2000, replications=20))
        assert all(sample.design["x"] <= 2 for sample in [result.best, *result.runners_up])
        counts.append(len(result.runners_up))
    assert np.mean(counts) > 1.2


@pytest.mark.parametrize("seed", range(2))
def test_the_front_holds_nearly_all_the_true_hypervolume(seed):
    def rows(measures):
        return np.array([[one["spend"], one["backorders"]] for one in measures])

    truth = moocore.filter_dominated(rows(every(5)))
    problem = Problem(shelf(5), minimise=["spend", "backorders"])
    evaluator = Evaluator(Box(stock, {"backorders": 0.2}), seed=seed)
    result = search(problem, evaluator, Plan(budget=16_000, replications=100))
    found = rows(stock(sample.design) for sample in result.front)
    corner = truth.max(axis=0) + 0.1 * np.ptp(truth, axis=0)
    assert moocore.hypervolume(found, ref=corner) > 0.99 * moocore.hypervolume(truth, ref=corner)
    reported = rows({m: s.estimate(m).mean for m in s.measures} for s in result.front)
    assert (np.diff(reported, axis=0) * [1, -1] > 0).all()
    assert result.best in result.front[1:-1]
    assert 0 < result.history[0].hypervolume < result.history[-1].hypervolume < 1


@pytest.mark.parametrize("count", [3, 6])
def test_many_objectives_give_a_front_that_wastes_little(count):
    def truth(design):
        x = [design[f"x{n}"] for n in range(count)]
        return {f"f{n}": 3 * x[n] - sum(x) + 5 * design["waste"] for n in range(count)}

    variables = [Integer(name, 0, 3) for name in ["waste", *(f"x{n}" for n in range(count))]]
    problem = Problem(variables, minimise=[f"f{n}" for n in range(count)])
    result = search(problem, Evaluator(Box(truth, {"f0": 1})), Plan(budget=1500, replications=20))
    assert len(result.front) > count
    assert np.mean([sample.design["waste"] == 0 for sample in result.front]) > 0.8


def test_the_knee_and_the_hypervolume_by_hand():
    assert fronts.knee(np.array([[0.0, 100], [1, 20], [5, 10], [10, 0]])) == 1
    assert fronts.knee(np.array([[0.0, 1], [0.3, 0.95], [0.7, 0.7], [1, 0]])) == 2
    volumes = fronts.hypervolumes([np.empty((0, 2)), np.array([[0.0, 8], [4, 0], [9, 9]])])
    assert volumes == pytest.approx([0, 0.21 / 1.21])


def test_a_bad_start_rules_nothing_out():
    problem, start = Problem(shelf(3), minimise="cost"), {"s0": 5, "s1": 5, "s2": 99}
    result = search(problem, Evaluator(Box(stock, {"cost": 1})), Plan(budget=2000), starts=[start])
    assert stock(result.best.design)["cost"] == min(one["cost"] for one in every(3))


def test_with_22000_variables_it_ends_no_worse_than_its_best_start():
    gains = np.random.default_rng(0).exponential(size=22_000)
    names = [f"s{n}" for n in range(len(gains))]

    def truth(design):
        held = np.array(list(design.values()))
        return {"spend": held.sum(), "mcr": 1 - gains @ 0.4**held / gains.sum()}

    starts = [
        dict(zip(names, (gains > cut).astype(int).tolist(), strict=True)) for cut in (2, 1, 0)
    ]
    limit = Constraint("spend", "<=", truth(starts[1])["spend"])
    problem = Problem([Integer(name, 0, 4) for name in names], maximise="mcr", require=[limit])
    plan = Plan(effort=200, replications=10)
    result = search(problem, Evaluator(Box(truth, {"mcr": 0.01})), plan, starts=starts)
    assert result.feasible
    assert truth(result.best.design)["mcr"] >= truth(starts[1])["mcr"]


def test_the_manuals_example_finds_the_textbook_answer(capsys):
    page = Path(__file__).parents[2] / "docs" / "optimise-your-own.md"
    names = {}
    first, *rest = re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    exec(first, names)
    assert len([line for line in first.splitlines() if line]) <= 10
    # The newsvendor's order is the (5 - 2) / 5 quantile of demand, which for Poisson(20) is 21.
    assert names["result"].best.design == {"order": 21}
    assert capsys.readouterr().out.strip() in page.read_text("utf-8")
    for block in rest:
        exec(block, names)
    assert len(names["result"].front) > 5
