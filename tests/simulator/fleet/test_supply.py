"""Shops, depots, suppliers and parts inside parts, worked by hand."""

from collections import Counter

import pytest
from scipy import stats

from tests.simulator.fleet.helpers import FALSE_ALARM, Run, base, fleet, model, part, sorties

ONCE = sorties((8, 10))
SENT_AWAY = part(4, remove=1, base_repair_probability=0, depot_repair=30)


def test_a_part_that_the_shop_cannot_repair_goes_to_the_depot_and_back():
    run = Run(fleet({"a": SENT_AWAY}, base(missions=ONCE, to_shop=0.5, to_depot=5)))
    assert run.times("orders") == run.times("to_depot") == [13.5]
    assert run.times("repair") == [48.5]
    assert run.times("sign_off") == [53.5]


def test_depot_repair_takes_as_long_as_base_repair_unless_it_is_given():
    parts = {"a": part(4, base_repair_probability=0, base_repair=7)}
    assert Run(fleet(parts, base(missions=ONCE))).times("sign_off") == [19]


def test_a_depot_with_stock_ships_as_the_order_is_placed_and_keeps_the_repaired_part():
    main = base(missions=ONCE, to_shop=0.5, to_depot=5)
    run = Run(fleet({"a": SENT_AWAY}, main, depots={"central": {"spares": 1}}))
    assert run.times("sign_off") == [18.5]
    assert run.detail("stock", "point.site.index") == [(0, 1), (18.5, 0), (48.5, 1)]


def three_bases(response):
    """Bases x, y and z order at 5, 6 and 7. The depot has parts at 35, 36 and 37."""
    bases = {name: base(missions=sorties((hour, 9))) for hour, name in enumerate("xyz")}
    return fleet({"a": SENT_AWAY}, bases=bases, depots={"central": {"response": response}})


@pytest.mark.parametrize(
    ("response", "served"),
    [("fifo", [0, 1, 2]), (["z", "x", "y"], [2, 0, 1]), (["y"], [1, 0, 2])],
)
def test_depot_response(response, served):
    run = Run(three_bases(response))
    assert run.tokens("sign_off") == list(zip([35, 36, 37], served, strict=True))


def test_random_response_favours_nobody():
    made = model(three_bases("random"))
    orders = (tuple(e.token for e in made.trace(1, r) if e.name == "sign_off") for r in range(180))
    counts = list(Counter(orders).values())
    assert len(counts) == 6
    assert stats.chisquare(counts).pvalue > FALSE_ALARM


def test_a_base_draws_only_on_its_own_stock_donors_and_depot():
    bases = {
        "x": base(missions=ONCE, depot="poor", cannibalisation="birds"),
        "y": base(2, per_day=0, depot="rich", spares=3, cannibalisation="birds", birds=1),
    }
    run = Run(fleet({"a": SENT_AWAY}, bases=bases, depots={"rich": {"spares": 3}, "poor": {}}))
    assert run.tokens("sign_off") == [(43, 0)]


def test_a_consumable_is_reordered_as_it_comes_off_and_paid_for():
    parts = {"a": {"life": 4, "remove": 1, "consumable": True, "lead_time": 20, "price": 7}}
    run = Run(fleet(parts, base(missions=ONCE, to_shop=2, to_depot=5)))
    assert (run.times("on_order"), run.times("deliver")) == ([13], [33])
    assert run.times("sign_off") == [38]
    run.assert_measures({"cost.replacements": 7, "cost.purchase": 0})


def test_a_part_is_scrapped_at_the_shop_and_the_depot_makes_it_good():
    parts = {"a": part(4, scrap_probability=1, lead_time=20, price=7)}
    main = base(missions=ONCE, to_shop=2, to_depot=5)
    run = Run(fleet(parts, main, depots={"central": {"spares": 1}}))
    assert run.times("sign_off") == [19]
    assert run.detail("stock", "point.site.index")[-1] == (34, 1)
    run.assert_measures({"bases.main.cost.replacements": 7, "cost.purchase": 7})


