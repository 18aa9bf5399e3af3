"""Jobs against schedules worked by hand, and against exact distributions."""

import math

import pytest
from scipy import stats

from simulator import NetError
from tests.simulator.abridged.helpers import assert_mean, columns
from tests.simulator.process.helpers import measures, model, shared_crew, side_by_side, spells, task


def test_parallel_tasks_overlap_only_if_there_are_people_for_both():
    assert spells(shared_crew(3, 5)) == spells(shared_crew(3, 5, 2))
    assert spells(shared_crew(3, 5, 2)) == [("left", 0, 3), ("right", 0, 5)]
    assert spells(shared_crew(3, 5, 1)) == [("left", 0, 3), ("right", 3, 8)]


def test_a_task_waits_for_what_another_supplies():
    keys = side_by_side(
        (2, {"consumes": {"seal": 2}}),
        (5, {"supplies": "seal"}),
        consumables={"seal": {"stock": 1}},
    )
    assert spells(keys) == [("right", 0, 5), ("left", 5, 7)]


@pytest.mark.parametrize(("stock", "duration"), [(4, 3), (2, 13), (0, 23)])
def test_a_shortfall_is_ordered_when_a_task_finds_it(stock, duration):
    seals = {"seal": {"stock": stock, "lead_time": 10, "price": 7}}
    uses = {"consumes": {"seal": 2}}
    found = measures(side_by_side((2, uses), (3, uses), consumables=seals))
    assert (found["duration"], found["consumables.seal"], found["cost"]) == (duration, 4, 28)


@pytest.mark.parametrize(("capacity", "begins"), [(1, 4), (2, 0)])
def test_a_full_store_holds_up_the_task_that_supplies_it(capacity, begins):
    tasks = {
        "fork": task("start", ["a", "b"]),
        "fetch": task("a", "c", 1, supplies="seal"),
        "prepare": task("b", "d", 4),
        "fit": task("d", "e", 2, consumes="seal"),
        "join": task(["c", "e"], "end"),
    }
    keys = {"tasks": tasks, "consumables": {"seal": {"stock": 1, "capacity": capacity}}}
    assert ("fetch", begins, begins + 1) in spells(keys)


def test_a_full_state_holds_up_the_tasks_that_lead_there():
    tasks = {
        "fork": task("start", ["a", "b"]),
        "left": task("a", "bench", 3),
        "right": task("b", "bench", 5),
        "clean": task("bench", "end", 1),
    }
    assert spells({"tasks": tasks}) == [
        ("left", 0, 3),
        ("clean", 3, 4),
        ("right", 3, 8),
        ("clean", 8, 9),
    ]
    roomy = measures({"tasks": tasks, "capacities": {"bench": 2}})
    assert (roomy["duration"], roomy["tasks.clean"]) == (6, 2)


def test_cost_is_by_the_hour_whatever_the_unit():
    keys = shared_crew(30, 60, unit="minutes", limit=60)
    keys["resources"]["fitter"]["cost_per_hour"] = 100
    found = measures(keys)
    assert (found["resources.fitter"], found["within_limit"]) == (90, 1)
    assert found["cost"] == pytest.approx(150)


def test_waiting_for_what_only_a_later_task_supplies_is_a_deadlock():
    tasks = {
        "open": task("start", "opened", 1),
        "fit": task("opened", "fitted", 1, consumes="seal"),
        "fetch": task("fitted", "end", 1, supplies="seal"),
    }
    with pytest.raises(NetError, match=r"deadlocks at time 1,.*'opened' \(1\).*later task"):
        measures({"tasks": tasks, "consumables": {"seal": {"stock": 0}}})


def test_competing_tasks_are_drawn_by_failure_rate():
    tasks = {
        "pump": task("start", "end", 1, failure_rate=3e-4),
        "valve": task("start", "end", 9, failure_rate=1e-4),
        "never": task("start", "end", 99, failure_rate=0),
    }
    found = columns(model({"tasks": tasks}), 1000, checked=True)
    assert set(found["duration"]) == {1, 9}
    assert_mean(found["tasks.valve"], 0.25, 0.07)


def test_the_duration_has_its_exact_distribution():
    both = columns(model(shared_crew("exponential(2)", "exponential(3)", limit=4)), 50_000)
    assert_mean(both["duration"], 2 + 3 - 1 / (1 / 2 + 1 / 3), 0.06)
    assert_mean(both["within_limit"], (1 - math.exp(-2)) * (1 - math.exp(-4 / 3)), 0.01)
    alone = model(shared_crew("exponential(2)", "exponential(2)", 1))
    assert stats.kstest(columns(alone, 50_000)["duration"], stats.gamma(2, scale=2).cdf)[1] > 1e-5
    assert alone.trace(1, 7) == alone.trace(1, 7, checked=True)
