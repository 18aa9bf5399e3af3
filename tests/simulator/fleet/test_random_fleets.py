"""What must hold of any fleet. Set SPAREBIRD_FLEETS to try more than the quick set."""

import os

import numpy as np
import pytest

from simulator.fleet import FleetModel
from tests.simulator.fleet.helpers import Run, model
from tests.simulator.fleet.random_fleets import random_fleet
from tests.simulator.fleet.replay import Replay

FLEETS = int(os.environ.get("SPAREBIRD_FLEETS", "120"))


@pytest.mark.parametrize("number", range(FLEETS))
def test_the_books_balance_and_nothing_waits_without_cause(number):
    Replay(Run(random_fleet(number), seed=number)).assert_measures_agree()


@pytest.mark.parametrize("number", range(FLEETS // 2))
def test_when_flying_stops_every_part_finds_its_way_home(number):
    keys = random_fleet(number, days=6, rest=300)
    # Dated inspections would never stop, nor would birds that break all they give each other.
    for base in keys["bases"].values():
        base["bird_life_days"] *= 4
        for inspection in base["inspections"].values():
            inspection.pop("every_days", None)
    for part in keys["parts"].values():
        if part.get("cannibalisation_damage_probability"):
            part["cannibalisation_damage_probability"] = 0.3
    Replay(Run(keys, seed=number)).assert_all_is_back()


@pytest.mark.parametrize("number", range(FLEETS // 3))
def test_the_checked_net_keeps_to_its_arcs_and_does_what_the_compiled_one_does(number):
    made = model(random_fleet(number))
    assert made.trace(number, 1, checked=True) == made.trace(number, 1)
    if number % 8 == 0:
        assert np.array_equal(made.run(number, [1], checked=True), made.run(number, [1]))


def test_the_checked_fleets_fire_every_transition():
    traces = (model(random_fleet(number)).trace(number, 1) for number in range(40))
    fired = {event.name for trace in traces for event in trace if event.kind == "fire"}
    assert fired == {FleetModel.net.name(transition) for transition in FleetModel.net.transitions}
