"""FleetModel's promises: its key, its random numbers, and features that do nothing until used."""

import copy
import pickle

import numpy as np
import pytest

from tests.simulator.fleet.helpers import AGES, Run, base, daily, fleet, model, part, simulate
from tests.simulator.fleet.random_fleets import random_fleet


def plain():
    """Two bases that use only parts, spares, inspections, donors and a depot."""
    parts = {
        name: {
            "life": f"weibull(shape=1.5, scale={scale})",
            "worn_life": "exponential(60)",
            "remove": "uniform(1, 3)",
            "install": "triangular(1, 2, 4)",
            "base_repair": "uniform(50, 90)",
            "base_repair_probability": 0.7,
            "price": scale,
        }
        for name, scale in {"a": 200, "b": 300, "c": 400}.items()
    }
    common = {"hours": "uniform(8, 12)", "to_depot": "uniform(5, 9)", "opportunistic": True}
    bases = {
        "north": base(8, 6, cannibalisation="unrestricted", spares={"a": 1}, **common),
        "south": base(6, 4, cannibalisation="birds", birds=1, bird_life_days=9, **common),
    }
    for keys in bases.values():
        keys["inspections"] = {"check": {"hours": "uniform(2, 4)", "every_missions": 5}}
    costs = {"air_abort": 9, "swap_hour": 1, "repair_hour": 2}
    return fleet(parts, days=120, bases=bases, depots={"central": {"spares": 1}}, costs=costs)


def changed(keys, changes):
    keys = copy.deepcopy(keys)
    for path, value in changes.items():
        *way, last = path.split(".") if isinstance(path, str) else path
        table = keys
        for step in way:
            table = table.setdefault(step, {})
        table[last] = value
    return keys


def assert_same_results(first, second, only=""):
    first, second = simulate(first, 4), simulate(second, 4)
    names = [name for name in first if name.startswith(only)]
    assert names and first["failures"].all()
    for name in names:
        assert second[name] == pytest.approx(first[name], abs=1e-9), name


@pytest.mark.parametrize(
    "changes",
    [
        {"down_when": "a or b or c"},
        {"down_when": {"x": "atleast(1, a, b)", "y": "e"}, "events": {"e": "c or a and b"}},
        {"bases.north.missions.daily.needs": ["a"], "bases.north.missions.daily.priority": 3},
        {"bases.north.missions.never": daily(0), "bases.south.missions.late": daily(first_day=999)},
        {"bases.north.inspections.heavy": {"hours": 9, "every_days": 999, "includes": "check"}},
        {"parts.a.life_limit": AGES, "parts.b.modes": {"leak": {"life": f"uniform(1e8, {AGES})"}}},
        {"parts.a.repair_quality": 1, "parts.a.scrap_probability": 0, "parts.a.lead_time": 5},
        {"parts.a.needed": 1, "parts.a.standby": "cold", "parts.a.switch_failure_probability": 1},
        {"parts.a.stressed_when": "b", "parts.a.stressed_life": "exponential(1)"},
        {"parts.seat": part(), "parts.a.contains": "bolt", "parts.bolt": part()},
        {"bases.north.crews": {"line": 99, "shop": 99}, "depots.central.crews": 99},
        {"bases.south.shifts.all": {"start": "06:00", "hours": 24, "crews": {"line": 99}}},
        {"flown_before": 0, "warm_up_days": 0, "start_date": "2026-03-04"},
    ],
)
def test_a_feature_that_does_nothing_changes_no_result(changes):
    assert_same_results(plain(), changed(plain(), changes))


@pytest.mark.parametrize("table", ["parts", "bases"])
def test_the_order_in_the_file_changes_no_result(table):
    keys = plain()
    assert_same_results(keys, keys | {table: dict(reversed(keys[table].items()))})


def test_a_change_at_one_base_leaves_anothers_missions_and_lives_alone():
    keys = fleet({"a": part("exponential(50)", base_repair=30)}, days=60)
    keys["bases"] = {name: base(4, 3, "uniform(5, 15)") for name in ("north", "south")}
    more = changed(keys, {"bases.north.platforms": 6, "bases.north.spares": 2})
    assert_same_results(keys, more, only="bases.south.")


def test_spares_do_not_change_which_lives_are_flown():
    def lives(spares):
        a = part("exponential(3)", base_repair=1)
        run = Run(fleet({"a": a}, base(hours=AGES, spares=spares)))
        return np.subtract(run.times("air_aborts"), run.times("launch"))

    assert lives(3) == pytest.approx(lives(0))


def test_a_replication_is_the_same_whoever_asks_and_seed_0_is_a_seed():
    made = model(plain())
    together = made.run(0, range(4))
    assert np.array_equal(made.run(0, [3, 1]), together[[3, 1]])
    assert np.array_equal(pickle.loads(pickle.dumps(made)).run(0, range(4)), together)
    costs = np.concatenate([together, made.run(1, range(4))])[:, made.measures.index("cost")]
    assert len(set(costs)) == 8


def test_settings_with_no_effect_share_a_key():
    idle = {"bases.north.birds": 3, "bases.north.bird_life_days": 5, "bases.south.spares": {"a": 0}}
    assert model(changed(plain(), idle)).key == model(plain()).key


def settings(keys, path=()):
    for name, value in keys.items():
        if isinstance(value, dict):
            yield from settings(value, (*path, name))
        else:
            yield (*path, name), value


def test_the_key_differs_whenever_the_results_do():
    """Each setting of some random fleets takes in turn a value that it has in another."""
    others = {}
    for number in range(40):
        for path, value in settings(random_fleet(number)):
            others.setdefault(path[-1], []).append(value)
    felt = set()
    for number in range(3):
        keys = random_fleet(number)
        first = model(keys)
        results = first.run(1, [0])
        for path, value in settings(keys):
            other = next((other for other in others[path[-1]] if other != value), value)
            try:
                second = model(changed(keys, {path: other}))
            except ValueError:
                continue
            if not np.array_equal(second.run(1, [0]), results):
                assert second.key != first.key, path
                felt.add(path[-1])
    assert len(felt) > 30


@pytest.mark.parametrize(
    "changes",
    [
        {"days": 121},
        {"warm_up_days": 1},
        {"period": "week"},
        {"parts.a.life": "weibull(shape=1.5, scale=200.00001)"},
        {"parts.a.remove": "empirical(1, 2, 3)"},
        {"costs.air_abort": 9.5},
    ],
)
def test_the_key_notices_small_changes(changes):
    assert model(changed(plain(), changes)).key != model(plain()).key


def test_the_key_covers_the_simulators_source(monkeypatch):
    before = model(plain()).key
    monkeypatch.setattr("simulator.fleet.model.fingerprint", lambda: "another")
    assert model(plain()).key != before


def test_a_model_does_not_depend_on_the_one_made_before_it():
    modes = {"x": {"life": 4, "base_repair": 1}, "y": {"life": 4, "base_repair": 2}}
    forwards = fleet({"a": part(modes=modes)})
    backwards = fleet({"a": part(modes=dict(reversed(modes.items())))})
    model(forwards)
    key = model(backwards).key
    model(plain())
    assert model(backwards).key == key
