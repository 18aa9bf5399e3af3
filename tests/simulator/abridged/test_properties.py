"""The properties of abridged nets, each on a net small enough to follow by hand."""

import math
import pickle

import pytest

from tests.simulator.abridged.helpers import (
    arrivals,
    assert_mean,
    columns,
    measures,
    model,
    move,
    net,
)

AB = {"colours": ["a", "b"]}


def test_tokens_wait_in_parallel_and_each_leaves_by_the_soonest_transition():
    keys = net({"p": 2}, {"slow": move("p", "late", 5), "quick": move("p", "soon", 3)})
    assert arrivals(keys, "soon") == [(3, 1), (3, 2)]
    assert arrivals(keys, "late") == []


def test_a_source_makes_tokens_one_after_another_and_a_sink_ends_them():
    steps = {"in": move(None, "p", 4, becomes="b"), "out": move("p", None, 1)}
    keys = net({}, steps, horizon=13.5, **AB)
    assert arrivals(keys, "p", ("time", "id", "colour")) == [(4, 1, "b"), (8, 2, "b"), (12, 3, "b")]
    assert measures(keys)["p"] == pytest.approx(3 / 13.5)


def test_an_immediate_source_fills_a_place_up_to_its_inhibitor():
    keys = net({}, {"in": move(None, "p", inhibitors={"p": 3}), "out": move("p", None, 30)})
    assert (measures(keys)["p"], measures(keys)["firings.in"]) == (3, 12)


def test_delays_and_new_colours_go_by_colour():
    step = move("p", "q", {"a": 2, "b": 7}, becomes={"b": "c"})
    keys = net({"p": {"a": 1, "b": 1, "c": 1}}, {"t": step}, colours=["a", "b", "c"])
    assert arrivals(keys, "q", ("time", "colour")) == [(2, "a"), (7, "c")]


def test_colours_and_weighted_transitions_are_drawn_in_proportion():
    steps = {
        "left": move("p", "q", weight=1, becomes_one_of={"b": 3, "c": 1}),
        "right": move("p", "r", weight=4),
    }
    sensors = {c: {"place": "q", "colours": c, "share_of": 100} for c in "abc"}
    made = model(net({"p": 100}, steps, colours=list("abc"), sensors=sensors))
    found = columns(made, 40, checked=True)
    assert not found["a"].any()
    assert_mean(found["b"], 0.15, 0.04)
    assert_mean(found["c"], 0.05, 0.03)


def test_priority_comes_before_the_order_written_whatever_the_pages():
    steps = {
        "first": move("p", "x", page="two"),
        "second": move("p", "y"),
        "urgent": move("p", "z", priority=1, inhibitors="z"),
    }
    found = measures(net({"p": 2}, steps))
    assert (found["x"], found["y"], found["z"]) == (1, 0, 1)


@pytest.mark.parametrize(
    ("order", "ids"), [("fifo", [1, 2, 3, 4]), ("lifo", [4, 3, 2, 1]), (["b"], [3, 4, 1, 2])]
)
def test_an_inhibitor_lets_tokens_through_one_at_a_time_in_order(order, ids):
    steps = {"in": move("p", "q", inhibitors="q", order=order), "out": move("q", None, 2)}
    keys = net({"p": {"a": 2, "b": 2}}, steps, **AB)
    assert arrivals(keys, "q") == list(zip([0, 2, 4, 6], ids, strict=True))


def test_a_random_order_gives_each_token_that_may_go_the_same_chance():
    steps = {"in": move("p", "q", inhibitors="q", order="random", colours=["a", "c"])}
    sensors = {c: {"place": "q", "colours": c} for c in "bc"}
    keys = net({"p": {"a": 3, "b": 2, "c": 1}}, steps, colours=list("abc"), sensors=sensors)
    found = columns(model(keys | {"periods": 1}), 600, checked=True)
    assert not found["b"].any()
    assert_mean(found["c"], 0.25, 0.09)


