"""A process's numbers, as the tables of its net."""

from __future__ import annotations

from simulator.net import NEVER, Tables
from simulator.net.tables import runs
from simulator.process.colours import Need, Room, Step, Supply
from simulator.process.description import Process
from simulator.process.net import net_of
from simulator.process.structure import structure_of

_NO_LIMIT = 2**62


def tables_of(process: Process) -> Tables:
    """The tables, on the net of its structure. Supplies are the resources, then the consumables."""
    states, tasks = process.states, process.tasks.values()
    tools, items = process.resources.values(), process.consumables.values()
    tables = Tables(
        net_of(structure_of(process)),
        limit=process.limit or NEVER,
        steps=(0, len(tasks)),
        rooms=(0, len(states)),
        supplies=(0, len(tools) + len(items)),
    )
    tables.add(Room, len(states), capacity=[process.capacities.get(state, 1) for state in states])
    counts = [*(tool.available for tool in tools), *(item.stock for item in items)]
    tables.add(
        Supply,
        [*process.resources, *process.consumables],
        reusable=[True] * len(tools) + [False] * len(items),
        limited=[count is not None for count in counts],
        at_start=[count or 0 for count in counts],
        capacity=[_NO_LIMIT] * len(tools) + [item.capacity or _NO_LIMIT for item in items],
        lead_time=[None] * len(tools) + [item.lead_time for item in items],
        cost=[tool.cost_per_hour * process.hours_per_unit for tool in tools]
        + [item.price for item in items],
    )
    tool_rows = {name: row for row, name in enumerate(process.resources)}
    item_rows = {name: row for row, name in enumerate(process.consumables, len(tools))}
    arcs = []
    for task in tasks:
        arcs += [
            [(tool_rows[name], n, 0) for name, n in task.uses.items()],
            [(item_rows[name], n, 0) for name, n in task.consumes.items()],
            [(item_rows[name], n, task.consumes.get(name, 0)) for name, n in task.supplies.items()],
        ]
    needs = [need for arc in arcs for need in arc]
    tables.add(
        Need,
        len(needs),
        supply=[need[0] for need in needs],
        count=[need[1] for need in needs],
        freed=[need[2] for need in needs],
    )
    spans = runs(map(len, arcs))
    tables.add(
        Step,
        list(process.tasks),
        time=[task.time for task in tasks],
        weight=[task.failure_rate or 0 for task in tasks],
        uses=spans[0::3],
        consumes=spans[1::3],
        supplies=spans[2::3],
    )
    return tables
