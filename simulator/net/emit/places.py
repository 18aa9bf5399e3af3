"""The operations of each place, with the waking of the transitions that watch it."""

from __future__ import annotations

from typing import Any

from simulator.net.emit.source import Source, block, when
from simulator.net.places import RANDOM, Counter, Node, Place


def write_place(source: Source, place: Node) -> None:
    """Define the operations that `Place` or `Counter` promises."""
    p = source.net.number[place]
    partitioned = source.net.partition(place) is not source.net.marking
    where, owner = (", where", "where") if partitioned else ("", "m")
    source.define(f"count_{p}(m{where})", f"return {owner}._count_{p}")
    if place.measured:
        source.define(f"hours_{p}(m{where})", f"return {token_hours(p, owner)}")
    if isinstance(place, Counter):
        for name, sign in (("add", "+"), ("remove", "-")):
            source.define(
                f"{name}_{p}(m, tokens{where})",
                _counted(place, p, owner, sign, "tokens"),
                when(["m._tracing"], f"log(m, {p}, {owner}.index, {sign}tokens, 0, 0, 0)"),
                _waking(source, place, owner, gained=sign == "+"),
            )
    elif isinstance(place, Place):
        _write_moves(source, place, owner)
        if place.order is not None:
            _write_selection(source, place, where, owner)


def token_hours(p: int, owner: str) -> str:
    """An expression for a measured place's tokens, integrated over time until now."""
    return f"{owner}._area_{p} + {owner}._count_{p} * m.now"


def _counted(place: Node, p: int, owner: str, sign: str, tokens: str) -> list[str]:
    # The area gains each leaving time and loses each arrival time, so no interval is tracked.
    area = f"{owner}._area_{p} {'-' if sign == '+' else '+'}= {tokens} * m.now"
    return [f"{owner}._count_{p} {sign}= {tokens}", *([area] if place.measured else [])]


def _order(source: Source, place: Place[Any], owner: str) -> str:
    if callable(place.order):
        return source.call(place.order, None, *(["where"] if owner == "where" else []))
    return str(int(place.order or RANDOM))


def _write_moves(source: Source, place: Place[Any], owner: str) -> None:
    net = source.net
    p, c = net.number[place], net.layouts[place.colour].number
    find = [f"where = token.{place.by}"] if place.by else []
    items, count = f"{owner}._items_{p}", f"{owner}._count_{p}"
    insert, remove = [], []
    if place.order is not None:
        key = f"float({source.call(place.key, None, 'token')})" if place.key else "0.0"
        order = _order(source, place, owner)
        insert = [
            *block(f"if {count} == len({items})", [f"{items} = containers.grown(m, {items})"]),
            f"containers.insert(m, {items}, {count}, view(Token, token), {key}, {order})",
        ]
        remove = [f"containers.remove({items}, {count}, position, {order})"]
    timed = bool(net.timed[place])
    source.define(
        f"put_{p}(m, token)",
        find,
        f"token._place = {p}",
        insert,
        _counted(place, p, owner, "+", "1"),
        when(["m._tracing"], f"log_c{c}(m, {p}, token)"),
        _waking(source, place, owner, gained=True),
        [f"wind_{p}(m, token)"] if timed else [],
        hint="inline",
    )
    # Whoever knows a token's partition and position says so, which saves waiting to load them.
    source.define(
        f"drop_{p}(m, token, where, position)",
        "token._place = 0",
        _counted(place, p, owner, "-", "1"),
        remove,
        _waking(source, place, owner, gained=False),
        hint="inline",
    )
    drop = f"drop_{p}(m, token, {f'token.{place.by}' if place.by else 'm'}, token._position)"
    stop = [f"stop_{p}(m, token)"] if timed else []
    source.define(f"leave_{p}(m, token)", drop, hint="inline")
    source.define(f"take_{p}(m, token)", stop, drop, hint="inline")
    if place.order is not None:
        source.define(
            f"take_at_{p}(m, position, where)",
            f"token = view({source.colour(place.colour)}, {items}[position].token)",
            stop,
            f"drop_{p}(m, token, where, position)",
            "return token",
            hint="inline",
        )
    source.define(f"restart_{p}(m, token)", stop, [f"wind_{p}(m, token)"] if timed else [])
    source.define(f"holds_{p}(m, token)", f"return token._place == {p}")


def _write_selection(source: Source, place: Place[Any], where: str, owner: str) -> None:
    p, colour = source.net.number[place], source.colour(place.colour)
    items, count = f"{owner}._items_{p}", f"{owner}._count_{p}"
    source.define(f"first_{p}(m{where})", f"return view({colour}, {items}[0].token)")
    source.define(f"at_{p}(m, position{where})", f"return view({colour}, {items}[position].token)")
    source.define(
        f"pull_{p}(m, stream{where})",
        f"order = {_order(source, place, owner)}",
        f"position = below(m, {count}, stream) if order == {RANDOM} else 0",
        f"return take_at_{p}(m, position, {owner})",
        hint="inline",
    )
    source.define(
        f"choose_{p}(m, order, stream{where})",
        f"return view({colour}, containers.choose(m, {items}, {count}, order, stream))",
    )


def _waking(source: Source, place: Node, owner: str, gained: bool) -> list[str]:
    """Wake each transition that this change might enable, if its other inputs have tokens."""
    net = source.net
    lines = []
    for gate in net.gates:
        if place in gate.unless or (gate.guard and place in gate.reads):
            stale = f"m._stale_{net.number[gate]}"
            lines += when([f"not {stale}"], f"{stale} = True", "m._woken += 1")
    for g, group in enumerate(net.conflicts):
        binding = net.binding(group[0])
        if binding not in (net.partition(place), net.marking):
            continue
        bound = "m" if binding is net.marking else owner
        for t in group:
            asked = (t.guard or t.weight) and place in (*t.takes, *t.reads)
            if asked or place in (t.takes if gained else t.unless):
                others = [other for other in t.takes if other is not place or not gained]
                inputs = [f"{bound}._count_{net.number[other]}" for other in others]
                lines += when([*inputs, f"not {bound}._awake_{g}"], f"wake_{g}(m, {bound})")
    return lines