def test_an_enabler_waits_for_its_multiplicity():
    steps = {"in": move(None, "count", 2), "go": move("p", "q", 1, enablers={"count": 3})}
    assert arrivals(net({"p": 1}, steps, horizon=10), "q", ("time",)) == [(7,)]


def interrupted(**keys):
    """A job of 10 that is disabled from time 4 to 7."""
    steps = {
        "work": move("p", "q", 10, inhibitors="off", **keys),
        "stop": move("on", "off", 4),
        "restart": move("off", None, 3),
    }
    return net({"p": 1, "on": 1}, steps)


def test_a_disabled_transition_begins_again_unless_tokens_age_by_it():
    assert arrivals(interrupted(), "q") == [(17, 1)]
    assert arrivals(interrupted(ageing=True), "q") == [(13, 1)]


@pytest.mark.parametrize(("kept", "end"), [(None, 4 + 12), (0.5, 4 + 16), (0, 4 + 20)])
def test_age_goes_with_a_token_as_the_share_of_life_used(kept, end):
    steps = {
        "wear": move("p", "worn", 10, ageing=True),
        "ease": move("p", "q", 4, age_kept=kept),
        "wear_slowly": move("q", "worn", 20, ageing=True),
    }
    assert arrivals(net({"p": 1}, steps), "worn") == [(pytest.approx(end), 1)]


def test_an_ageing_transition_renews_the_token_that_it_fires():
    keys = net({"p": 1}, {"wear": move("p", "p", 30, ageing=True)})
    assert arrivals(keys, "p", ("time",)) == [(30,), (60,), (90,)]


def test_a_random_life_is_not_lengthened_by_interruptions():
    steps = {
        "wear": move("p", "q", "weibull(shape=3, scale=5)", ageing=True),
        "pause": move("p", "r", 1),
        "resume": move("r", "p", 1),
    }
    lives = 100 * columns(model(net({"p": 20}, steps, periods=1)), 20, checked=True)["p"] / 20
    assert_mean(lives, 5 * math.gamma(4 / 3), 0.7)


@pytest.mark.parametrize(("used", "place"), [(3, "kept"), (8, "replaced")])
def test_a_transition_can_take_only_some_ages(used, place):
    steps = {
        "wear": move("p", None, "uniform(0, 1e6)", ageing=True),
        "inspect": move("p", "q", used),
        "replace": move("q", "replaced", min_age=5e-6),
        "keep": move("q", "kept", max_age=5e-6),
    }
    assert arrivals(net({"p": 1}, steps), place) == [(used, 1)]


def test_a_split_makes_copies_with_the_same_colour_id_and_age():
    steps = {
        "wear": move("p", None, 10, ageing=True),
        "go": move("p", "fork", 4),
        "left": move("l", "end", 10, ageing=True),
        "right": move("r", "end", 20, ageing=True),
    }
    joints = {"split": {"from": "fork", "to": ["l", "r"]}}
    keys = net({"p": {"b": 1}}, steps, joints=joints, **AB)
    assert arrivals(keys, "end", ("time", "id", "colour")) == [(10, 1, "b"), (16, 1, "b")]


def merging(match, dominant="l", **keys):
    """Token 1 (a) and token 2 (b) wait in `l`. Copies come to `r`: of 2 at time 1, of 1 at 2."""
    steps = {"travel": move("away", "r", {"a": 2, "b": 1}, **keys)}
    joints = {
        "split": {"from": "p", "to": ["l", "away"]},
        "merge": {"from": ["l", "r"], "to": "both", "match": match, "dominant": dominant},
    }
    keys = net({"p": {"a": 1, "b": 1}}, steps, joints=joints, **AB)
    return arrivals(keys, "both", ("time", "id", "colour"))


