"""A maintenance process, ready to simulate."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from simulator.diagrams.markup import Markup, brief
from simulator.model import NetModel
from simulator.net import Simulation
from simulator.process.description import Process
from simulator.process.flow import takers
from simulator.process.parameters import tables_of


class ProcessModel(NetModel):
    """Simulates `process`, a job to a replication. It can be pickled, and run by many threads."""

    if_deadlocked = ": a task from there waits for room, or for what only a later task supplies"

    def __init__(self, process: Process) -> None:
        self.process = process
        measures = [
            "duration",
            *["within_limit"] * (process.limit is not None),
            "cost",
            *(f"resources.{name}" for name in process.resources),
            *(f"consumables.{name}" for name in process.consumables),
            *(f"tasks.{name}" for name in process.tasks),
        ]
        self._simulation = Simulation(tables_of(process), results=measures)

    def __reduce__(self) -> tuple[Any, ...]:
        return ProcessModel, (self.process,)

    def markup(self) -> Markup:
        """What a diagram shows beyond the arcs: times, chances and resources."""
        process, top, markup = self.process, self.net.top, Markup()
        pages = {page.name: page for page in top.children}
        rivals = takers(process)
        markup.tokens[top.places[0]] = 1
        for state, place in zip(process.states, top.places, strict=False):
            if state in process.capacities:
                markup.note(place, f"holds {process.capacities[state]}")
        for name, task in process.tasks.items():
            if name in pages:
                first, last = pages[name].transitions[:2]
                markup.note(last, f"{brief(task.time)} {process.unit}")
            else:
                first = last = next(t for t in reversed(top.transitions) if t.name == name)
            group = [process.tasks[other].failure_rate or 0 for other in rivals[task.sources[0]]]
            if len(group) > 1:
                markup.note(first, f"chance {(task.failure_rate or 0) / sum(group):.3g}")
            markup.note(first, _listed("uses", task.uses), _listed("consumes", task.consumes))
            markup.note(last, _listed("supplies", task.supplies))
        return markup


def _listed(verb: str, quantities: Mapping[str, int]) -> str:
    items = ", ".join(f"{count} {name}" for name, count in quantities.items())
    return f"{verb} {items}" if items else ""
