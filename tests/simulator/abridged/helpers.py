"""Small abridged nets, and plain ways to read what they did."""

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import stats

from simulator.abridged.description import AbridgedNet
from simulator.abridged.model import AbridgedModel
from simulator.abridged.story import story_of


def move(source, to, delay=0, **keys):
    return {"from": source, "to": to, "delay": delay, **keys}


def net(tokens, transitions, **keys):
    """A net's keys. It has every place that is mentioned, and by default a sensor on each."""
    joints = keys.get("joints", {}).values()
    ends = [step.get(end) for step in (*transitions.values(), *joints) for end in ("from", "to")]
    named = [name for end in ends for name in (end if isinstance(end, list) else [end]) if name]
    places = {name: {"tokens": tokens.get(name, 0)} for name in (*tokens, *named)}
    sensors = {name: {"place": name} for name in places}
    usual = {"horizon": 100, "may_stop": True, "places": places, "sensors": sensors}
    return usual | {"transitions": transitions} | keys


def model(keys):
    return AbridgedModel(AbridgedNet.model_validate(keys))


def measures(keys):
    """One replication, uncompiled and with every arc checked."""
    made = model(keys)
    return dict(zip(made.measures, made.run(1, [0], checked=True)[0], strict=True))


def arrivals(keys, place, columns=("time", "id")):
    """The tokens that are moved to a place."""
    made = model(keys)
    rows = story_of(made, made.trace(1, 0, checked=True)).rows
    return [tuple(r[c] for c in columns) for r in rows if r["to"] == place and r["transition"]]


def faults(keys):
    with pytest.raises(ValidationError) as caught:
        AbridgedNet.model_validate(keys)
    return [(".".join(map(str, e["loc"])), e["msg"]) for e in caught.value.errors()]


def assert_mean(values, exact, within):
    """The mean is `exact` to within its sampling error, which is itself under `within`."""
    error = stats.t.isf(0.5e-5, len(values) - 1) * stats.sem(values)
    assert abs(np.mean(values) - exact) <= error < within, (np.mean(values), exact, error)


def columns(made, replications, **options):
    return dict(zip(made.measures, made.run(1, range(replications), **options).T, strict=True))
