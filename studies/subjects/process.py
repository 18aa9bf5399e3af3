"""A maintenance process as the subject of a study."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from simulator.process.description import Process
from simulator.process.flow import outcomes
from simulator.process.model import ProcessModel
from simulator.validation import Fault
from studies.inputs.paths import Keys
from studies.subjects.subject import Meaning, Model, Subject

if TYPE_CHECKING:
    import pandas as pd

    from optim import Sample


class ProcessSubject(Subject):
    """The `[process]` table."""

    key = "process"
    description = Process

    def model(self, described: Process) -> Model:
        return ProcessModel(described)

    def headline(self, designs: Sequence[Process], measures: Sequence[str]) -> list[str]:
        limited = all(process.limit for process in designs)
        priced = any(
            any(tool.cost_per_hour for tool in process.resources.values())
            or any(item.price for item in process.consumables.values())
            for process in designs
        )
        return ["duration", *["within_limit"] * limited, *["cost"] * priced]

    def meaning(self, measure: str, designs: Sequence[Process]) -> Meaning:
        units, limits = {one.unit for one in designs}, {one.limit for one in designs}
        unit = designs[0].unit if len(units) == 1 else ""
        # Reports know these two units; any other goes in the label.
        shown, aside = (unit, "") if unit in ("hours", "minutes", "") else ("", f" in {unit}")
        limit = designs[0].limit
        within = f"{limit:g} {unit}" if limit and unit and len(limits) == 1 else "the limit"
        table, _, name = measure.partition(".")
        return {
            "duration": Meaning(f"Duration{aside}", shown, "lower"),
            "within_limit": Meaning(f"Jobs done within {within}", "fraction", "higher"),
            "cost": Meaning("Cost of a job", "money", "lower"),
            "resources": Meaning(f"Time for which {name} is held{aside}", shown),
            "consumables": Meaning(f"Use of {name}", "count"),
            "tasks": Meaning(f"Times that {name} is done", "count"),
        }.get(table, Meaning(measure))

    def assumptions(self, described: Process) -> list[str]:
        limited = [
            *(
                f"{t.available} {name}"
                for name, t in described.resources.items()
                if t.available is not None
            ),
            *(
                f"{i.stock} {name}"
                for name, i in described.consumables.items()
                if i.stock is not None
            ),
        ]
        return [
            f"A maintenance process, timed in {described.unit}. Tasks: {len(described.tasks)}; "
            f"outcomes: {len(outcomes(described)):,}. A replication is one job.",
            f"At hand at the start: {', '.join(limited[:20])}. Nothing else runs short."
            if limited
            else "No resource runs short.",
            "A task takes all that it needs as it begins, and is never interrupted.",
        ]

    def idle(self, described: Process) -> Iterator[Fault]:
        tasks = described.tasks.values()
        for name in described.resources:
            if not any(name in task.uses for task in tasks):
                yield ("resources", name), "a task uses it"
        for name in described.consumables:
            if not any(name in task.consumes or name in task.supplies for task in tasks):
                yield ("consumables", name), "a task consumes it"

    def label(self, keys: Keys) -> str:
        if len(keys) < 3:
            return " of ".join(keys).capitalize()
        if keys[2] == "available":
            return f"{keys[1]} available"
        return f"{' '.join([keys[2].replace('_', ' ').capitalize(), *keys[3:]])} of {keys[1]}"

    def tables(self, designs: Mapping[str, tuple[Process, Sample]]) -> dict[str, pd.DataFrame]:
        from studies.subjects.process_tables import tables

        return tables(designs)
