"""Pydantic's errors, reworded to name the place and the mend."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from simulator.validation import Fault, Location, unknown
from studies.inputs.shapes import Shape

_WANTED = {
    "int": "a whole number",
    "float": "a number, with a point as the decimal mark and no units",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text in quotes",
    "dict": "a table of keys and values",
    "model": "a table of keys and values",
    "tuple": "a list in square brackets",
    "list": "a list in square brackets",
    "date": "a date such as 2030-01-31",
}
_BOUNDS = {
    "greater_than_equal": ("ge", "too low; use {} or more"),
    "greater_than": ("gt", "too low; use more than {}"),
    "less_than_equal": ("le", "past the limit; use {} or less"),
    "less_than": ("lt", "past the limit; use less than {}"),
}


def dotted(location: Location) -> str:
    """A place in a file as users write it."""
    steps = (f"[{key + 1}]" if isinstance(key, int) else f".{key[:200]}" for key in location)
    return "".join(step for step in steps if step != ".[key]").removeprefix(".")


def shown(value: Any) -> str:
    """A user's value, short enough to quote in a message."""
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**30:
        return "this number"
    if isinstance(value, str):
        return repr(value if len(value) <= 60 else value[:60] + "…")
    return str(value).lower()


def faults_of(error: ValidationError, shape: Shape, *others: Shape) -> list[Fault]:
    """The faults in a value of `shape`. A stray key is looked for in `others` too."""
    details = error.errors(include_url=False)
    faults = [(one["loc"], _message(one, shape, others)) for one in details[:1000]]
    # A misspelt key is one mistake, although it also leaves the right key missing.
    meant = {(where[:-1], message.partition("did you mean ")[2]) for where, message in faults}
    return [
        (where, message)
        for (where, message), one in zip(faults, details, strict=False)
        if one["type"] != "missing" or (where[:-1], f"{where[-1]!r}?") not in meant
    ]


def _message(error: ErrorDetails, root: Shape, others: tuple[Shape, ...]) -> str:
    kind, where, context = error["type"], error["loc"], error.get("ctx", {})
    given = error.get("input")
    if kind == "extra_forbidden":
        return _stray_key(str(where[-1]), root.at(where[:-1]), (root, *others))
    if kind == "missing":
        return f"this is needed; add {where[-1]}"
    if kind == "literal_error":
        shape = root.at(where)
        if shape and shape.words and isinstance(given, str):
            return unknown("choice", given, shape.words.values())
        return f"{shown(given)} is not allowed; use {context['expected']}"
    if kind in _BOUNDS:
        key, text = _BOUNDS[kind]
        share = (
            key == "le" and context[key] == 1 and isinstance(given, int | float) and given <= 100
        )
        mend = f" (a share is a fraction: {given:g} % is {given / 100:g})" if share else ""
        return f"{shown(given)} is {text.format(f'{context[key]:,.16g}')}{mend}"
    if kind == "too_short":
        return f"this needs at least {context['min_length']}; add one"
    if kind == "too_long":
        return f"there are more than the limit of {context['max_length']:,}; use fewer"
    if kind != "rule" and kind.partition("_")[0] in _WANTED and not kind.endswith("too_long"):
        return f"write {_WANTED[kind.partition('_')[0]]}, not {shown(given)}"
    return error["msg"].removeprefix("Value error, ")


def _stray_key(key: str, here: Shape | None, roots: tuple[Shape, ...]) -> str:
    for root in roots:
        for path, shape in _tables(root, (), set()):
            if shape.key(key) and not (here and shape.model is here.model):
                home = f"under {'.'.join(path)}" if path else "higher up, above this table"
                return f"{shape.key(key)} does not belong here; move it {home}"
    return unknown("key", key, here.fields if here else ())


def _tables(shape: Shape, path: Any, seen: set[Any]) -> Iterator[tuple[tuple[str, ...], Shape]]:
    if shape.entry:
        yield from _tables(shape.entry, (*path, "NAME"), seen)
    if shape.model and shape.model not in seen:
        seen.add(shape.model)
        yield path, shape
        for key, inner in shape.fields.items():
            yield from _tables(inner, (*path, key), seen)
