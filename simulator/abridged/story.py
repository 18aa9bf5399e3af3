"""An abridged net's trace, a row for each token that a firing moves."""

from __future__ import annotations

from collections.abc import Iterable

from simulator.abridged.model import AbridgedModel
from simulator.net.tracing import Event
from simulator.stories import Story


def story_of(model: AbridgedModel, events: Iterable[Event]) -> Story:
    """The story of a trace of `model`. Its first rows are the tokens at the start."""
    described = model.described
    story = Story(("time", "transition", "from", "to", "id", "colour"), described.unit)
    inputs = {name: t.source or "" for name, t in described.transitions.items()}
    inputs |= {name: " + ".join(joint.sources) for name, joint in described.joints.items()}
    places = set(described.places)
    story.totals = {f"firings.{name}": 0 for name in inputs}
    firing = {"transition": "", "from": ""}
    for event in events:
        if event.kind == "fire":
            firing = {"transition": event.name, "from": inputs[event.name]}
            story.totals[f"firings.{event.name}"] += event.time >= described.warm_up
        leaves = event.name in described.transitions and not described.transitions[event.name].to
        if event.name in places if event.kind == "put" else leaves:
            row = {"time": event.time, **firing, "to": event.name * (event.kind == "put")}
            if event.details:
                colour = described.colours[event.details["colour"]]
                row |= {"id": event.details["identity"], "colour": colour}
            story.rows.append(row)
    return story
