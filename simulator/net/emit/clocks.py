"""Starting and stopping the clocks of the tokens in a place.

All timed transitions out of a place race for each token, and only the winner is put on the
calendar. The losers' times are kept only where the marking can disable one of the racers.
"""

from __future__ import annotations

from simulator.net.emit.source import Source, block, when
from simulator.net.places import Node
from simulator.net.transitions import Timed

_CANCEL = when(["token._timed"], "calendar.cancel(m, view(Token, token))")
_SCHEDULE = "calendar.schedule(m, view(Token, token), winner, due)"


def write_clocks(source: Source, place: Node) -> None:
    """Define `wind` and `stop` for a place with timed transitions, and their gates."""
    net = source.net
    p, racers = net.number[place], net.timed[place]
    if not racers:
        return
    if not net.keeps_clocks(place):
        times = [(t, _due(source, t)) for t in racers]
        source.define(f"wind_{p}(m, token)", _race(source, times), _SCHEDULE, hint="inline")
        source.define(f"stop_{p}(m, token)", _CANCEL)
        return
    kept = [(t, [f"time = token._due_{k}"]) for k, t in enumerate(racers)]
    source.define(f"race_{p}(m, token)", _CANCEL, _race(source, kept), _SCHEDULE)
    wind, stop = [], []
    for k, t in enumerate(racers):
        running = [f"m._open_{net.number[t]}"] if t.gated else []
        wind += [f"token._due_{k} = NEVER", f"token._left_{k} = -1.0"]
        wind += when(running, *_due(source, t), f"token._due_{k} = time")
        stop += _interrupt(source, t, k)
        if t.gated:
            _write_gate(source, t, k)
    source.define(f"wind_{p}(m, token)", wind, f"race_{p}(m, token)")
    source.define(f"stop_{p}(m, token)", _CANCEL, stop)


def _due(source: Source, transition: Timed) -> list[str]:
    """Lines that set `time` to when the transition would fire."""
    asked = source.call(transition.clock, transition, "token")
    fault = [f"m._fault = {source.net.number[transition]}", "time = NEVER"]
    if transition.absolute:  # a time that has passed means at once
        return [
            f"time = float({asked})",
            *block(
                "if not time >= m.now",
                [*block("if time < m.now", ["time = m.now"]), *block("else", fault)],
            ),
        ]
    return [f"time = m.now + {asked}", *block("if not time >= m.now", fault)]


def _race(source: Source, times: list[tuple[Timed, list[str]]]) -> list[str]:
    """Lines that set `winner` and `due`. The first declared wins a tie."""
    lines: list[str] = []
    for transition, setting in times:
        wins = [f"winner = {source.net.number[transition]}", "due = time"]
        lines += setting + when(["time < due"] if lines else [], *wins)
    return lines


def _interrupt(source: Source, transition: Timed, k: int) -> list[str]:
    if not transition.interrupted:
        return []
    told = source.call(transition.interrupted, transition, "token")
    return when([f"token._due_{k} < NEVER"], told)


def _write_gate(source: Source, gate: Timed, k: int) -> None:
    net = source.net
    t, p = net.number[gate], net.number[gate.source]
    tests = [f"m._count_{net.number[place]} == 0" for place in gate.unless]
    tests += [f"bool({source.call(gate.guard, gate)})"] if gate.guard else []
    source.define(f"is_open_{t}(m)", f"return {' and '.join(tests)}")
    resume = [f"token._due_{k} = m.now + token._left_{k}"]
    afresh = [*_due(source, gate), f"token._due_{k} = time"]
    pause = [f"token._left_{k} = token._due_{k} - m.now"] if gate.remembers else []
    pause += [*_interrupt(source, gate, k), f"token._due_{k} = NEVER"]
    source.define(
        f"gate_{t}(m)",
        f"m._stale_{t} = False",
        "m._woken -= 1",
        when([f"is_open_{t}(m) == m._open_{t}"], "return"),
        f"m._open_{t} = not m._open_{t}",
        f"containers.arrange(m._items_{p}, m._count_{p})",
        block(
            f"for i in range(m._count_{p})",
            [
                f"token = at_{p}(m, i)",
                *block(f"if not m._open_{t}", pause),
                *block(f"elif token._left_{k} >= 0", resume),
                *block("else", afresh),
                f"race_{p}(m, token)",
            ],
        ),
    )
