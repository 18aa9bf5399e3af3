"""An abridged net's structure, declared on the engine.

Its functions close over places and row numbers alone, so nothing that a user wrote becomes code.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from simulator.abridged import choices, sensors, tokens
from simulator.abridged.colours import Piece, State
from simulator.abridged.structure import Step, Structure
from simulator.closures import Action, Test, all_of, in_turn
from simulator.net import FIFO, Module, Net, Place

Move = Callable[[State, Piece], None]
_DELAYS = {
    "timed": tokens.plain_delay,
    "selective": tokens.selective_delay,
    "ageing": tokens.ageing_delay,
}


@lru_cache(maxsize=32)
def net_of(structure: Structure) -> Net:
    """The net, with a module for each page."""
    builder = _Builder(structure)
    for row, step in enumerate(structure.steps):
        builder.declare(row, step)
    return Net(
        builder.pages[None],
        start=in_turn(builder.starts),
        finish=sensors.finish,
        complete=_may_stop,
        marking=State,
    )


class _Builder:
    def __init__(self, structure: Structure) -> None:
        self.pages: dict[str | None, Module] = {None: Module("net")}
        # A place that only clocks take from needs no order, and is quicker without one.
        queues = {
            place
            for step in structure.steps
            if step.watched or step.kind not in _DELAYS
            for place in step.inputs
        }
        self.places = [
            self._page(page).place(name, Piece, order=FIFO if n in queues else None, measured=False)
            for n, (name, page) in enumerate(structure.places)
        ]
        self.entries = [_entry(place, n) for n, place in enumerate(self.places)]
        self.starts = [_filling(enter, n) for n, enter in enumerate(self.entries)]

    def _page(self, name: str | None) -> Module:
        if name not in self.pages:
            self.pages[name] = Module(str(name), parent=self.pages[None])
        return self.pages[name]

    def declare(self, row: int, step: Step) -> None:
        """Add the transition or joint whose numbers are in `row` of the rules."""
        arcs: dict[str, Any] = {
            "name": step.name,
            "gives": [self.places[n] for n in step.outputs],
            "reads": [self.places[n] for n in step.watched],
        }
        if step.kind in _DELAYS:
            self._timed(row, step, arcs)
            return
        arcs |= {"takes": [self.places[n] for n in step.inputs], "priority": -step.turn}
        declare = {"immediate": self._immediate, "split": self._split, "merge": self._merge}
        action, guard = declare[step.kind](row, step)
        weight = (lambda m: m.rules[row].weight) if step.weighted else None
        self._page(step.page).immediate(guard=guard, weight=weight, **arcs)(action)

    def _onward(self, step: Step) -> Move:
        return self.entries[step.outputs[0]] if step.outputs else _discard

    def _triggers(self, row: int, step: Step) -> Test:
        return all_of([_watching(self.places[p], row, n) for n, p in enumerate(step.watched)])

    def _timed(self, row: int, step: Step, arcs: dict[str, Any]) -> None:
        page, onward, allowed = self._page(step.page), self._onward(step), self._triggers(row, step)
        delay, make = _DELAYS[step.kind], _making(onward, row)

        def move(m: State, token: Piece) -> None:
            tokens.leaves(m, m.rules[row].source, token)
            tokens.change(m, m.rules[row], token)
            onward(m, token)

        def tick(m: State, token: Piece) -> None:
            make(m)

        if step.inputs:
            arcs["takes"] = self.places[step.inputs[0]]
        else:  # a source is driven by a token of its own, which goes round
            clock = page.place(f"{step.name} (clock)", Piece, order=FIFO, measured=False)
            arcs |= {"takes": clock, "to": clock}
            self.starts.append(lambda m: clock.put(m, Piece.new(m)))
        page.timed(
            delay=lambda m, token: delay(m, m.rules[row], token),
            guard=allowed if step.watched else None,
            interrupted=tokens.stop_ageing if step.kind == "ageing" else None,
            **arcs,
        )(move if step.inputs else tick)

    def _immediate(self, row: int, step: Step) -> tuple[Action, Any]:
        onward, allowed = self._onward(step), self._triggers(row, step)
        if not step.inputs:
            return _making(onward, row), allowed
        source = self.places[step.inputs[0]]
        choose = choices.chooser(source)

        def move(m: State) -> None:
            rule = m.rules[row]
            token = choose(m, rule)
            source.take(m, token)
            tokens.leaves(m, rule.source, token)
            tokens.change(m, rule, token)
            onward(m, token)

        return move, lambda m: allowed(m) and tokens.takeable(m.rules[row]) > 0

    def _split(self, row: int, step: Step) -> tuple[Action, Any]:
        source = self.places[step.inputs[0]]
        left, right = (self.entries[n] for n in step.outputs)

        def split(m: State) -> None:
            token = source.first(m)
            source.take(m, token)
            tokens.leaves(m, m.rules[row].source, token)
            tokens.fired(m, m.rules[row])
            twin = tokens.copy(m, token)
            left(m, token)
            right(m, twin)

        return split, None

    def _merge(self, row: int, step: Step) -> tuple[Action, Any]:
        dominant, other = (self.places[n] for n in step.inputs)
        leader, partner = choices.matchers(dominant, other)
        onward, second = self._onward(step), step.inputs[1]

        def merge(m: State) -> None:
            rule = m.rules[row]
            token = leader(m, rule)
            absorbed = partner(m, rule, token)
            dominant.take(m, token)
            other.take(m, absorbed)
            tokens.leaves(m, rule.source, token)
            tokens.leaves(m, m.spots[second], absorbed)
            tokens.fired(m, rule)
            token.previous = absorbed.identity
            Piece.discard(m, absorbed)
            onward(m, token)

        return merge, lambda m: bool(leader(m, m.rules[row]))


def _entry(place: Place[Piece], row: int) -> Move:
    def enter(m: State, token: Piece) -> None:
        tokens.arrives(m, m.spots[row], token)
        place.put(m, token)

    return enter


def _making(onward: Move, row: int) -> Action:
    def make(m: State) -> None:
        made = tokens.new(m, 0)
        tokens.change(m, m.rules[row], made)
        onward(m, made)

    return make


def _discard(m: State, token: Piece) -> None:
    Piece.discard(m, token)


def _filling(enter: Move, row: int) -> Action:
    def fill(m: State) -> None:
        shares = m.spots[row].shares
        for colour in range(len(shares)):
            for _ in range(shares[colour].at_start):
                enter(m, tokens.new(m, colour))

    return fill


def _watching(place: Place[Piece], row: int, position: int) -> Test:
    def allowed(m: State) -> bool:
        trigger = m.rules[row].triggers[position]
        return trigger.least <= place.count(m) < trigger.limit

    return allowed


def _may_stop(m: State) -> bool:
    return m.may_stop
