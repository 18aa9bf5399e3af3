"""Missions and the flying programme, worked by hand."""

import numpy as np
import pytest
from scipy import stats

from tests.simulator.fleet.helpers import (
    FALSE_ALARM,
    Run,
    assert_mean,
    base,
    daily,
    fleet,
    part,
    simulate,
    sorties,
)


def programme(days=14, fleet_keys=None, **mission):
    main = base(missions={"m": daily(**mission)})
    return fleet(main=main, days=days, **(fleet_keys or {}))


def days_flown(keys):
    return [int(time // 24) + 1 - keys.get("warm_up_days", 0) for time in Run(keys).times("launch")]


def test_missions_are_called_at_eight_and_land_after_their_hours():
    run = Run(fleet(days=3))
    assert run.times("launch") == [8, 32, 56]
    assert run.times("land") == [18, 42, 66]
    run.assert_measures({"mcr": 1, "mar": 0, "missions": 3, "flying_hours": 30})


def test_a_mission_with_no_platform_is_aborted_after_fifteen_minutes_and_not_flown_later():
    run = Run(fleet(main=base(2, per_day=3), days=2))
    assert run.detail("ground_aborts", "tokens") == [(8.25, 1), (32.25, 1)]
    assert run.times("land") == [18, 18, 42, 42]
    run.assert_measures({"mgar": 1 / 3, "maar": 0, "mcr": 1})


@pytest.mark.parametrize(("minutes", "launches"), [(59, [8]), (60, [8, 10]), (90, [8, 10])])
def test_a_platform_that_lands_inside_the_window_takes_the_mission(minutes, launches):
    missions = sorties((8, 2), (9, 1, {"window_minutes": minutes}))
    assert Run(fleet(main=base(missions=missions))).times("launch") == launches


def test_no_window_is_enough_for_a_platform_that_lands_as_the_mission_is_called():
    run = Run(programme(days=3, hours=24, window_minutes=0))
    assert run.times("launch") == [8, 32, 56]
    assert run["flying_hours"] == 64


def test_a_failure_ends_the_flight_at_once():
    run = Run(fleet({"a": part(14)}, days=3))
    assert run.times("air_aborts") == [36]
    assert run.times("ground_aborts") == [56.25]
    run.assert_measures({"flying_hours": 14, "mcr": 36 / 72, "maar": 1 / 3, "mar": 2 / 3})


def test_a_failure_at_the_very_end_of_a_flight_aborts_it():
    assert Run(fleet({"a": part(20)})).times("air_aborts") == [42]


def test_a_mission_of_several_platforms_takes_all_of_them_or_none():
    run = Run(fleet(main=base(3, missions={"pair": daily(2, platforms=2)}), days=1))
    assert run.times("flying") == [8, 8]
    run.assert_measures({"missions": 2, "mgar": 1 / 2, "flying_hours": 20})


@pytest.mark.parametrize(("life", "failures", "landings"), [(11, 1, [3, 18]), (9, 2, [3])])
def test_a_formation_is_aborted_once_and_its_other_platforms_fly_on(life, failures, landings):
    main = base(2, missions=sorties((0, 3), (8, 10, {"platforms": 2})))
    run = Run(fleet({"a": part(life)}, main))
    assert run.times("air_aborts") == [8 + life - 3]
    assert run.times("land") == landings
    assert run["failures"] == failures


@pytest.mark.parametrize(("order", "flown"), [("fifo", [0, 1, 2, 0]), ("lifo", [2, 2, 2, 2])])
def test_assignment_order(order, flown):
    run = Run(fleet(main=base(3, assignment_order=order), days=4))
    assert [event.token for event in run.events("land")] == flown


def test_random_assignment_favours_nobody_and_has_no_memory():
    flown = np.array([event.token for event in Run(fleet(main=base(3), days=900)).events("land")])
    pairs = np.bincount(3 * flown[::2] + flown[1::2], minlength=9)
    assert stats.chisquare(pairs).pvalue > FALSE_ALARM


@pytest.mark.parametrize(("priority", "chosen"), [(1, 1), (0, 0), (-1, 0)])
def test_the_higher_priority_gets_the_platform_and_then_the_first_called(priority, chosen):
    missions = {"routine": daily(), "other": daily(priority=priority)}
    run = Run(fleet(main=base(missions=missions), days=1))
    assert run.detail("flying", "mission.index") == [(8, chosen)]


def test_a_formation_that_cannot_be_made_up_does_not_hold_back_a_lesser_mission():
    missions = sorties((0, 20), (8, 1, {"platforms": 2, "priority": 5}), (8, 1), (8, 1))
    run = Run(fleet(main=base(2, missions=missions)))
    assert run.detail("flying", "mission.index") == [(0, 0), (8, 2)]


def test_no_missions_and_missions_of_no_length():
    Run(programme(per_day=0)).assert_measures({"missions": 0, "mar": 0, "mcr": 1, "car": 0})
    run = Run(programme(days=1, per_day=3, hours=0))
    assert run.times("land") == [8, 8, 8]


def test_day_one_is_a_monday_unless_it_has_a_date():
    assert days_flown(programme(weekdays=["Monday", "sat"])) == [1, 6, 8, 13]
    thursday = {"start_date": "2026-01-01"}
    assert days_flown(programme(14, thursday, weekdays=["mon", "sat"])) == [3, 5, 10, 12]


def test_a_warm_up_comes_before_day_one_and_keeps_the_weekdays():
    assert days_flown(programme(7, {"warm_up_days": 3}, weekdays=["mon", "sat"])) == [-1, 1, 6]
    assert days_flown(programme(7, {"warm_up_days": 3}, first_day=1, last_day=2)) == [1, 2]
    assert days_flown(programme(7, {"warm_up_days": 2}, last_day=1)) == [-1, 0, 1]


def test_a_surge_includes_its_first_and_last_days():
    assert days_flown(programme(first_day=3, last_day=5)) == [3, 4, 5]
    dated = {"start_date": "2024-02-26"}
    assert days_flown(programme(9, dated, first_day="2024-02-28", last_day="2024-03-01")) == [
        3,
        4,
        5,
    ]
    assert days_flown(programme(9, dated, first_day="2024-01-01", last_day="2024-02-26")) == [1]
    assert days_flown(programme(9, dated, last_day="2024-02-25")) == []


def test_random_arrivals_are_a_poisson_process_on_the_flying_days():
    keys = programme(days=700, per_day=2.5, hours=0, arrivals="random", weekdays=["tue", "wed"])
    calls = np.array(Run(keys).times("call"))
    week, hour = np.divmod(calls - 24, 168)
    assert hour.max() < 48
    gaps = np.diff(48 * week + hour)
    assert stats.kstest(gaps, "expon", args=(0, 24 / 2.5)).pvalue > FALSE_ALARM
    counts = simulate(keys | {"days": 14}, 4000)["missions"]
    assert_mean(counts, 10)
    assert_mean((counts - 10) ** 2, 10, within=0.12)


def test_random_arrivals_are_lost_as_erlang_says():
    mission = daily(12, "uniform(1, 7)", arrivals="random", window_minutes=0)
    lost = simulate(fleet(main=base(3, missions={"m": mission}), days=1000), 30)["mgar"]
    assert_mean(lost, stats.poisson.pmf(3, 2) / stats.poisson.cdf(3, 2), bias=2 / 12_000)
