"""A fleet's trace in words tells what happened, and adds up to that replication's measures."""

import pytest

from simulator.fleet.story import story_of
from tests.simulator.fleet.helpers import Run, base, fleet, part
from tests.simulator.fleet.random_fleets import random_fleet


def told(run):
    return story_of(run.model.fleet, run.trace)


def test_a_cannibalisation_names_its_part_donor_and_recipient():
    main = base(2, cannibalisation="birds", birds=1, bird_order="fifo")
    story = told(Run(fleet({"pump": part(4, remove=1, install=2)}, main, days=1)))
    keys = ("clock", "platform", "event", "part", "donor", "recipient")
    assert [tuple(row[k] for k in keys if k in row) for row in story.rows] == [
        ("00:00", "main-1", "becomes a bird"),
        ("08:00", "missions called"),
        ("08:00", "main-2", "takes off"),
        ("08:00", "missions started"),
        ("12:00", "main-2", "part fails", "pump"),
        ("12:00", "main-2", "flight ended by failure"),
        ("12:00", "main-2", "air abort"),
        ("12:00", "main-2", "removal begins", "pump"),
        ("12:00", "main-2", "cannibalisation", "pump", "main-1", "main-2"),
        ("12:00", "main-2", "restoration begins"),
        ("13:00", "main-2", "part removed", "pump"),
        ("13:00", "main-2", "part taken off donor", "pump", "main-1", "main-2"),
        ("13:00", "main-2", "installation begins", "pump"),
        ("13:00", "repair begins", "pump"),
        ("15:00", "main-2", "part installed", "pump"),
        ("15:00", "main-2", "restored"),
        ("15:00", "main-2", "back in service"),
    ]
    assert story.spells == [
        ("main-1", "bird", 0, 24),
        ("main-2", "idle", 0, 8),
        ("main-2", "flying", 8, 12),
        ("main-2", "in restoration", 12, 15),
        ("main-2", "idle", 15, 24),
    ]


def test_a_life_limit_and_the_part_awaited_are_named():
    rows = told(Run(fleet({"a": part(), "b": part(life_limit=4)}, days=1))).rows
    said = [(row["clock"], row["event"], row.get("part")) for row in rows]
    assert ("12:00", "part passes its life limit", "b") in said
    assert ("18:00", "waits for parts", "b") in said


@pytest.mark.parametrize("number", range(60))
def test_totals_reconcile_with_the_measures(number):
    run = Run(random_fleet(number), replication=number)
    story = told(run)
    assert story.totals == pytest.approx({name: run[name] for name in story.totals}, abs=1e-7)
    described = run.model.fleet
    platforms = sum(base.platforms for base in described.bases.values())
    covered = sum(spell.end - spell.start for spell in story.spells)
    assert covered == pytest.approx(24 * described.days * platforms)
    for row in story.rows:
        if "donor" in row:
            assert row["donor"] != row["recipient"]
            assert row["donor"].startswith(f"{row['site']}-")
