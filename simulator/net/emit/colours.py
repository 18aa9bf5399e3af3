"""The operations of each colour: making, discarding, listing and tracing its records."""

from __future__ import annotations

from simulator.errors import NetError
from simulator.net.colours import Record, Token
from simulator.net.emit.source import Source, block


def write_colours(source: Source) -> None:
    """Define the operations of every colour of records."""
    root = source.net.layouts[source.net.marking]
    for colour, layout in source.net.layouts.items():
        c, name = layout.number, source.colour(colour)
        if f"_all_{c}" not in root.fields:
            continue
        source.define(f"all_c{c}(m)", f"return m._all_{c}")
        source.define(
            f"many_c{c}(m, count)",
            f"rows = allocate(m, {name}, count)",
            block("for i in range(count)", ["rows[i].index = i"]),
            "return rows",
        )
        if issubclass(colour, Token):
            _write_token(source, colour, c, name)


def _write_token(source: Source, colour: type[Token], c: int, name: str) -> None:
    reuse = [f"token = view({name}, m._spare_{c})", f"m._spare_{c} = token._later", "wipe(token)"]
    source.define(
        f"new_c{c}(m)",
        block(f"if m._spare_{c}", reuse),
        block("else", [f"token = allocate(m, {name}, 1)[0]"]),
        f"token.index = len(m._all_{c}) + m._made_{c}",
        f"m._made_{c} += 1",
        "return token",
    )
    source.define(
        f"discard_c{c}(m, token)",
        f"token._later = m._spare_{c}",
        f"m._spare_{c} = view(Token, token)",
    )
    if len(colour.traced) > 4:
        raise NetError(f"{colour.__name__}.traced may name at most four fields")
    details = [_detail(source, colour, path) for path in colour.traced] + ["0"] * 4
    source.define(
        f"log_c{c}(m, node, token)",
        f"log(m, node, token.index, {', '.join(details[:4])})",
        hint="rare",
    )


def _detail(source: Source, colour: type[Record], path: str) -> str:
    """An expression for a traced field, or -1 if a reference on the way to it is NOTHING."""
    layout = source.net.layouts[colour]
    steps = ["token"]
    for name in path.split("."):
        field = layout.fields.get(name)
        last = len(steps) > path.count(".")
        if field is None or field.kind not in (("int", "bool") if last else ("reference",)):
            raise NetError(f"{colour.__name__}.traced: {path!r} must lead to a whole number")
        steps.append(f"{steps[-1]}.{name}")
        layout = source.net.layouts[field.target] if field.target else layout
    return f"int({steps[-1]}) if {' and '.join(steps[:-1])} else -1"
