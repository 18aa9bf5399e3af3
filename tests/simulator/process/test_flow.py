"""The state equation, and the processes that it shows cannot work."""

import pytest
from pydantic import ValidationError

from simulator.process.description import Process
from simulator.process.flow import Matrices, outcomes
from tests.simulator.process.helpers import shared_crew, side_by_side, task


def either(source, to, name):
    return {f"{name}{n}": task(source, to, failure_rate=n) for n in (1, 3)}


def chances(tasks):
    return {way.name: way.probability for way in outcomes(Process(tasks=tasks))}


def test_the_incidence_matrix():
    keys = side_by_side(
        (1, {"supplies": {"seal": 2}, "uses": "jack"}),
        (1, {"consumes": "seal"}),
        consumables={"seal": {}},
        resources={"jack": {}},
    )
    process = Process.model_validate(keys)
    assert process.states == ["start", "a", "b", "c", "d", "end"]
    assert Matrices.of(process).incidence.tolist() == [
        [-1, 0, 0, 0],
        [1, -1, 0, 0],
        [1, 0, -1, 0],
        [0, 1, 0, -1],
        [0, 0, 1, -1],
        [0, 0, 0, 1],
        [0, 2, -1, 0],
        [0, 0, 0, 0],
    ]


def test_choices_in_series_multiply_whatever_the_order_written():
    found = chances(either("a", "end", "y") | either("start", "a", "x"))
    assert found == {"x1 + y1": 1 / 16, "x1 + y3": 3 / 16, "x3 + y1": 3 / 16, "x3 + y3": 9 / 16}


def test_a_choice_that_is_met_twice_is_binomial():
    twice = {"fork": task("start", ["a", "b"]), "l": task("a", "c"), "r": task("b", "c")}
    found = chances(twice | either("c", "end", "x"))
    assert found == {"x1 + x1": 1 / 16, "x1 + x3": 6 / 16, "x3 + x3": 9 / 16}


def in_a_row(count):
    states = ["start", *map(str, range(1, count)), "end"]
    return {k: v for n in range(count) for k, v in either(*states[n : n + 2], f"c{n}_").items()}


@pytest.mark.parametrize(
    ("keys", "where", "words"),
    [
        ({"a": task("start", "opened"), "b": task("opend", "end")}, "tasks.a.to", "'opend'?"),
        ({"a": task("x", "end")}, "tasks", 'from = "start"'),
        ({"a": task("start", "end"), "b": task("start", "end")}, "tasks.a.failure_rate", "'b'"),
        ({"a": task("start", "end", uses="jack")}, "tasks.a.uses", "'jack'"),
        (
            {"a": task("start", "x"), "b": task("x", "y"), "c": task("y", ["x", "end"])},
            "tasks.b",
            "loop (b → c → b)",
        ),
        (
            {
                "a": task("start", "x", failure_rate=1),
                "b": task("start", "y", failure_rate=1),
                "c": task(["x", "y"], "end"),
            },
            "tasks.c.from",
            "after 'a' the job deadlocks in 'x'",
        ),
        (in_a_row(40), "tasks", "over 2,000 ways"),
        (shared_crew(1, 1, 0), "resources.fitter.available", "'left' would wait for ever"),
        (
            side_by_side(*[(1, {"consumes": "seal"})] * 2, consumables={"seal": {"stock": 1}}),
            "consumables.seal.stock",
            "'right' would wait for ever; stock 2",
        ),
    ],
)
def test_a_process_that_cannot_work_is_refused(keys, where, words):
    with pytest.raises(ValidationError) as caught:
        Process.model_validate(keys if "tasks" in keys else {"tasks": keys})
    first = caught.value.errors()[0]
    assert ".".join(first["loc"]) == where
    assert words in first["msg"]
