"""Fault trees, partial capability, standby and stress, worked by hand."""

import pytest

from tests.simulator.fleet.helpers import AGES, Run, always_flying, base, daily, fleet, part

ABC = {"a": part(2), "b": part(3), "c": part(5)}


def grounded(parts, down_when=None, **keys):
    """The hour at which a platform that flies from hour 0 first goes down, if it does."""
    run = Run(fleet(parts, always_flying(1), down_when=down_when, **keys))
    return next(iter(run.times("air_aborts")), None)


@pytest.mark.parametrize(
    ("down_when", "hour"),
    [
        (None, 2),
        ("c", 5),
        ("b or c", 3),
        ("a and c", 5),
        ("b or a and c", 3),
        ("(b or a) AND c", 5),
        ("atleast(2, a, b, c)", 3),
        ("atleast(2, a and b, c, a and c)", 5),
        ("both or c", 3),
        ({"electrics": "c", "hydraulics": "both"}, 3),
    ],
)
def test_down_when(down_when, hour):
    assert grounded(ABC, down_when, events={"both": "a and b"}) == hour


def test_a_name_with_spaces_is_quoted():
    assert grounded({"fuel pump": part(3), "b": part(2)}, "'fuel pump' and b") == 3


def test_a_mode_can_be_named_alone():
    parts = {"a": part(9, modes={"leak": {"life": 4}, "crack": {"life": 6}})}
    assert grounded(parts, "a.leak") == 4
    assert grounded(parts, "a.crack") is None


def test_atleast_counts_the_units_of_a_part():
    parts = {"a": part(2, quantity=3, needed=1, standby="cold")}
    assert [grounded(parts, f"atleast({n}, a)") for n in (1, 2, 3)] == [2, 4, 6]
    assert grounded(parts, "a") == grounded(parts) == 6


def test_a_failure_that_does_not_ground_is_deferred_to_the_next_inspection():
    main = base(spares=1, inspections={"check": {"hours": 1, "every_missions": 3}})
    run = Run(fleet({"a": part(2), "b": part()}, main, days=3, down_when="b"))
    assert (run.times("broken"), run.times("removing")) == ([10], [67])
    run.assert_measures({"maar": 0, "failures": 0, "pmcr": 0})


def test_or_to_the_next_failure_that_does():
    run = Run(fleet({"a": part(2), "b": part(15)}, base(spares=1), days=2, down_when="b"))
    assert run.times("removing") == [37, 37]


def test_restoration_clears_the_fault_tree():
    run = Run(fleet({"a": part(2), "b": part(5)}, base(spares=5), days=2, down_when="a and b"))
    assert run.times("air_aborts") == [13, 37]


def with_radar(platforms=1, days=3, life=4, patrol=None, ferry=None, **keys):
    """Patrols at 08:00 need the radar; ferry flights at 20:00 do not."""
    missions = {
        "patrol": daily(needs="radar") | (patrol or {}),
        "ferry": daily(hours=2, start="20:00") | (ferry or {}),
    }
    parts = {"radar": part(life, install=1), "engine": part()}
    main = base(platforms, missions=missions, spares=9, **keys)
    return fleet(parts, main, days=days, down_when="engine")


def test_a_partly_capable_platform_flies_only_what_it_is_fit_for():
    run = Run(with_radar())
    assert run.times("air_aborts") == [12]
    assert run.times("ground_aborts") == [32.25, 56.25]
    assert run.times("land") == [22, 46, 70]
    run.assert_measures({"mcr": 1, "fmcr": 12 / 72, "pmcr": 60 / 72, "bases.main.pmcr": 60 / 72})


def test_a_failure_that_the_mission_can_do_without_does_not_end_it():
    run = Run(with_radar(days=1, life=11))
    assert run.times("land") == [18, 22]
    run.assert_measures({"maar": 0, "pmcr": 3 / 24})


def test_an_inspection_makes_it_fully_capable_again():
    run = Run(with_radar(days=1, inspections={"check": {"hours": 0.5, "every_missions": 1}}))
    assert run.times("idle") == [0, 23.5]
    run.assert_measures({"pmcr": 10 / 24, "mcr": 22.5 / 24, "fmcr": 12.5 / 24})


def test_fully_capable_platforms_are_assigned_first():
    run = Run(with_radar(2, days=1, assignment_order="lifo"))
    assert run.tokens("idle_partly") == [(12, 1)]
    assert run.tokens("land") == [(22, 0)]


@pytest.mark.parametrize(("order", "flown"), [("fifo", [0, 1, 0]), ("lifo", [0, 0, 0])])
def test_partly_capable_platforms_keep_to_the_assignment_order(order, flown):
    # Under fifo platform 0 takes off and fails first; under lifo, last.
    run = Run(with_radar(2, patrol={"per_day": 2}, assignment_order=order))
    assert [event.token for event in run.events("land")] == flown


