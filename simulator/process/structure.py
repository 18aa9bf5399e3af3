"""The shape of a process, without its numbers. Processes of one shape share their machine code."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from simulator.distributions import ZERO
from simulator.process.description import Process
from simulator.process.flow import Matrices, outcomes, takers


class Shape(NamedTuple):
    """A task. States are numbered as in `Process.states`."""

    name: str
    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    #: The outputs that more than one token passes through, where it may have to wait for room.
    crowded: tuple[int, ...]
    instant: bool
    competes: bool
    uses: bool
    consumes: bool
    supplies: bool
    orders: bool


class Structure(NamedTuple):
    """The states' names, and the tasks."""

    states: tuple[str, ...]
    tasks: tuple[Shape, ...]


def structure_of(process: Process) -> Structure:
    """All that decides the code of `process`, and the names that its messages use."""
    states, rivals = process.states, takers(process)
    firings = np.array([way.firings for way in outcomes(process)])
    passing = (firings @ Matrices.of(process).given.T).max(axis=0)
    passing[-1] = 0  # the end has no capacity
    shapes = []
    for name, task in process.tasks.items():
        outputs = tuple(map(states.index, task.to))
        shape = Shape(
            name=name,
            inputs=tuple(map(states.index, task.sources)),
            outputs=outputs,
            crowded=tuple(state for state in outputs if passing[state] > 1),
            instant=task.time == ZERO,
            competes=len(rivals[task.sources[0]]) > 1,
            uses=bool(task.uses),
            consumes=bool(task.consumes),
            supplies=bool(task.supplies),
            orders=any(process.consumables[item].lead_time for item in task.consumes),
        )
        shapes.append(shape)
    return Structure(tuple(states), tuple(shapes))
