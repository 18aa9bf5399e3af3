"""How parts age, wear, fail and are renewed, worked by hand."""

import pytest

from tests.simulator.fleet.helpers import Run, always_flying, base, daily, fleet, part


def failures(a, days=2, **keys):
    """When a part that flies round the clock fails, if it is mended at once."""
    parts = {"a": {"base_repair": 0, **a}}
    return Run(fleet(parts, always_flying(1, calls=20), days=days, **keys)).times("broken")


def test_parts_age_only_in_flight():
    assert Run(fleet({"a": part(25)})).times("broken") == [61]


def test_a_parts_age_survives_other_parts_repairs():
    run = Run(fleet({"a": part(6, base_repair=3), "b": part(20)}))
    assert run.times("broken", "a") == [14, 38, 62]
    assert run.times("broken", "b") == [82]


def test_a_spare_does_not_age_on_the_shelf():
    assert Run(fleet({"a": part(14)}, base(spares=1))).times("broken") == [36, 84]


def test_wear_states_follow_one_another():
    assert failures({"life": 10, "worn_life": [5, 3, 2]}) == [20, 40]


@pytest.mark.parametrize(("state", "removed"), [(1, 18), (2, 42), (3, 66)])
def test_an_inspection_replaces_from_the_chosen_state_of_wear(state, removed):
    parts = {"a": part(5, worn_life=[10, 10, 10], replace_at_wear=state)}
    run = Run(fleet(parts, base(inspections={"post": {"hours": 0, "every_missions": 1}})))
    assert run.times("removing") == [removed]
    assert run["failures"] == 0


def test_the_first_mode_to_come_decides_the_repair():
    modes = {"leak": {"life": 4, "base_repair": 2}, "crack": {"life": 6, "base_repair": 50}}
    run = Run(fleet({"a": part(9, modes=modes)}, days=2))
    assert (run.times("broken"), run.times("repair")) == ([12, 36], [14, 38])


def test_a_mode_may_go_to_the_depot_or_be_scrapped_while_the_part_is_not():
    def route(**mode):
        a = part(9, modes={"leak": {"life": 4, **mode}}, base_repair=1, depot_repair=3, lead_time=7)
        return Run(fleet({"a": a}, base(to_depot=1), days=1)).times("install")

    assert route() == [13]
    assert route(base_repair_probability=0) == [17]
    assert route(base_repair_probability=0, base_repair=2) == [16]
    assert route(scrap_probability=1) == [20]


def test_a_part_past_its_life_limit_is_replaced_on_landing():
    run = Run(fleet({"a": part(life_limit=15, base_repair=2)}))
    assert run.times("removing") == [42, 90]
    run.assert_measures({"maar": 0, "failures": 0, "down.waiting": 4 / 120})


def test_a_limit_that_falls_on_a_landing_is_never_overflown():
    run = Run(fleet({"a": part(life_limit=3.3, base_repair=0)}, base(hours=1.1), days=300))
    assert run.times("removing") == [round(57.1 + 72 * n, 6) for n in range(100)]


def test_a_part_past_its_limit_can_still_fail_before_it_lands():
    run = Run(fleet({"a": part(8, life_limit=5)}))
    assert run.times("air_aborts") == [16]


def test_repair_quality_sets_the_age_that_a_part_comes_back_with():
    assert failures({"life": 16, "repair_quality": "perfect"}) == [16, 32]
    assert failures({"life": 16, "repair_quality": 0.75}) == [16, 28, 40]
    assert failures({"life": 47, "repair_quality": "minimal"})[:3] == [47, 47, 47]


def test_an_overhaul_at_the_life_limit_makes_a_part_new_whatever_its_repairs_do():
    a = part(25, life_limit=20, repair_quality="minimal", base_repair=0)
    run = Run(fleet({"a": a}))
    assert (run.times("removing"), run["failures"]) == ([42, 90], 0)


def test_a_bought_part_is_new_whatever_its_repairs_do():
    a = {"life": 16, "repair_quality": "minimal", "scrap_probability": 1, "lead_time": 0}
    assert failures(a) == [16, 32]


@pytest.mark.parametrize(
    ("a", "flown", "first"),
    [
        ({"life": 30}, 0, 30),
        ({"life": 30}, 20, 10),
        ({"life": 30}, 70, 20),
        ({"life": 30}, 60, 30),
        ({"life": 10, "worn_life": 20}, 15, 15),
        ({"life": 30, "repair_quality": 0.5}, 35, 10),
    ],
)
def test_an_aged_fleet_starts_part_way_through_its_lives(a, flown, first):
    assert failures(a, flown_before=flown)[0] == first


def test_an_aged_fleet_has_new_spares_and_has_kept_its_life_limits():
    keys = fleet({"a": part(life_limit=30)}, base(spares=1), flown_before=80)
    assert Run(keys).times("removing") == [18, 90]


@pytest.mark.parametrize(
    ("interval", "worn"),
    [
        ({}, [0, 0]),
        # Platform 0 was inspected at 5 and 25 of its 35 hours, and platform 1 at 15 and 35.
        ({"every_flying_hours": 20}, [2, 26]),
        ({"every_missions": 2}, [2, 26]),
        ({"every_days": 2}, [2, 26]),
    ],
)
def test_an_aged_fleet_has_had_its_worn_parts_replaced_at_inspections(interval, worn):
    main = base(2, missions={"m": daily(2, start="00:00")})
    main["inspections"] = {"check": {"hours": 0, **interval}}
    run = Run(fleet({"a": part(12, worn_life=99)}, main, flown_before=35))
    assert run.times("worn_slots") == worn


def test_more_parts_than_a_word_has_bits():
    parts = {f"p{n}": part(1000 - n) for n in range(200)}
    run = Run(fleet(parts, always_flying(1), days=40))
    assert run.detail("broken", "kind.index") == [(801, 199)]
