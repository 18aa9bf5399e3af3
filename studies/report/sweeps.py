"""The variables of a sweep, as its designs set them."""

from __future__ import annotations

from typing import Any, NamedTuple

from studies.report.findings import Findings, finite


class Swept(NamedTuple):
    """`values` are sorted numbers, or else text in the study's order; `of` gives each design's."""

    label: str
    numeric: bool
    values: list[Any]
    of: dict[str, Any]


def swept(found: Findings) -> list[Swept]:
    """The variables that take several values, the one best suited to an x axis first."""
    names, variables = found.having("sweep"), []
    for path, label in found.columns("variables", "path label") if names else ():
        settings = ((name, found.designs[name]["settings"]) for name in names)
        of = {name: each[path] for name, each in settings if path in each}
        numeric = all(map(finite, of.values()))
        if not numeric:
            of = {name: _text(value) for name, value in of.items()}
        values = list(dict.fromkeys(of.values()))
        if len(values) > 1:
            variables.append(Swept(label, numeric, sorted(values) if numeric else values, of))
    return sorted(variables, key=lambda each: (-len(each.values), not each.numeric))


def _text(value: Any) -> str:
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)
