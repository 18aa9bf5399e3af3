"""The curve against every possible stock list of small fleets."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.fleet.curve import stock_curve
from tests.simulator.fleet.curve.helpers import base, best_within, fleet, pipeline, short

DEPOT, NORTH, SOUTH = ("depots", "d"), ("bases", "north"), ("bases", "south")
BASES = {"north": base(24, to_depot=20), "south": base(48, to_depot=40)}


def leaf(mtbf, local, price):
    return {
        "life": f"exponential({mtbf})",
        "base_repair_probability": local,
        "base_repair": 30,
        "depot_repair": 200,
        "price": price,
    }


def two_echelons(mtbf, local, depot, north, south):
    sent = (1 - local) / mtbf
    owed = short(*pipeline(sent * (220 + 2 * 240)), depot)
    return sum(
        short(*pipeline(k * (local * 30 / mtbf + sent * away), (k / 3, owed)), held)[0]
        for k, away, held in ((1, 20, north), (2, 40, south))
    )


def test_no_list_beats_a_point_on_two_echelons():
    data = {"a": (200, 0.3, 7), "b": (500, 0.0, 19)}
    curve = stock_curve(fleet({k: leaf(*v) for k, v in data.items()}, BASES, depots={"d": {}}))
    lists = list(itertools.product(range(11), range(7), range(7)))
    a, b = (
        np.array([(price * sum(s), two_echelons(mtbf, local, *s)) for s in lists])
        for mtbf, local, price in data.values()
    )
    options = (a[:, None] + b).reshape(-1, 2)
    assert len(curve) > 15
    for point, (cost, found) in enumerate(zip(curve.cost, curve.backorders, strict=True)):
        stock = curve.stock(point)
        held = {k: [stock[site].get(k, 0) for site in (DEPOT, NORTH, SOUTH)] for k in data}
        assert cost == sum(data[k][2] * sum(held[k]) for k in data)
        assert found == pytest.approx(sum(two_echelons(*data[k][:2], *held[k]) for k in data))
        assert found == pytest.approx(best_within(options, cost))


def test_one_box_on_two_echelons_and_two_indentures_is_near_the_best():
    parts = {
        "box": {"contains": "card", "base_repair_probability": 0.7, "base_repair": 10, "price": 50},
        "card": leaf(100, 0.4, 12),
    }

    def exact(box_depot, box_base, card_depot, card_base):
        card_sent, box_sent = 0.007 * 0.6, 0.003
        cards = short(*pipeline(card_sent * 220 + box_sent * 200), card_depot)
        share = box_sent / (box_sent + card_sent)
        shop = short(*pipeline(0.007 * 0.4 * 30 + card_sent * 20, (1 - share, cards)), card_base)
        boxes = short(*pipeline(box_sent * 30, (share, cards)), box_depot)
        return short(*pipeline(0.007 * 10 + box_sent * 20, (1, shop), (1, boxes)), box_base)[0]

    curve = stock_curve(fleet(parts, {"north": BASES["north"]}, depots={"d": {}}))
    lists = itertools.product(range(2), range(5), range(7), range(4))
    options = np.array([(50 * sum(s[:2]) + 12 * sum(s[2:]), exact(*s)) for s in lists])
    assert len(curve) > 5
    for point, found in enumerate(curve.backorders):
        stock = curve.stock(point)
        assert found == pytest.approx(
            exact(*(stock[site].get(k, 0) for k in parts for site in (DEPOT, NORTH)))
        )
        assert found <= 1.05 * best_within(options, curve.cost[point])


def test_a_card_shared_by_two_boxes_is_pooled_and_near_the_best():
    parts = {
        "x": {"contains": ["own", "both"], "base_repair": 10, "price": 60},
        "y": {"contains": "both", "quantity": 2, "base_repair": 20, "price": 35},
        "own": {"life": "exponential(100)", "base_repair": 90, "price": 20},
        "both": {"life": "exponential(200)", "base_repair": 120, "price": 9},
    }

    def exact(x, y, own, both):
        mine, pooled = short(0.9, 0.9, own), short(1.8, 1.8, both)
        first = short(*pipeline(0.15, (1, mine), (1 / 3, pooled)), x)[0]
        return first + short(*pipeline(0.2, (2 / 3, pooled)), y)[0]

    curve = stock_curve(fleet(parts))
    lists = itertools.product(range(5), range(5), range(6), range(9))
    options = np.array([(np.dot(s, (60, 35, 20, 9)), exact(*s)) for s in lists])
    assert len(curve) > 8
    for point, found in enumerate(curve.backorders):
        held = curve.stock(point)["bases", "main"]
        assert found == pytest.approx(exact(*(held.get(k, 0) for k in parts)))
        assert found <= 1.1 * best_within(options, curve.cost[point])


def test_two_depots_are_two_independent_fleets():
    parts = {"a": leaf(200, 0.3, 7)}
    bases = {name: {**site, "depot": name} for name, site in BASES.items()}
    curve = stock_curve(fleet(parts, bases, depots={"north": {}, "south": {}, "idle": {}}))
    stock = curve.stock(6)
    alone = [
        fleet(parts, {k: {**site, "spares": stock["bases", k]}}, depots={"d": held})
        for k, site in BASES.items()
        for held in [{"spares": stock["depots", k]}]
    ]
    assert curve.backorders[6] == pytest.approx(
        sum(stock_curve(f, {}).backorders[0] for f in alone)
    )
    assert not stock["depots", "idle"]


def test_bounds_hold_and_other_levels_stay_as_they_are():
    described = fleet({"a": leaf(100, 0.3, 7)}, BASES, depots={"d": {"spares": 2}})
    bounds = {(*NORTH, "spares", "a"): (1, 3), (*SOUTH, "spares", "a"): (0, 4)}
    curve = stock_curve(described, bounds)
    lists = itertools.product(range(1, 4), range(5))
    options = np.array([(7 * (2 + sum(s)), two_echelons(100, 0.3, 2, *s)) for s in lists])
    assert list(curve.cost) == list(range(21, 64, 7))
    assert curve.backorders == pytest.approx([best_within(options, cost) for cost in curve.cost])
    starts = [curve.stock(point) for point in curve.spread(3)]
    assert len({stock[NORTH]["a"] + stock[SOUTH].get("a", 0) for stock in starts}) == 3
    assert all(1 <= stock[NORTH]["a"] <= 3 and stock[DEPOT] == {"a": 2} for stock in starts)


def test_a_long_curve_is_thinned_and_its_lists_still_give_its_figures(monkeypatch):
    monkeypatch.setattr("simulator.fleet.curve.curve.MOST_POINTS", 20)
    parts = {f"p{k}": leaf(100 + 30 * k, 0.2, 5 + k) for k in range(10)}
    curve = stock_curve(fleet(parts, BASES, depots={"d": {}}))
    assert 10 < len(curve) <= 20
    assert stock_curve(curve.stocked(9), {}).backorders[0] == pytest.approx(curve.backorders[9])


def test_a_fleet_that_never_flies_needs_nothing():
    curve = stock_curve(fleet({"a": leaf(100, 1, 5)}, {"b": base(0)}))
    assert (list(curve.cost), list(curve.availability)) == ([0], [1])


def test_an_endless_pipeline_is_refused_by_name():
    with pytest.raises(ValueError, match="of 'a' would be in repair"):
        stock_curve(fleet({"a": leaf(0.001, 0, 5)}))


@st.composite
def fleets(draw):
    parts = {}
    for number in range(draw(st.integers(1, 5))):
        parts[f"p{number}"] = {
            **leaf(draw(st.sampled_from([30, 300, 1e5])), draw(st.sampled_from([0, 0.5, 1])), 0),
            "price": draw(st.sampled_from([0, 3, 100, 5000])),
            "quantity": draw(st.integers(1, 2)),
            "scrap_probability": draw(st.sampled_from([0, 0.2, 1])),
            "lead_time": 300,
            "contains": [k for k in parts if draw(st.booleans())],
        }
    bases = {k: base(draw(st.sampled_from([0, 5, 40])), to_depot=24) for k in "ab"}
    return fleet(parts, bases, depots=draw(st.sampled_from([{}, {"d": {}}])))


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(fleets())
def test_any_curve_falls_and_each_list_is_a_fleet_that_gives_its_figures(described):
    curve = stock_curve(described)
    assert (np.diff(curve.cost) >= 0).all() and (np.diff(curve.backorders) < 0).all()
    assert ((curve.availability >= 0) & (curve.availability <= 1)).all()
    for point in (*curve.spread(2), -1):
        again = stock_curve(curve.stocked(point), {})
        assert again.cost[0] == pytest.approx(curve.cost[point])
        assert again.backorders[0] == pytest.approx(curve.backorders[point], abs=1e-7)
