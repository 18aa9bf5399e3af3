"""A net with its tables and a horizon: the thing that is run."""

from __future__ import annotations

import copy
import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from simulator.errors import NetError
from simulator.net import driver
from simulator.net.batch import Batch
from simulator.net.colours import NEVER, Record
from simulator.net.nets import Net
from simulator.net.streams import replication_keys
from simulator.net.tables import Tables
from simulator.net.tracing import Event, events

Array = NDArray[np.float64]
_LEAST_ROOM, _MOST_ROOM, _TRACE_ROOM = 2**22, 2**28, 2**31


class Stopped(NetError):
    """A run could not go on. `status` is one of the faults in `driver`."""

    status: int


class Simulation:
    """Runs the net of `tables` from time 0 to `horizon`, or until nothing can fire.

    `results` names what the net writes in `Marking.results`. A run stops with an error past
    `most_steps` (about one a firing), or if its tokens need more than 256 MB and more than twice
    the `room`, in bytes, that they are expected to. It also stops if a coloured place that has no
    partitions is found, at a check every few thousand steps, to hold more than `most_tokens`.
    """

    def __init__(
        self,
        tables: Tables,
        horizon: float = NEVER,
        *,
        results: Sequence[str] = (),
        room: int = 0,
        most_steps: int = 2_000_000_000,
        most_tokens: int = 2**62,
    ) -> None:
        self.net: Net = tables.net
        self.results, self._room = tuple(results), room
        tables = tables.copy()
        tables.set(horizon=horizon, _most_steps=most_steps, _most_tokens=most_tokens)
        self._image = tables.image()

    @cached_property
    def measures(self) -> tuple[str, ...]:
        """The `results`; `end`, the time of the last firing; each place's `mean` and `final`
        number of tokens; and each transition's `firings`."""
        net = self.net
        places = (f"{net.name(p)}.{what}" for p in net.places for what in ("mean", "final"))
        firings = (f"{net.name(t)}.firings" for t in net.transitions)
        return (*self.results, "end", *places, *firings)

    @cached_property
    def tables_key(self) -> str:
        """A hash of the tables and the horizon."""
        return hashlib.sha256(self._image.words.data).hexdigest()

    @cached_property
    def key(self) -> str:
        """A hash of all that decides its numbers, the net's code included."""
        facts = f"{self.net.program.digest} {self.tables_key} {self.measures!a}"
        return hashlib.sha256(facts.encode()).hexdigest()

    def with_column(
        self, colour: type[Record], field: str, values: NDArray[np.int64], more_room: int
    ) -> Simulation:
        """The same but for one column of whole numbers. It shares this one's memory."""
        layout, (start, count) = self.net.layouts[colour], self._image.extents[colour]
        first, step = (start + layout.fields[field].offset) // 8, layout.size // 8
        change = (slice(first, first + count * step, step), values)
        other = copy.copy(self)
        other._image = replace(self._image, changes=(*self._image.changes, change))
        other._room += more_room
        other.tables_key = hashlib.sha256(
            f"{self.tables_key}{first}".encode() + values.tobytes()
        ).hexdigest()
        vars(other).pop("key", None)
        return other

    def compile(self, on_compile: Callable[[], None] | None = None) -> None:
        """Load the machine code now, calling `on_compile` first if it has to be made."""
        from simulator.net import kernel

        kernel.load(self.net, on_compile)

    def run(self, seed: int, replications: Sequence[int], *, checked: bool = False) -> Array:
        """A row of `measures` for each replication. A place that is not measured has a mean of 0.

        Threads may call this at once. `checked` runs uncompiled, with every rule enforced.
        """
        rows = self._run(seed, replications, checked, tracing=False).rows
        clock, first = rows[:, len(self.results), None], len(self.results) + 2
        means = rows[:, first : first + 2 * len(self.net.places) : 2]
        np.divide(means, clock, out=means, where=clock > 0)
        return np.delete(rows, len(self.results), axis=1)

    def run_results(
        self, seed: int, replications: Sequence[int], *, checked: bool = False
    ) -> Array:
        """The `results` columns of `run` alone."""
        return self._run(seed, replications, checked, tracing=False).rows[:, : len(self.results)]

    def trace(self, seed: int, replication: int, *, checked: bool = False) -> list[Event]:
        """Everything that happens in one replication."""
        entries = self._run(seed, [replication], checked, tracing=True).entries
        assert entries is not None
        return events(self.net, entries)

    def _run(self, seed: int, replications: Sequence[int], checked: bool, tracing: bool) -> Batch:
        net = self.net
        width = len(self.results) + 2 + 2 * len(net.places) + len(net.transitions)
        batch = Batch(
            image=self._image,
            keys=replication_keys(seed, replications),
            results=len(self.results),
            tracing=tracing,
            room=self._room + _LEAST_ROOM,
            most_room=max(2 * self._room, _MOST_ROOM) + _TRACE_ROOM * tracing,
            rows=np.zeros((len(replications), width)),
        )
        if checked:
            from simulator.net.checked import run
        else:
            from simulator.net.compiled import run
        run(net, batch)
        if batch.status != driver.ENDED:
            error = Stopped(f"in replication {replications[batch.done]}, {self._fault(batch)}")
            error.status = batch.status
            raise error
        return batch

    def _fault(self, batch: Batch) -> str:
        net, row = self.net, batch.rows[batch.done]
        clock, first = row[batch.results], batch.results + 2
        fired = first + 2 * len(net.places)
        held = sorted(zip(row[first + 1 : fired : 2], net.places, strict=True), key=lambda p: -p[0])
        holding = ", ".join(f"{net.name(p)!r} ({n:,.0f})" for n, p in held[:4] if n)
        if batch.status == driver.DEADLOCK:
            left = (
                f"tokens are left in {holding}; give them a way on"
                if holding
                else "no place holds a token; keep some in it, or add a source of them"
            )
            return (
                f"the net deadlocks at time {clock:g}, before its end: nothing can fire, and {left}"
            )
        if batch.status == driver.NO_ROOM:
            advice = "trace a shorter run" if batch.tracing else "limit what feeds the first"
            return (
                f"the net outgrows its memory at time {clock:g}, with tokens in {holding}; {advice}"
            )
        if batch.status == driver.CROWDED:
            return (
                f"the net grows past its limit of tokens by time {clock:g}, with tokens in "
                f"{holding}; empty the first faster or limit what feeds it"
            )
        if batch.status == driver.BAD_DELAY:
            name = net.name(net.transitions[batch.culprit - 1 - len(net.places)])
            return f"transition {name!r} was given a delay that is negative or not a number"
        assert batch.earlier is not None
        lately = zip(row[fired:] - batch.earlier[fired:], net.transitions, strict=True)
        busy = [net.name(t) for n, t in sorted(lately, key=lambda pair: -pair[0]) if n][:6]
        names = ", ".join(map(repr, busy))
        if batch.status == driver.ZERO_TIME:
            return f"the net loops without end at time {clock:g}, firing {names}; add a delay there"
        return (
            f"the net has reached only time {clock:g} at its limit of steps, firing {names}; "
            "lengthen their delays or shorten the run"
        )
