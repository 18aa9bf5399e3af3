"""Restoration, cannibalisation and birds, worked by hand."""

from collections import Counter

import pytest
from scipy import stats

from tests.simulator.fleet.helpers import FALSE_ALARM, Run, base, fleet, model, part, sorties


def test_a_spare_goes_on_once_the_hole_is_clear():
    run = Run(fleet({"a": part(4, remove=2, install=3)}, base(spares=1), days=1))
    assert (run.times("remove"), run.times("install")) == ([14], [17])
    run.assert_measures({"down.restoration": 5 / 24, "down.waiting": 0, "backorders": 0})


def test_with_no_spare_the_part_comes_off_at_once_and_the_platform_waits_for_it():
    parts = {"a": part(4, remove=2, install=3, base_repair=6)}
    run = Run(fleet(parts, base(spares=0, to_shop=0.5), days=1))
    assert run.times("reach_shop") == [14.5]
    assert run.times("repair") == [20.5]
    assert run.times("restoring") == [21]
    run.assert_measures({"down.waiting": 9 / 24, "down.restoration": 3 / 24})


def test_zero_times_restore_a_platform_in_the_instant_that_it_fails():
    run = Run(fleet({"a": part(4, base_repair=0)}, days=2))
    assert run.times("sign_off") == [12, 36]
    run.assert_measures({"mcr": 1, "maar": 1, "mttr": 0})


def test_a_life_of_zero_aborts_every_mission_as_it_starts():
    run = Run(fleet({"a": part(0, base_repair=0)}, days=2))
    assert run.times("air_aborts") == [8, 32]


def test_holes_are_filled_in_parallel():
    parts = {"a": part(4, remove=1, install=5), "b": part(4, remove=3, install=1)}
    run = Run(fleet(parts, base(spares=1), days=1))
    assert run.detail("install", "kind.index") == [(16, 1), (18, 0)]
    assert run.times("sign_off") == [18]


def test_nothing_is_installed_until_every_hole_can_be_filled():
    parts = {"a": part(4, install=1), "b": part(4, install=2, base_repair=5)}
    run = Run(fleet(parts, base(spares={"a": 1}), days=1))
    assert run.detail("install", "kind.index") == [(18, 0), (19, 1)]


def test_two_holes_of_one_type_need_two_parts():
    run = Run(fleet({"a": part(4, quantity=2, base_repair=5)}, base(spares=1), days=1))
    assert run.times("install") == [17, 17]


def queue_of_three(order):
    """Platforms 0, 1 and 2 fail at 2, 3 and 4; their parts are back at 12, 13 and 14."""
    missions = sorties((0, 9), (1, 9), (2, 9))
    main = base(3, missions=missions, assignment_order="fifo", restoration_order=order)
    return fleet({"a": part(2, base_repair=10)}, main, days=1)


@pytest.mark.parametrize(("order", "served"), [("fifo", [0, 1, 2]), ("lifo", [2, 1, 0])])
def test_restoration_order(order, served):
    run = Run(queue_of_three(order))
    assert run.tokens("sign_off") == list(zip([12, 13, 14], served, strict=True))


def assert_evenly_chosen(keys, name, choices):
    """The first event of this name concerns each of these platforms equally often."""
    made = model(keys)
    firsts = (next(e for e in made.trace(1, r) if e.name == name) for r in range(150))
    chosen = Counter(event.details.get("platform.index", event.token) for event in firsts)
    assert sorted(chosen) == choices
    assert stats.chisquare(list(chosen.values())).pvalue > FALSE_ALARM


def test_random_restoration_favours_nobody():
    assert_evenly_chosen(queue_of_three("random"), "sign_off", [0, 1, 2])


def test_a_platform_that_cannot_be_completed_is_passed_over():
    # Platform 0 has flown for 3 hours and lost b. Platform 1 loses a later, with 2 hours flown.
    parts = {"a": part(2, worn_life=9, base_repair=10), "b": part(3)}
    missions = sorties((0, 9), (5, 2.5))
    checks = {"post": {"hours": 0, "every_missions": 1}}
    main = base(2, missions=missions, inspections=checks, opportunistic=True)
    run = Run(fleet(parts, main | {"assignment_order": "fifo", "restoration_order": "fifo"}))
    assert run.tokens("waiting_for_parts") == [(3, 0), (7.5, 1)]
    assert run.tokens("sign_off") == [(13, 1)]


def test_a_worn_part_is_not_taken_but_a_newcomer_that_must_wait_is_robbed():
    # Platform 0 loses b at hour 4, with its a worn. Platform 1's a is found worn at 11.
    parts = {"a": part(2, worn_life=99, install=1), "b": part(4, remove=2, install=1)}
    checks = {"post": {"hours": 0, "every_missions": 1}}
    main = base(2, missions=sorties((0, 9), (8, 3)), inspections=checks, assignment_order="fifo")
    run = Run(fleet(parts, main | {"cannibalisation": "unrestricted"}, days=1))
    assert run.tokens("waiting_for_parts") == [(4, 0), (11, 1)]
    assert run.detail("cannibalising", "kind.index") == [(11, 1)]
    assert run.tokens("sign_off") == [(14, 0)]


def two_failures(policy="unrestricted", later=(), **keys):
    """Platform 1 is down for b from hour 14, with 2 hours on its a. Platform 0 loses a at 28."""
    parts = {"a": part(8, remove=2, install=1), "b": part(10)}
    # Platform 1 flies first: its own a fails at hour 8, and it takes the only spare.
    missions = sorties((0, 9), (12, 9), (20, 9), *later)
    main = base(2, missions=missions, cannibalisation=policy, assignment_order="lifo")
    return fleet(parts, main | {"spares": {"a": 1}} | keys)


