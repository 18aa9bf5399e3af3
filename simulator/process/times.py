"""A process as a time elsewhere, written ``process(NAME)``."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from simulator.distributions import Distribution
from simulator.process.description import Process
from simulator.process.model import ProcessModel

#: A process's distribution is that of so many jobs at this seed, whatever the study's own.
JOBS, SEED = 50_000, 0
#: The sorted durations are averaged in so many equal runs, which keeps their mean exactly.
POINTS = 1000
_WRITTEN = re.compile(r"\s*process\s*\((.*)\)\s*", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class ProcessTime(Distribution):
    """Stands for the duration of the process of this name until `hours_of` gives that."""

    name: str

    def __str__(self) -> str:
        return f"process({self.name})"


def named_process(given: Any) -> Any:
    """A `ProcessTime` if that is what `given` spells; otherwise `given`."""
    found = _WRITTEN.fullmatch(given) if isinstance(given, str) else None
    return ProcessTime("process", (), found[1].strip()) if found else given


#: A time that may be a process.
WorkTime = Annotated[Distribution, BeforeValidator(named_process)]


def hours_of(process: Process) -> Distribution:
    """The process's duration in hours, as an empirical distribution. This simulates it."""
    return _hours_of(process.model_dump_json(by_alias=True))


@lru_cache(maxsize=256)
def _hours_of(written: str) -> Distribution:
    process = Process.model_validate_json(written)
    hours = np.sort(ProcessModel(process).run(SEED, range(JOBS))[:, 0]) * process.hours_per_unit
    return Distribution("empirical", tuple(hours.reshape(POINTS, -1).mean(axis=1).tolist()))
