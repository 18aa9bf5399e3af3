"""Where blocks of replications run: in this thread, on joblib's threads, or on a Dask cluster."""

from __future__ import annotations

import queue
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from optim.errors import EvaluationError
from optim.evaluation.simulation import Simulation
from optim.samples import Values


class Done(NamedTuple):
    """A finished block: its values and the time that they took, or what went wrong."""

    ticket: int
    outcome: tuple[Values, float] | BaseException


def simulate(simulation: Simulation, seed: int, replications: range) -> tuple[Values, float]:
    """Run one block, and time it."""
    began = time.perf_counter()
    values = np.asarray(simulation.run(seed, replications), np.float64)
    shape = (len(replications), len(simulation.measures))
    if values.shape != shape:
        raise ValueError(f"it returned the shape {values.shape}, not (rows, measures) = {shape}")
    return values, time.perf_counter() - began


class Workers(Protocol):
    """Runs blocks, and hands them back in any order."""

    #: How long a block should take: long against its overhead, short against Ctrl-C.
    block_seconds: float

    @property
    def count(self) -> int:
        """How many blocks can run at once."""

    def submit(self, ticket: int, simulation: Simulation, seed: int, replications: range) -> None:
        """Start a block, or queue it."""

    def wait(self) -> Done:
        """The next block to finish."""

    def stop(self) -> list[Done]:
        """End within about a second, and return the blocks that finished but were not taken."""


class Inline:
    """One worker: the calling thread."""

    block_seconds = 0.1
    count = 1

    def __init__(self) -> None:
        self._blocks: list[tuple[int, Simulation, int, range]] = []

    def submit(self, ticket: int, simulation: Simulation, seed: int, replications: range) -> None:
        self._blocks.append((ticket, simulation, seed, replications))

    def wait(self) -> Done:
        ticket, *block = self._blocks.pop(0)
        try:
            return Done(ticket, simulate(*block))  # type: ignore[arg-type]
        except Exception as error:
            return Done(ticket, error)

    def stop(self) -> list[Done]:
        return []


class Threads:
    """joblib's threads, each taking blocks from one queue until stopped.

    A call of `joblib.Parallel` for each generation would idle the cores for 10 ms every time.
    """

    block_seconds = 0.1

    def __init__(self, count: int) -> None:
        from joblib import Parallel, delayed

        self.count = count
        self._blocks: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._done: queue.SimpleQueue[Done] = queue.SimpleQueue()
        self._stopping = False
        parallel = Parallel(count, backend="threading", batch_size=1, return_as="generator")
        self._running = parallel(delayed(self._work)() for _ in range(count))
        self._ended: queue.SimpleQueue[None] = queue.SimpleQueue()

    def _work(self) -> None:
        while (block := self._blocks.get()) is not None and not self._stopping:
            try:
                self._done.put(Done(block[0], simulate(*block[1:])))
            except BaseException as error:
                self._done.put(Done(block[0], error))
        self._ended.put(None)

    def submit(self, ticket: int, simulation: Simulation, seed: int, replications: range) -> None:
        self._blocks.put((ticket, simulation, seed, replications))

    def wait(self) -> Done:
        while True:
            # On Windows a wait without a timeout is deaf to Ctrl-C.
            with suppress(queue.Empty):
                return self._done.get(timeout=0.2)

    def stop(self) -> list[Done]:
        self._stopping = True
        for _ in range(self.count):
            self._blocks.put(None)
        deadline = time.monotonic() + 1
        try:
            for _ in range(self.count):
                self._ended.get(timeout=max(0, deadline - time.monotonic()))
            list(self._running)
        except queue.Empty:
            # An exception makes joblib abandon the threads that are still busy, without a warning.
            with suppress(TimeoutError):
                self._running.throw(TimeoutError())
        return list(_drained(self._done))


class Cluster:
    """A Dask cluster. Its scheduler runs again whatever a lost worker had."""

    block_seconds = 0.5

    def __init__(self, address: str, notice: Callable[[str], None]) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise EvaluationError('a scheduler needs Dask: pip install "sparebird[dask]"') from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise EvaluationError(
                f"cannot reach a Dask scheduler at {address} ({error}); start one with "
                "`dask scheduler`, and give the address that it prints"
            ) from None
        self._address, self._notice = address, notice
        self._futures: dict[int, Any] = {}
        self._done: queue.SimpleQueue[int] = queue.SimpleQueue()
        self._threads, self._counted_at = 0, -np.inf
        self._warned = False

    @property
    def count(self) -> int:
        if time.monotonic() - self._counted_at > 2:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._lost() from error
            self._counted_at = time.monotonic()
            if not self._threads and not self._warned:
                self._warned = True
                self._notice(f"Waiting for workers; start one with `dask worker {self._address}`.")
        return max(2, self._threads)

    def submit(self, ticket: int, simulation: Simulation, seed: int, replications: range) -> None:
        if self._client.status != "running":
            raise self._lost()
        # In a partial, Dask does not search the model for tasks of its own.
        future = self._client.submit(
            partial(simulate, simulation, seed, replications), key=f"simulate-{uuid.uuid4().hex}"
        )
        self._futures[ticket] = future
        future.add_done_callback(lambda _: self._done.put(ticket))

    def wait(self) -> Done:
        while True:
            with suppress(queue.Empty):
                ticket = self._done.get(timeout=0.2)
                if done := self._collect(ticket):
                    return done
                # Its worker died holding the result, and the scheduler is running it again.
                self._done.put(ticket)
            if self._client.status != "running" or not self.count:
                raise self._lost()

    def _collect(self, ticket: int) -> Done | None:
        future = self._futures[ticket]
        try:
            outcome = future.result(timeout=0.5)
        except BaseException as error:
            if future.status == "cancelled":
                raise self._lost() from error
            if future.status != "error":
                if isinstance(error, TimeoutError):
                    return None
                raise
            outcome = error
        del self._futures[ticket]
        return Done(ticket, outcome)

    def _lost(self) -> EvaluationError:
        return EvaluationError(
            f"lost the Dask scheduler at {self._address}; start it again and repeat the run"
        )

    def stop(self) -> list[Done]:
        finished: list[Done | None] = []
        deadline = time.monotonic() + 0.5
        with suppress(Exception):
            for ticket in _drained(self._done):
                if time.monotonic() < deadline:
                    finished.append(self._collect(ticket))
        self._futures.clear()
        with suppress(Exception):
            self._client.close(timeout=1)
        return [done for done in finished if done]


def _drained(items: queue.SimpleQueue[Any]) -> Iterator[Any]:
    while not items.empty():
        yield items.get()
