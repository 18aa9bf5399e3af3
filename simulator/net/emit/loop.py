"""The firing of transitions, and the loop that chooses the next.

The order is total: gates are brought up to date; then immediate transitions fire, by priority and
then as declared, in the partition woken last; then the clock that is due soonest.
"""

from __future__ import annotations

from typing import Any

from simulator.net.emit.places import token_hours
from simulator.net.emit.source import Source, block, when
from simulator.net.places import Place
from simulator.net.transitions import Immediate, Timed, Transition


def write_loop(source: Source) -> None:
    """Define `begin`, `advance`, `finish` and `collect`."""
    net = source.net
    settle: list[str] = []
    begin = ["calendar.open_calendar(m)"]
    for gate in net.gates:
        t = net.number[gate]
        settle += when([f"m._stale_{t}"], f"gate_{t}(m)", "return")
        begin += [f"m._stale_{t} = True", "m._woken += 1"]
    for g, group in enumerate(net.conflicts):
        _write_conflict(source, g, group)
        settle += when([f"m._top_{g}"], f"examine_{g}(m, m._top_{g})", "return")
        begin += [f"wake_{g}(m, m)"] if net.binding(group[0]) is net.marking else []
    source.define("settle(m)", settle)
    source.define("begin(m)", begin, source.call(net.start, None))

    dispatch: list[str] = []
    for timed in (t for t in net.transitions if isinstance(t, Timed)):
        t = net.number[timed]
        _write_timed(source, timed)
        fire = f"fire_{t}(m, view({source.colour(timed.source.colour)}, token))"
        dispatch += when([f"winner == {t}"], fire, "continue")
    step = [
        *when(["m._woken"], "settle(m)", "continue"),
        *when(["not m._queued"], "return step"),
        "token = calendar.next_due(m)",
        "m.now = token._due",
        "winner = token._timed",
        "token._timed = 0",
        *dispatch,
    ]
    source.define("fire_many(m, steps)", block("for step in range(steps)", step), "return steps")
    complete = f"bool({source.call(net.complete, None)})" if net.complete else "False"
    whole = (p for p in net.places if isinstance(p, Place) and net.partition(p) is net.marking)
    crowded = [f"m._count_{net.number[place]} > m._most_tokens" for place in whole]
    source.define(
        "advance(m)",
        "wanted, began = driver.slice_length(m), m.now",
        "steps = fire_many(m, wanted)",
        "m._steps += steps",
        when(["m._fault"], "return driver.BAD_DELAY"),
        when([" or ".join(crowded) or "False"], "return driver.CROWDED"),
        when(["steps < wanted"], f"return driver.after_last_firing(m, {complete})"),
        "return driver.after_slice(m, steps, began)",
    )
    source.define("finish(m)", [source.call(net.finish, None)] if net.finish else [])
    _write_collect(source)


def _fired(source: Source, transition: Transition, token: Place[Any] | None) -> list[str]:
    t = source.net.number[transition]
    logged = f"log(m, {t}, where.index, 0, 0, 0, 0)"
    if token:
        logged = f"log_c{source.net.layouts[token.colour].number}(m, {t}, token)"
    return [f"m._fired_{t} += 1", *when(["m._tracing"], logged)]


def _act_on_token(source: Source, transition: Transition) -> list[str]:
    onward = [f"put_{source.net.number[transition.to]}(m, token)"] if transition.to else []
    return [source.call(transition.action, transition, "token"), *onward]


def _write_timed(source: Source, timed: Timed) -> None:
    net = source.net
    p = net.number[timed.source]
    losers = []
    if net.keeps_clocks(timed.source):
        losers = [
            f"token._due_{net.timed[timed.source].index(timed)} = NEVER",
            f"stop_{p}(m, token)",
        ]
    source.define(
        f"fire_{net.number[timed]}(m, token)",
        _fired(source, timed, timed.source),
        losers,
        f"leave_{p}(m, token)",
        _act_on_token(source, timed),
    )


