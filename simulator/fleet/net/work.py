"""Setting work in hand: who does each task, how many it takes, and what it costs."""

from __future__ import annotations

from simulator.fleet.net.colours import (
    INSPECT,
    INSTALL,
    PACK,
    REPAIR,
    UNPACK,
    Base,
    Crew,
    Fleet,
    Part,
)
from simulator.fleet.net.ports import needs_crew
from simulator.net import Law, Stream, sample
from simulator.net.hints import inline


def crew_for(part: Part, task: int) -> Crew:
    """The line works on platforms; the rest is done wherever the part is."""
    return part.point.site.crew if task >= UNPACK else part.payer.line


def people_for(part: Part, task: int) -> int:
    """How many people a task on this part takes."""
    if task == REPAIR:
        return part.kind.repair_crew
    return part.kind.install_crew if task in (INSTALL, PACK) else part.kind.remove_crew


def charge(m: Fleet, base: Base, task: int, person_hours: float) -> None:
    """A job is paid for in full as it starts."""
    if task == INSPECT:
        base.labour += person_hours * m.inspection_hour_cost
    else:
        base.labour += person_hours * (m.repair_hour_cost if task == REPAIR else m.swap_hour_cost)


@inline
def starts(m: Fleet, part: Part, task: int, law: Law, stream: Stream) -> bool:
    """Draw a task's length. True if it starts at once; otherwise the part goes to find a crew."""
    part.work = sample(m, law, stream)
    if crew_for(part, task).limited:
        part.task = task
        needs_crew.put(m, part)
        return False
    charge(m, part.payer, task, part.work * people_for(part, task))
    return True


def its_length(m: Fleet, part: Part) -> float:
    """The delay of every transition that is work on a part."""
    return part.work
