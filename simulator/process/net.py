"""A process's structure, declared on the engine.

A task that takes time is a module: it begins by taking its states and resources, and gives them
on as it ends. Functions close over places and row numbers alone, so no name becomes code.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from simulator.closures import Action, Test, all_of, in_turn
from simulator.net import NEVER, Counter, Module, Net, sample
from simulator.process.colours import Job, Work
from simulator.process.stores import Orders, Stores, orders_in, stores_in
from simulator.process.structure import Shape, Structure

#: Priorities. What takes no time comes first, so that tasks which are ready at the same moment all
#: compete for resources; and nothing is ordered that is at hand.
CHOICE, INSTANT, BEGIN, ORDER = 3, 2, 1, 0
_ROUNDING = 1 + 1e-12


@lru_cache(maxsize=32)
def net_of(structure: Structure) -> Net:
    """The net."""
    top = Module("process")
    states = [top.counter(name, measured=False) for name in structure.states]
    stores = stores_in(top)
    ordering = any(task.orders for task in structure.tasks)
    orders = orders_in(top, stores.consumable) if ordering else None
    for row, task in enumerate(structure.tasks):
        page = top if task.instant else Module(task.name, parent=top)
        _declare(page, row, task, states, stores)
        if orders and task.orders:
            _declare_order(page, row, task, states, stores, orders)
    first, fill = states[0], stores.fill

    def start(m: Job) -> None:
        first.add(m, 1)
        m.unfinished = 1
        fill(m)

    return Net(top, start=start, finish=_finish, complete=_complete, marking=Job)


def _declare(page: Module, row: int, task: Shape, states: list[Counter], stores: Stores) -> None:
    takes = [_taking(states[n]) for n in task.inputs]
    gives = [_giving(states[n], n == len(states) - 1) for n in task.outputs]
    take = in_turn(takes + [_promising(n, 1) for n in task.crowded])
    give = in_turn(gives + [_promising(n, -1) for n in task.crowded])
    room = all_of([_with_room(states[n], n) for n in task.crowded])
    suffice, claim, release = stores.suffice, stores.claim, stores.release
    held, stocks = [stores.reusable] * task.uses, [stores.consumable]
    outputs = [*(states[n] for n in task.outputs), *held, *stocks * task.supplies]
    watched = [
        *(states[n] for n in task.crowded),
        *held,
        *stocks * (task.consumes or task.supplies),
    ]
    arcs: dict[str, Any] = {
        "takes": [states[n] for n in task.inputs],
        "may_take": held + stocks * task.consumes,
        "reads": watched,
        "guard": (lambda m: room(m) and suffice(m, m.steps[row])) if watched else None,
        "weight": (lambda m: m.steps[row].weight) if task.competes else None,
        "priority": CHOICE if task.competes else INSTANT if task.instant else BEGIN,
    }
    if task.instant:

        @page.immediate(name=task.name, gives=outputs, **arcs)
        def do(m: Job) -> None:
            take(m)
            claim(m, m.steps[row])
            release(m, m.steps[row], 0.0)
            give(m)
            _done(m, row)

        return
    under_way = page.place("under way", Work, measured=False)

    @page.immediate(gives=under_way, **arcs)
    def begin(m: Job) -> None:
        take(m)
        claim(m, m.steps[row])
        work = Work.new(m)
        work.began = m.now
        m.unfinished += 1
        under_way.put(m, work)

    def time(m: Job, work: Work) -> float:
        return sample(m, m.steps[row].time, m.steps[row].times)

    @page.timed(takes=under_way, delay=time, gives=outputs)
    def finish(m: Job, work: Work) -> None:
        release(m, m.steps[row], m.now - work.began)
        Work.discard(m, work)
        m.unfinished -= 1
        give(m)
        _done(m, row)


def _declare_order(
    page: Module, row: int, task: Shape, states: list[Counter], stores: Stores, orders: Orders
) -> None:
    ready = all_of([_reached(states[n]) for n in task.inputs])
    wanted, place = orders.wanted, orders.place

    @page.immediate(
        name=f"order for {task.name}",
        reads=[*(states[n] for n in task.inputs), stores.consumable],
        gives=orders.on_order,
        guard=lambda m: ready(m) and wanted(m, m.steps[row]),
        priority=ORDER,
    )
    def order(m: Job) -> None:
        place(m, m.steps[row])


def _taking(state: Counter) -> Action:
    def take(m: Job) -> None:
        state.remove(m, 1)
        m.unfinished -= 1

    return take


def _giving(state: Counter, is_end: bool) -> Action:
    def give(m: Job) -> None:
        state.add(m, 1)
        m.unfinished += 0 if is_end else 1

    return give


def _promising(row: int, change: int) -> Action:
    def promise(m: Job) -> None:
        m.rooms[row].promised += change

    return promise


def _with_room(state: Counter, row: int) -> Test:
    return lambda m: state.count(m) + m.rooms[row].promised < m.rooms[row].capacity


def _reached(state: Counter) -> Test:
    return lambda m: state.count(m) > 0


def _done(m: Job, row: int) -> None:
    m.steps[row].done += 1
    m.duration = m.now


def _complete(m: Job) -> bool:
    return m.unfinished == 0


def _finish(m: Job) -> None:
    """Write the results, in the order of `ProcessModel.measures`."""
    m.results[0].value = m.duration
    at = 1
    if m.limit < NEVER:
        m.results[at].value = 1.0 if m.duration <= m.limit * _ROUNDING else 0.0
        at += 1
    cost = 0.0
    for supply in m.supplies:
        cost += supply.total * supply.cost
        m.results[at + 1 + supply.index].value = supply.total
    m.results[at].value = cost
    for step in m.steps:
        m.results[at + 1 + len(m.supplies) + step.index].value = step.done