def test_the_four_merging_policies():
    in_order, matched = [(1, 1, "a"), (2, 2, "b")], [(1, 2, "b"), (2, 1, "a")]
    swap = {"a": "b", "b": "a"}
    assert merging("any") == merging("A") == in_order
    assert merging("colour") == merging("colour", new_id=True) == matched
    assert merging("C", becomes=swap) == in_order
    assert merging("id", becomes=swap) == matched
    assert merging("I", new_id=True) == []
    assert merging("previous", new_id=True) == merging("R", new_id=True) == matched
    assert merging("previous") == []


def test_the_dominant_input_gives_the_merged_token_all_it_has():
    assert merging("any", "r", new_id=True) == [(1, 3, "b"), (2, 4, "a")]


def test_a_merged_token_remembers_the_other_as_its_previous_id():
    joints = {
        "copy": {"from": "tools", "to": ["free", "tags"]},
        "lend": {"from": ["jobs", "free"], "to": "working"},
        "return": {"from": ["tags", "done"], "to": "back", "match": "previous"},
    }
    steps = {"work": move("working", "done", {"a": 9, "b": 5})}
    keys = net({"tools": 2, "jobs": {"a": 1, "b": 1}}, steps, joints=joints, **AB)
    assert arrivals(keys, "back") == [(5, 2), (9, 1)]


def test_fused_places_are_one_place():
    keys = net({"p": 1}, {"t": move("p", "here", 2), "u": move("there", "end", 3)})
    keys["places"]["there"] = {"fused": "here", "page": "other"}
    found = measures(keys)
    assert arrivals(keys, "end") == [(5, 1)]
    assert found["here"] == found["there"] == pytest.approx(0.03)


def square_wave(**sensor):
    """`high` holds two tokens from 1 to 4, 5 to 8 and so on. They pass through `between`."""
    steps = {
        "rise": move("low", "between", 1),
        "on": move("between", "high"),
        "fall": move("high", "low", 3),
    }
    sensors = {"s": {"place": "high"} | sensor, "low": {"place": "low"}}
    return net({"low": 2}, steps, horizon=14, warm_up=2, periods=7, sensors=sensors)


def test_a_sensor_gives_every_statistic_of_the_measured_time():
    found = measures(square_wave(threshold=2, correlate="low"))
    assert found["s"] == pytest.approx(1.5)
    assert found["s.variance"] == pytest.approx(0.75)
    assert (found["s.above"], found["s.crossings"], found["s.reached"]) == (0.75, 3, 1)
    assert found["s.correlation"] == pytest.approx(-1)
    assert [found[f"periods.{n}.s"] for n in range(1, 8)] == pytest.approx([1, 2, 1, 2, 1, 2, 1])
    assert found["firings.rise"] == 6


def test_a_spell_must_last_to_count_and_passing_through_is_not_seen():
    assert measures(square_wave(threshold=2, lasting=3))["s.reached"] == 1
    assert measures(square_wave(threshold=2, lasting=3.1))["s.reached"] == 0
    passing = measures(square_wave(place="between", threshold=1, correlate="low"))
    assert [passing[f"s.{k}"] for k in ("crossings", "reached", "correlation")] == [0, 0, 0]


def test_a_sensor_weighs_places_and_can_be_a_share():
    found = measures(square_wave(place={"high": 10, "low": 2}, colours={"token": 0.5}, share_of=4))
    assert found["s"] == pytest.approx((1.5 * 10 + 0.5 * 2) * 0.5 / 4)


def test_numbers_and_names_are_no_part_of_the_code():
    def cycle(first, second, delay):
        steps = {
            first: move(first, second, delay),
            second: move(second, first, 1, inhibitors=first),
        }
        return model(net({first: 1}, steps))

    plain, odd = cycle("p", "q", 2), cycle("'); import os #", '"\\{x}', "uniform(1, 2)")
    assert plain.net.program.text == odd.net.program.text
    assert plain.net.program.digest == odd.net.program.digest
    assert len({plain.key, odd.key, cycle("p", "q", 3).key}) == 3
    assert pickle.loads(pickle.dumps(odd)).key == odd.key
    assert odd.run(1, [0], checked=True)[0, 0] > 0