def radar(box=None, board=None, fan=None, spares=0, depot=0, missions=ONCE, **keys):
    """The board fails at hour 12, and the box is in the shop at 13."""
    parts = {
        "box": {"contains": ["board", "fan"], "remove": 1, "install": 1} | (box or {}),
        "board": part(4, remove=2, install=3, base_repair=20, depot_repair=10) | (board or {}),
        "fan": part() | (fan or {}),
    }
    main = base(missions=missions, spares=spares, to_depot=5, **keys)
    return fleet(parts, main, depots={"central": {"spares": depot}})


@pytest.mark.parametrize(
    ("keys", "restored"),
    [
        (radar(spares={"box": 1}), 14),
        (radar(spares={"board": 1}), 13 + 2 + 3 + 1),
        (radar(spares={"board": 1}, box={"base_repair": 4}), 13 + 2 + 3 + 4 + 1),
        (radar(spares={"board": 1}, to_shop=0.25), 13 + 2 + 3 + 1 + 0.5),
        (radar(spares={"fan": 1}), 13 + 2 + 20 + 3 + 1),
        (radar(board={"base_repair_probability": 0}), 13 + 2 + 5 + 10 + 5 + 3 + 1),
        (radar(board={"base_repair_probability": 0}, depot={"board": 1}), 13 + 2 + 5 + 3 + 1),
        (radar(box={"base_repair_probability": 0}), 13 + 5 + 2 + 10 + 3 + 5 + 1),
        (radar(box={"base_repair_probability": 0}, depot={"board": 1}), 13 + 5 + 2 + 3 + 5 + 1),
        (radar(box={"base_repair_probability": 0}, depot={"box": 1}), 13 + 5 + 1),
        (radar(board={"consumable": True, "lead_time": 8}), 13 + 2 + 8 + 5 + 3 + 1),
        (radar(box={"consumable": True, "lead_time": 8}), 13 + 8 + 5 + 1),
        (radar(box={"life": 3, "base_repair": 6}), 12 + 6 + 1),
        (radar(board={"quantity": 2}, spares={"board": 1}), 13 + 2 + 20 + 3 + 1),
    ],
)
def test_a_part_is_mended_by_changing_what_failed_inside_it(keys, restored):
    assert Run(keys).times("sign_off") == [restored]


def test_the_other_contents_keep_their_age():
    keys = radar(fan={"life": 10}, spares={"board": 9}, missions=sorties((8, 9), (32, 9), (56, 9)))
    run = Run(keys)
    assert run.times("broken") == [12, 36, 58]
    assert run.times("unpacking", "fan") == [59]


def test_a_worn_part_inside_is_changed_while_its_host_is_open():
    run = Run(radar(fan={"life": 1, "worn_life": 99}, spares={"board": 1, "fan": 1}))
    assert run.times("unpacking") == [13, 13]


def test_a_life_limit_inside_brings_the_host_off_on_landing():
    run = Run(radar(board={"life": 99}, fan={"life_limit": 5}, spares={"fan": 1}))
    assert (run.times("removing"), run.times("unpacking", "fan")) == ([18], [19])
    assert run["failures"] == 0


@pytest.mark.parametrize(("spare", "opened"), [(None, 19), ("p0", 19), ("p15", 4)])
def test_twenty_levels_are_opened_in_turn_as_far_as_the_first_spare(spare, opened):
    parts = {"p0": part(4, base_repair=7, remove=1, install=1)}
    parts |= {f"p{n}": {"contains": f"p{n - 1}", "remove": 1, "install": 1} for n in range(1, 20)}
    run = Run(fleet(parts, base(missions=ONCE, spares={spare: 1} if spare else 0)))
    assert run.times("sign_off") == [12 + 2 * (1 + opened) + (0 if spare else 7)]


def test_repaired_contents_are_pooled_between_hosts():
    parts = {"x": {"contains": "card"}, "y": {"contains": "card"}, "card": part(4, base_repair=9)}
    run = Run(fleet(parts, base(missions=ONCE, spares={"card": 1})))
    assert run.times("pack") == [12, 21]
    assert run.times("stock", "card") == [0, 21, 21]