def test_unrestricted_cannibalisation_robs_a_waiting_platform():
    run = Run(two_failures())
    assert run.tokens("waiting_for_parts") == [(14, 1)]
    # The two removals overlap, so the newcomer is down for 2 + 1 hours.
    assert run.detail("cannibalising", "platform.index") == [(28, 1)]
    assert run.tokens("sign_off") == [(11, 1), (31, 0)]
    assert run.detail("holes", "platform.index", "a") == [(8, 1), (28, 0), (28, 1)]
    run.assert_measures({"cannibalisations": 1, "car": 100 / 3})


def test_without_cannibalisation_both_platforms_wait():
    run = Run(two_failures("none"))
    assert run.tokens("waiting_for_parts") == [(14, 1), (28, 0)]
    assert run["cannibalisations"] == 0


def test_stock_comes_before_a_donor():
    run = Run(two_failures(spares={"a": 2}))
    assert run.tokens("sign_off") == [(11, 1), (31, 0)]
    assert run["cannibalisations"] == 0


def test_a_cannibalised_part_keeps_its_age():
    # It flew 2 of its 8 hours on its donor. The new owner flies 2 more, loses b, and then 4.
    keys = two_failures(later=[(40, 9), (50, 9)])
    keys["parts"]["b"] = part(10, base_repair=30)
    keys["bases"]["main"]["restoration_order"] = "lifo"
    run = Run(keys)
    assert run.times("broken", "b") == [14, 42]
    assert run.times("broken", "a") == [8, 28, 54]


def test_the_newcomer_is_looked_at_first_and_is_not_itself_robbed():
    run = Run(two_failures(restoration_order="fifo"))
    assert run.detail("cannibalising", "kind.index") == [(28, 0)]
    assert run.tokens("restoring") == [(8, 1), (28, 0)]


def birds(count=1, platforms=3, life=4, missions=None, days=5, a=None, **keys):
    main = base(platforms, cannibalisation="birds", birds=count, bird_life_days=2)
    main |= {"missions": missions or sorties((8, 10)), "bird_order": "fifo"}
    main |= {"assignment_order": "fifo", **keys}
    return fleet({"a": part(life, remove=2, install=1) | (a or {})}, main, days=days)


def test_a_bird_gives_its_part_and_is_later_recovered_from_the_next_bird():
    run = Run(birds(days=3))
    assert run.detail("cannibalising", "platform.index") == [(12, 0), (48, 2)]
    assert run.tokens("birds") == [(0, 0), (48, 2)]
    assert run.tokens("waiting_for_parts") == [(48, 0)]
    assert run.tokens("sign_off") == [(15, 1), (51, 0)]
    run.assert_measures({"down.bird": 1 / 3, "down.restoration": 6 / 216, "backorders": 60 / 72})


def test_a_birds_hole_stays_open_though_the_part_is_in_stock():
    run = Run(birds(days=3, a={"base_repair": 10}))
    assert run.times("stock") == [24]
    assert run.tokens("sign_off") == [(15, 1), (49, 0)]
    assert run["cannibalisations"] == 1


def test_with_no_birds_nobody_is_robbed():
    keys = two_failures("birds", birds=0)
    assert Run(keys).measures == Run(two_failures("none")).measures


def test_birds_are_kept_only_under_their_policy():
    assert Run(birds(2, cannibalisation="unrestricted"))["down.bird"] == 0


def test_a_vacancy_waits_for_an_idle_platform():
    run = Run(birds(platforms=2, life=15, missions=sorties((8, 20), (40, 10)), days=3))
    assert run.tokens("waiting_for_parts") == [(48, 0)]
    assert run.tokens("birds") == [(0, 0), (50, 1)]


@pytest.mark.parametrize(("order", "chosen"), [("fifo", [0, 1, 2]), ("lifo", [2, 2, 2])])
def test_bird_order(order, chosen):
    run = Run(birds(life=99, missions=sorties((119, 0)), bird_order=order))
    assert run.tokens("birds") == list(zip([0, 48, 96], chosen, strict=True))


def test_random_birds_favour_nobody():
    assert_evenly_chosen(birds(bird_order="random", days=1), "birds", [0, 1, 2])


@pytest.mark.parametrize(("order", "robbed"), [("fifo", [0, 1]), ("lifo", [2, 1])])
def test_donor_order(order, robbed):
    run = Run(birds(3, 4, missions=sorties((8, 9), (20, 9)), days=2, donor_order=order))
    assert run.detail("cannibalising", "platform.index") == list(zip([12, 24], robbed, strict=True))


def test_random_donors_favour_nobody():
    assert_evenly_chosen(birds(3, 4, days=1), "cannibalising", [0, 1, 2])


def test_a_part_that_breaks_on_removal_goes_for_repair_and_another_is_sought():
    damaged = {"cannibalisation_damage_probability": 1, "base_repair": 20}
    run = Run(birds(2, 3, days=2, a=damaged, donor_order="fifo"))
    assert run.tokens("cannibalise") == [(14, 0), (16, 1)]
    assert run.times("repair") == [34, 34, 36]
    assert run.times("restorations") == [35]
    run.assert_measures({"cannibalisations": 2, "mttr": 23})
