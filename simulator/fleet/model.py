"""A fleet, ready to simulate."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

from simulator.fleet.description import processes
from simulator.fleet.description.fleet import Fleet
from simulator.fleet.description.timetable import period_ends
from simulator.fleet.net import NET, results
from simulator.fleet.parameters import simulation_of
from simulator.fleet.parameters.sites import teams_of
from simulator.installation import fingerprint
from simulator.model import NetModel
from simulator.net import Simulation
from simulator.process.model import ProcessModel


class FleetModel(NetModel):
    """Simulates `fleet`. It is cheap to make, can be pickled, and can be run by many threads."""

    net = NET

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        #: The last day of each period that the measures `periods.N` cover.
        self.period_ends = period_ends(fleet)
        self.measures, names_key = _measures(
            tuple(fleet.bases),
            tuple(fleet.parts),
            tuple(team.path for team in teams_of(fleet) if team.week),
            len(self.period_ends),
            fleet.period is not None,
        )
        # Processes are simulated only when the fleet is, so until then there are no tables.
        about = fleet.model_dump_json() if fleet.processes else self._simulation.tables_key
        facts = f"{fingerprint()} {about} {names_key}"
        #: A hash of all that decides its numbers, the simulator's source included.
        self.key = hashlib.sha256(facts.encode()).hexdigest()

    @cached_property
    def _simulation(self) -> Simulation:  # type: ignore[override]
        return simulation_of(processes.with_durations(self.fleet), self.measures)

    def __reduce__(self) -> tuple[Any, ...]:
        return FleetModel, (self.fleet,)

    def compile(self, on_compile: Callable[[], None] | None = None) -> None:
        """Load the compiled net now, calling `on_compile` first if it has to be made."""
        for name in {name for _, name in processes.mentions(self.fleet)}:
            ProcessModel(self.fleet.processes[name]).compile(on_compile)
        super().compile(on_compile)


@lru_cache(maxsize=8)
def _measures(*about: Any) -> tuple[tuple[str, ...], str]:
    names = tuple(results.names(*about))
    return names, hashlib.sha256(ascii(names).encode()).hexdigest()