def _write_conflict(source: Source, g: int, group: list[Immediate]) -> None:
    """The partitions in which a group might be enabled form a stack; `examine` tries the top."""
    source.define(
        f"wake_{g}(m, where)",
        f"where._awake_{g} = True",
        f"where._below_{g} = m._top_{g}",
        f"m._top_{g} = where",
        "m._woken += 1",
    )
    sleep = [f"where._awake_{g} = False", f"m._top_{g} = where._below_{g}", "m._woken -= 1"]
    numbers = [source.net.number[transition] for transition in group]
    for transition in group:
        _write_immediate(source, transition)
    if not group[0].weight:
        # It sleeps at once if firing has left an input empty, which saves coming back to look.
        inputs = [f"where._count_{source.net.number[place]}" for place in group[0].takes]
        again = when([f"(m._top_{g} is not where or {' and '.join(inputs) or True})"], "return")
        fire = when([f"enabled_{numbers[0]}(m, where)"], f"fire_{numbers[0]}(m, where)", *again)
        source.define(f"examine_{g}(m, where)", fire, sleep)
        return
    weigh, fire = ["total = 0.0"], [f"drawn = uniform(m, m._choices_{g}) * total"]
    for t in numbers:
        weigh += when([f"enabled_{t}(m, where)"], f"total += weight_{t}(m, where)")
        weigh.append(f"upto_{t} = total")
        fire += when([f"drawn <= upto_{t}"], f"fire_{t}(m, where)", "return")
    source.define(f"examine_{g}(m, where)", weigh, when(["total > 0"], *fire), sleep)


def _write_immediate(source: Source, transition: Immediate) -> None:
    net = source.net
    t = net.number[transition]
    where = [] if net.binding(transition) is net.marking else ["where"]
    tests = [f"where._count_{net.number[place]} > 0" for place in transition.takes]
    tests += [f"where._count_{net.number[place]} == 0" for place in transition.unless]
    if transition.guard:
        tests.append(f"bool({source.call(transition.guard, transition, *where)})")
    if transition.weight:
        weight = source.call(transition.weight, transition, *where)
        source.define(f"weight_{t}(m, where)", f"return {weight}")
        tests.append(f"weight_{t}(m, where) > 0")
    source.define(f"enabled_{t}(m, where)", f"return {' and '.join(tests)}")
    if transition.binds_token:
        place = transition.takes[0]
        assert isinstance(place, Place)
        p = net.number[place]
        body = [
            f"token = first_{p}({', '.join(['m', *where])})",
            *_fired(source, transition, place),
        ]
        body += [f"take_at_{p}(m, 0, where)", *_act_on_token(source, transition)]
    else:
        body = [
            *_fired(source, transition, None),
            source.call(transition.action, transition, *where),
        ]
    source.define(f"fire_{t}(m, where)", body)


def _write_collect(source: Source) -> None:
    """`collect` writes the clock and the last firing, then two totals for each place (token-hours
    and tokens), then each transition's firings."""
    net = source.net
    lines = ["out[0].value = m.now", "out[1].value = m.last_firing"]
    by_partition: dict[int, list[str]] = {}
    for i, place in enumerate(net.places, 1):
        p = net.number[place]
        lines.append(f"out[{2 * i}].value = out[{2 * i + 1}].value = 0.0")
        c = net.layouts[net.partition(place)].number  # the marking's is 0
        sums, row = by_partition.setdefault(c, []), f"row_{c}" if c else "m"
        sums.append(f"out[{2 * i + 1}].value += {row}._count_{p}")
        if place.measured:
            sums.append(f"out[{2 * i}].value += {token_hours(p, row)}")
    for c, sums in by_partition.items():
        lines += block(f"for row_{c} in m._all_{c}", sums) if c else sums
    for i, transition in enumerate(net.transitions, 2 + 2 * len(net.places)):
        lines.append(f"out[{i}].value = m._fired_{net.number[transition]}")
    source.define("collect(m, out)", lines)
