"""The colour sets of every process. Parameters come first, then what changes in a run."""

from __future__ import annotations

from simulator.net import Law, Marking, Record, Rows, Stream, Token


class Supply(Record):
    """A kind of resource: a colour of the reusable or of the consumable place."""

    reusable: bool
    #: One that is not limited has no tokens, and is never short.
    limited: bool
    at_start: int
    capacity: int
    lead_time: Law
    #: Of one used, or of one held for a unit of time.
    cost: float

    #: On order, or being brought by a task.
    coming: int
    #: The number used, or the time held.
    total: float
    deliveries: Stream


class Need(Record):
    """The weight of one colour on an arc."""

    supply: Supply
    count: int
    #: For what a task supplies: how many of the same it consumes.
    freed: int


class Room(Record):
    """A state's capacity."""

    capacity: int

    #: Kept for the tasks under way that lead there.
    promised: int


class Step(Record):
    """A task."""

    time: Law
    weight: float
    uses: Rows[Need]
    consumes: Rows[Need]
    supplies: Rows[Need]

    done: float
    times: Stream


class Work(Token):
    """A task under way."""

    began: float


class Delivery(Token):
    """Consumables on order."""

    traced = ("supply.index", "count")

    supply: Supply
    count: int


class Job(Marking):
    """One run of the process."""

    #: Infinite if there is none.
    limit: float
    steps: Rows[Step]
    rooms: Rows[Room]
    supplies: Rows[Supply]

    #: Tokens in states short of the end, and tasks under way.
    unfinished: int
    duration: float
