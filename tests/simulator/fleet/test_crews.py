"""Crews, shifts and wages, worked by hand."""

import pytest

from tests.simulator.fleet.helpers import Run, base, fleet, part, sorties

POST_FLIGHT = {"post": {"hours": 3, "every_missions": 1}}


def three_landings(crew=1, days=1, **keys):
    """Three platforms land at 10 and each needs a 3-hour inspection."""
    checks = {"post": POST_FLIGHT["post"] | {"crew": crew}}
    return fleet(main=base(3, per_day=3, hours=2, inspections=checks, **keys), days=days)


@pytest.mark.parametrize(
    ("line", "crew", "starts"),
    [
        (None, 5, [10, 10, 10]),
        (1, 1, [10, 13, 16]),
        (2, 1, [10, 10, 13]),
        (3, 2, [10, 13, 16]),
        (4, 2, [10, 10, 13]),
    ],
)
def test_jobs_queue_for_enough_people(line, crew, starts):
    assert Run(three_landings(crew, crews={"line": line})).times("inspecting") == starts


def test_utilisation_queueing_time_and_wages():
    keys = three_landings(2, crews={"line": 3, "shop": 1})
    costs = {
        "line_wage_hour": 10,
        "shop_wage_hour": 100,
        "depot_wage_hour": 1,
        "inspection_hour": 5,
    }
    run = Run(keys | {"costs": costs, "depots": {"central": {"crews": 2}}})
    run.assert_measures(
        {
            "bases.main.crews.line.utilisation": 18 / 72,
            "bases.main.crews.line.wait": (0 + 3 + 6) / 3,
            "bases.main.crews.shop.utilisation": 0,
            "depots.central.crews.wait": 0,
            "down.inspection": (3 + 6 + 9) / 72,
            "cost.labour": 18 * 5,
            "bases.main.cost.wages": 720 + 2400,
            "cost.wages": 720 + 2400 + 48,
        }
    )


def test_an_unlimited_crew_has_no_wages_and_no_measures():
    run = Run(three_landings() | {"costs": {"line_wage_hour": 10}})
    assert run["cost"] == 0
    assert not [name for name in run.measures if "crews" in name]


@pytest.mark.parametrize(
    ("order", "removals", "installs"),
    [(["remove", "install"], [12, 13], [14, 16]), (["install"], [12, 15], [13, 16])],
)
def test_task_order(order, removals, installs):
    main = base(2, per_day=2, spares=2, crews={"line": 1}, task_order=order)
    run = Run(fleet({"a": part(4, remove=1, install=2)}, main, days=1))
    assert (run.times("removing"), run.times("installing")) == (removals, installs)


def test_a_job_that_fits_goes_ahead_of_one_that_needs_more_people():
    parts = {
        "a": part(4, remove=3),
        "b": part(4, remove=1, crew={"remove": 2}),
        "c": part(4, remove=1),
    }
    run = Run(fleet(parts, base(crews={"line": 2}), days=1))
    assert run.detail("removing", "kind.index") == [(12, 0), (12, 2), (15, 1)]


@pytest.mark.parametrize("site", ["shop", "depot"])
@pytest.mark.parametrize(("awaited_first", "restored"), [(False, 27), (True, 17)])
def test_the_part_that_is_waited_for_can_go_first(site, awaited_first, restored):
    here = {"base_repair": 5, "base_repair_probability": int(site == "shop")}
    parts = {name: part(4, remove=n / 10, **here) for n, name in enumerate("abc")}
    workshop = {"spares": {"a": 1, "b": 1}, "awaited_first": awaited_first}
    if site == "shop":
        keys = fleet(parts, base(missions=sorties((8, 9)), crews={"shop": 1}, **workshop))
    else:
        keys = fleet(parts, base(missions=sorties((8, 9))), depots={"d": {"crews": 1, **workshop}})
    # Nobody is on duty until all three are on the bench.
    where = keys["bases"]["main"] if site == "shop" else keys["depots"]["d"]
    where["shifts"] = {"day": {"start": "13:00", "hours": 23, "crews": where.pop("crews")}}
    keys["bases"]["main"]["to_shop"] = 0.5
    back = 0.5 if site == "shop" else 0
    assert Run(keys).times("sign_off") == [restored + 1 + back]


def test_a_shop_crew_opens_repairs_and_closes_with_each_tasks_people():
    crew = {"remove": 1, "install": 2, "repair": 3}
    parts = {
        "box": {"contains": "card"},
        "card": part(4, remove=1, install=2, base_repair=4, crew=crew),
    }
    keys = fleet(parts, base(crews={"shop": 3}), days=1, costs={"swap_hour": 1, "repair_hour": 100})
    run = Run(keys)
    assert run.times("sign_off") == [19]
    run.assert_measures({"bases.main.crews.shop.utilisation": 17 / 72, "cost.labour": 5 + 1200})


def shift(start, hours, line=1, **keys):
    return {"start": start, "hours": hours, "crews": {"line": line}, **keys}


def test_work_waits_for_a_shift_and_a_job_once_begun_is_finished_on_overtime():
    keys = three_landings(
        days=2, missions=sorties(*[(8, 2)] * 3), shifts={"day": shift("11:00", 4)}
    )
    run = Run(keys | {"costs": {"line_wage_hour": 1}})
    assert run.times("inspecting") == [11, 14, 35]
    run.assert_measures({"cost.wages": 6 + 4, "bases.main.crews.line.utilisation": 9 / 10})


def test_no_job_starts_as_its_shift_ends():
    run = Run(three_landings(days=2, shifts={"day": shift("08:00", 2, line=3)}))
    assert run.times("inspecting") == [32, 32, 32]


def test_shifts_add_to_the_round_the_clock_crew_and_to_each_other():
    shifts = {"early": shift("06:00", 8), "late": shift("11:00", 8)}
    run = Run(three_landings(crews={"line": 1}, shifts=shifts) | {"costs": {"line_wage_hour": 1}})
    assert run.times("inspecting") == [10, 10, 11]
    assert run["cost.wages"] == 24 + 8 + 8


def test_the_next_shift_takes_over_a_job_in_hand():
    shifts = {"early": shift("03:00", 8), "late": shift("11:00", 8)}
    assert Run(three_landings(shifts=shifts)).times("inspecting") == [10, 13, 16]


@pytest.mark.parametrize(
    ("dates", "start"),
    [({}, 166), ({"start_date": "2026-01-03"}, 46), ({"warm_up_days": 1}, 22)],
)
def test_a_shift_keeps_to_its_weekdays(dates, start):
    keys = three_landings(days=7, shifts={"night": shift("22:00", 8, weekdays="sun")})
    assert Run(keys | dates).times("inspecting")[0] == start


def test_sundays_night_shift_is_still_on_duty_on_the_first_monday_morning():
    keys = three_landings(shifts={"night": shift("22:00", 13, weekdays="sun")})
    assert Run(keys).times("inspecting") == [10]


def test_a_shop_with_nobody_is_fine_if_nothing_is_repaired_there():
    parts = {
        "box": {"contains": "card", "base_repair_probability": 0},
        "card": part(4, base_repair=2),
    }
    assert Run(fleet(parts, base(crews={"shop": 0}), days=1)).times("sign_off") == [14]