def test_a_platform_that_can_fly_nothing_is_grounded():
    for ferry in ({"needs": "radar"}, {"per_day": 0}):
        run = Run(with_radar(days=1, ferry=ferry))
        assert run.times("sign_off") == [13]
        assert run["pmcr"] == 0


@pytest.mark.parametrize(
    ("season", "mended"), [({"last_day": 2}, 49), ({"first_day": 3}, 13), ({"last_day": 1}, 25)]
)
def test_it_is_mended_when_the_missions_that_it_can_fly_are_out_of_season(season, mended):
    assert Run(with_radar(ferry=season)).times("sign_off")[0] == mended


def test_one_season_may_run_into_the_next():
    keys = with_radar(days=5, ferry={"first_day": 2, "last_day": 3})
    keys["bases"]["main"]["missions"]["move"] = daily(hours=1, start="22:00", last_day=1)
    assert Run(keys).times("sign_off")[0] == 73


def test_a_partly_capable_platform_is_not_made_a_bird():
    keys = with_radar(2, cannibalisation="birds", birds=1, bird_life_days=1, bird_order="fifo")
    assert Run(keys).tokens("birds") == [(0, 0), (24, 0), (48, 0)]


def pair(standby, **keys):
    return {"a": part(10, quantity=2, needed=1, standby=standby, **keys)}


@pytest.mark.parametrize(
    ("parts", "hour"),
    [
        (pair("active"), 10),
        (pair("hot"), 10),
        (pair("cold"), 20),
        # Ten hours use a quarter of a standby life of 40, which leaves 7.5 of 10.
        (pair("warm", standby_life=40), 17.5),
        (pair("warm", standby_life=5), 10),
        (pair("cold", switch_failure_probability=1), 10),
        ({"a": part(10, quantity=4, needed=2, standby="cold")}, 20),
        ({"a": part(10, quantity=3, needed=2, standby="cold")}, 10),
    ],
)
def test_standby(parts, hour):
    assert grounded(parts) == hour


@pytest.mark.parametrize(("sensor", "hour"), [(9, 10), (11, 20)])
def test_a_failed_sensor_switches_nothing_in(sensor, hour):
    assert grounded(pair("cold", switch_sensor="eye") | {"eye": part(sensor)}, "a") == hour


def test_a_standby_unit_that_was_not_switched_in_stays_on_and_stands_by_again():
    parts = pair("cold", switch_failure_probability=1, base_repair=1)
    run = Run(fleet(parts, always_flying(1), days=1))
    assert run.times("removing") == [10, 21]


def test_after_restoration_the_unit_that_stood_in_stands_by_with_the_age_it_has():
    main = base(hours=14, spares=9, inspections={"post": {"hours": 0, "every_missions": 1}})
    run = Run(fleet(pair("cold"), main, days=3))
    # The second unit flies 4 hours a day, and fails 2 hours into its third turn.
    assert run.times("broken") == [18, 42, 66, 68]
    assert run.times("air_aborts") == [68]


def cooled(stressed_life, life=100, fan=20):
    cpu = part(life, stressed_when="fan", stressed_life=stressed_life)
    return {"cpu": cpu, "fan": part(fan)}


def test_stress_shortens_the_remaining_life_in_proportion():
    assert grounded(cooled(25), "cpu") == 20 + 80 / 4
    assert grounded(cooled(0), "cpu") == 20
    assert grounded(cooled(25, fan=AGES), "cpu") == 100


def test_when_the_stress_ends_what_is_left_is_converted_back():
    main = always_flying(1, spares={"fan": 1}) | {"missions": {"m": daily(hours=24, start="00:00")}}
    main["inspections"] = {"once": {"hours": 0, "every_days": 1}}
    keys = fleet(cooled(25, life=50, fan=20), main, down_when="cpu")
    # 30 hours become 15; 4 are flown and 11 become 22; 20 are flown and 2 become 1.
    assert Run(keys).times("broken", "cpu") == [45]


def test_a_new_part_is_not_harmed_by_a_stress_that_is_mended_with_it():
    run = Run(fleet(cooled(0), always_flying(1, spares=9), days=2, down_when="cpu"))
    assert run.times("broken", "cpu") == [20, 40]


def test_nor_is_a_part_that_never_flies_under_the_stress():
    run = Run(fleet(cooled(0, life=50), always_flying(1, spares=9), days=3))
    assert run.times("broken", "cpu") == [50]


def test_stress_never_lengthens_a_life_that_is_nearly_over():
    # No whole life is as short as the 10 hours or so that are left, so they are halved.
    parts = cooled("uniform(50, 50.001)", life="uniform(100, 100.002)", fan=90)
    assert grounded(parts, "cpu") == pytest.approx(95, abs=0.002)
