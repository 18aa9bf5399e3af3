"""A job's trace, task by task."""

from __future__ import annotations

from collections.abc import Iterable

from simulator.net.tracing import Event
from simulator.process.model import ProcessModel
from simulator.stories import Spell, Story


def story_of(model: ProcessModel, events: Iterable[Event]) -> Story:
    """The story of a trace of `model`, with a spell for each task that takes time."""
    process, net = model.process, model.net
    story = Story(("time", "event", "task", "item", "count"), process.unit)
    supplies = [*process.resources, *process.consumables]
    timed = {net.name(page.transitions[1]): page.name for page in net.top.children}
    under_way = {net.name(page.places[0]): page.name for page in net.top.children}
    began: dict[int, float] = {}
    for event in events:
        row = {"time": event.time}
        if "supply.index" in event.details:
            item = {
                "item": supplies[event.details["supply.index"]],
                "count": event.details["count"],
            }
            story.rows.append(
                row | {"event": "ordered" if event.kind == "put" else "delivered"} | item
            )
        elif event.kind == "put":
            began[event.token] = event.time
            story.rows.append(row | {"event": "begins", "task": under_way[event.name]})
        elif event.kind == "fire" and event.name in timed:
            story.spells.append(
                Spell(timed[event.name], "under way", began[event.token], event.time)
            )
            story.rows.append(row | {"event": "ends", "task": timed[event.name]})
        elif event.kind == "fire" and event.name in process.tasks:
            story.rows.append(row | {"event": "done at once", "task": event.name})
    story.spells.sort(key=lambda spell: spell.start)
    story.totals["duration"] = max(row["time"] for row in story.rows if "task" in row)
    for name in process.resources:
        held = (
            process.tasks[s.subject].uses.get(name, 0) * (s.end - s.start) for s in story.spells
        )
        story.totals[f"resources.{name}"] = sum(held)
    return story
