"""One replication, told in its user's words rather than the net's."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Spell(NamedTuple):
    """A time that a platform, or a task, spends in one state."""

    subject: str
    state: str
    start: float
    end: float


@dataclass
class Story:
    """What happened, in order. A row leaves out the `columns` that do not apply to it."""

    columns: tuple[str, ...]
    #: Of the column "time", and of the spells.
    unit: str
    rows: list[dict[str, Any]] = field(default_factory=list)
    spells: list[Spell] = field(default_factory=list)
    #: Some of the replication's measures, worked out again from the rows and spells alone.
    totals: dict[str, float] = field(default_factory=dict)
