"""Inspections, nested checks and opportunistic maintenance, worked by hand."""

import pytest

from tests.simulator.fleet.helpers import Run, base, fleet, part


def inspected(parts=None, days=7, main=None, **checks):
    return fleet(parts, base(inspections=checks, **(main or {})), days=days)


def begun(run):
    """(Hour, name) of each inspection, told apart by how long it takes."""
    checks = run.model.fleet.bases["main"].inspections
    names = {check.hours.mean: name for name, check in checks.items()}
    spans = zip(run.times("inspecting"), run.times("inspect"), strict=True)
    return [(start, names[end - start]) for start, end in spans]


@pytest.mark.parametrize(
    ("interval", "starts"),
    [
        ({"every_missions": 3}, [66, 138]),
        ({"every_flying_hours": 20}, [42, 90, 138]),
        ({"every_flying_hours": 21}, [66, 138]),
        ({"every_days": 2}, [48, 98, 148]),
        ({"every_days": 1.5}, [42, 80, 118, 162]),
        ({"every_missions": 3, "every_flying_hours": 15}, [42, 90, 138]),
        ({"every_missions": 2, "every_days": 2.25}, [42, 90, 138]),
        ({}, []),
    ],
)
def test_an_inspection_comes_at_its_first_interval_but_never_in_flight(interval, starts):
    run = Run(inspected(check={"hours": 2, **interval}))
    assert run.times("inspecting") == starts
    assert run["down.inspection"] == pytest.approx(2 * len(starts) / 168)


def test_flying_hours_that_do_not_add_up_exactly_still_fall_due_on_time():
    run = Run(inspected(days=30, main={"hours": 0.1}, check={"hours": 1, "every_flying_hours": 1}))
    assert run.times("inspecting") == [224.1, 464.1, 704.1]


def test_a_worn_part_flies_on_until_an_inspection_finds_it():
    parts = {"a": part(5, worn_life=99, remove=1, install=2)}
    run = Run(inspected(parts, 3, {"spares": 1}, check={"hours": 2, "every_missions": 2}))
    assert run.times("worn_slots") == [13, 61]
    assert (run.times("removing"), run.times("sign_off")) == ([44], [47])
    run.assert_measures({"maar": 0, "down.inspection": 2 / 72, "down.restoration": 3 / 72})


def failing(opportunistic):
    """The part a fails at hour 37, in the second flight. By then b is worn."""
    parts = {"a": part(15, install=1), "b": part(12, worn_life=99, install=1)}
    main = {"spares": {"a": 9, "b": 9}, "opportunistic": opportunistic}
    return inspected(parts, 4, main, check={"hours": 2, "every_missions": 2})


def test_opportunistic_maintenance_inspects_takes_worn_parts_and_restarts_the_count():
    run = Run(failing(True))
    assert run.times("inspecting") == [37, 85]
    assert run.times("removing", "a") == run.times("removing", "b") == [39, 87]


def test_otherwise_only_failed_parts_go_and_the_aborted_mission_is_not_counted():
    run = Run(failing(False))
    assert run.times("inspecting") == [66]
    assert run.times("removing", "a") == [37, 85]
    assert run.times("removing", "b") == [68]


def test_the_opportunistic_inspection_is_the_one_with_no_interval_or_else_the_lightest():
    parts, main = {"a": part(4, base_repair=0)}, {"opportunistic": True}
    heavy = {"hours": 5, "every_missions": 50, "includes": "light"}
    light = {"hours": 1, "every_missions": 10}
    assert begun(Run(inspected(parts, 1, main, heavy=heavy, light=light))) == [(12, "light")]
    run = Run(inspected(parts, 1, main, heavy=heavy, light=light, look={"hours": 3}))
    assert begun(run) == [(12, "look")]


def test_a_heavier_check_does_the_lighter_ones_and_restarts_their_counts():
    checks = {
        "A": {"hours": 1, "every_missions": 2},
        "B": {"hours": 2, "every_missions": 5, "includes": "A"},
        "C": {"hours": 3, "every_flying_hours": 90, "includes": "B"},
        "D": {"hours": 4, "every_missions": 15, "includes": "C"},
    }
    run = Run(inspected(days=20, **checks))
    by_day = {int(hour // 24) + 1: name for hour, name in begun(run)}
    assert len(by_day) == len(begun(run))
    expected = {2: "A", 4: "A", 5: "B", 7: "A", 9: "C", 11: "A", 13: "A", 14: "B", 15: "D"}
    assert by_day == expected | {17: "A", 19: "A", 20: "B"}


def test_checks_that_do_not_include_each_other_are_done_in_turn():
    run = Run(
        inspected(days=2, A={"hours": 1, "every_missions": 2}, B={"hours": 2, "every_missions": 2})
    )
    assert begun(run) == [(42, "A"), (43, "B")]


def test_a_heavier_check_moves_a_lighter_ones_date():
    light, heavy = {"hours": 1, "every_days": 2}, {"hours": 2, "every_days": 3, "includes": "A"}
    run = Run(inspected(days=6, main={"per_day": 0}, A=light, B=heavy))
    assert begun(run) == [(48, "A"), (72, "B"), (122, "A")]


def test_a_date_that_comes_while_a_platform_is_down_waits_for_its_restoration():
    run = Run(inspected({"a": part(4, base_repair=40)}, 3, check={"hours": 1, "every_days": 1}))
    assert run.times("inspecting") == [52]


@pytest.mark.parametrize(
    ("staggered", "flown", "first"),
    [
        (False, None, [96, 96, 96, 96]),
        (True, None, [24, 48, 72, 96]),
        (False, 500, [24, 48, 72, 96]),
        (False, 0, [96, 96, 96, 96]),
    ],
)
def test_staggered_platforms_and_an_aged_fleet_fall_due_in_turn(staggered, flown, first):
    check = {"hours": 1, "every_days": 4, "staggered": staggered}
    keys = inspected(days=5, main={"platforms": 4, "per_day": 0}, check=check)
    assert Run(keys | {"flown_before": flown}).times("inspecting") == first
