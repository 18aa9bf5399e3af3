"""The papers' fleets, against an independent simulator that follows the same rules.

That simulator's figures are given to a tenth of a point. Enough replications are run for the
standard error to be a small share of the half point that is allowed.
"""

import tomllib
from importlib import resources

import pytest

from tests.simulator.fleet.helpers import simulate


def papers_fleet(name, every_missions=None, **main):
    text = (resources.files("studies") / "examples" / "fleets" / f"{name}.toml").read_text("utf-8")
    keys = tomllib.loads(text)
    for base in keys["bases"].values():
        base.update(main)
        if every_missions:
            base["inspections"]["periodic"]["every_missions"] = every_missions
    return keys


def assert_figures(keys, replications, mcr, mgar, maar, car, cost=None):
    got = {name: values.mean() for name, values in simulate(keys, replications).items()}
    rates = [100 * got[name] for name in ("mcr", "mgar", "maar")]
    assert rates == pytest.approx([mcr, mgar, maar], abs=0.5)
    assert got["car"] == pytest.approx(car, rel=0.05, abs=0.05)
    if cost:
        assert got["cost"] / 1000 == pytest.approx(cost, rel=0.02)


def birds(count, **keys):
    return {"cannibalisation": "birds", "birds": count, **keys}


@pytest.mark.parametrize(
    ("main", "figures"),
    [
        ({}, (69.7, 21.6, 5.8, 0)),
        (birds(1), (85.0, 4.8, 7.1, 0.74)),
        ({"spares": 1}, (80.1, 10.1, 6.7, 0)),
        (birds(1, spares=1), (87.4, 3.1, 7.2, 0.71)),
        ({"cannibalisation": "unrestricted"}, (87.7, 1.9, 7.3, 5.3)),
        ({"cannibalisation": "unrestricted", "spares": 1}, (89.4, 1.4, 7.3, 4.1)),
        (birds(4), (87.4, 1.8, 7.3, 2.72)),
        (birds(5), (86.4, 1.9, 7.3, 3.15)),
        (birds(4, bird_life_days=5), (86.3, 3.5, 7.2, 11.5)),
    ],
)
def test_fifty_platforms(main, figures):
    assert_figures(papers_fleet("fifty-platforms", **main), 30, *figures)


OPTIMUM = {"c1": 1, "c4": 2, "c10": 1}


@pytest.mark.parametrize(
    ("main", "figures"),
    [
        ({"cannibalisation": "none", "opportunistic": False}, (61.1, 32.2, 4.8, 0)),
        ({"opportunistic": False}, (82.1, 8.5, 6.9, 5.6)),
        ({"cannibalisation": "none"}, (74.5, 17.5, 3.0, 0)),
        ({}, (82.9, 8.3, 3.4, 4.2)),
        ({"every_missions": 5}, (78.1, 19.9, 0.33, 6.5, 4566)),
        ({"every_missions": 5, "spares": 3}, (88.6, 9.7, 0.37, 0.57, 4854)),
        ({"every_missions": 30}, (82.3, 9.4, 2.7, 4.5, 7175)),
        ({"every_missions": 30, "spares": 3}, (93.8, 1.5, 3.0, 0.37, 8344)),
        ({"every_missions": 8, "spares": OPTIMUM}, (80.7, 14.6, 0.65, 5.3, 4438)),
    ],
)
def test_twenty_platforms(main, figures):
    assert_figures(papers_fleet("twenty-platforms", **main), 200, *figures)


def test_two_bases():
    assert_figures(papers_fleet("two-bases"), 100, 88.3, 2.3, 0.65, 3.6)


@pytest.mark.parametrize(
    ("people", "mcr"), [(5, 52.4), (7, 64.5), (9, 67.2), (11, 67.4), (15, 67.4)]
)
def test_shop_crews(people, mcr):
    got = simulate(papers_fleet("indentured", crews={"shop": people}), 20)
    assert 100 * got["mcr"].mean() == pytest.approx(mcr, abs=1)
