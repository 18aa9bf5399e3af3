"""What one more or one fewer of each decision would do to the recommended design."""

from __future__ import annotations

import math
from typing import NamedTuple

from studies.report import words
from studies.report.findings import Estimate, Findings

MOST_SHOWN = 24


class Step(NamedTuple):
    """One decision changed, and the paired change in each measure."""

    text: str
    changes: dict[str, Estimate | None]


def steps(found: Findings) -> list[Step]:
    """Every step that was tried, the most promising for the first objective first."""
    if not found.objectives or not len(found.tables["sensitivity"]):
        return []
    decisions = found.tables["decisions"]
    decisions = decisions[decisions["design"] == found.focus]
    now = {path: "0" for path, kind in found.columns("variables", "path kind") if kind == "spares"}
    now.update(zip(decisions["path"].tolist(), decisions["value"].tolist(), strict=True))
    tried: dict[tuple[str, str], Step] = {}
    for path, label, value, measure, mean, half_width in found.columns(
        "sensitivity", "path label value measure mean half_width"
    ):
        if (path, value) not in tried:
            start = f"{now[path]} " if path in now else ""
            tried[path, value] = Step(f"{label}: {start}→ {value}", {})
        tried[path, value].changes[measure] = Estimate.of({"mean": mean, "half_width": half_width})
    first = found.objectives[0]

    def loss(step: Step) -> float:
        change = step.changes.get(first.name)
        return -first.sense * change.mean if change else math.inf

    return sorted(tried.values(), key=loss)


def shown(tried: list[Step]) -> list[Step]:
    """The steps that do most to the first objective, in either direction."""
    half = MOST_SHOWN // 2
    return tried if len(tried) <= MOST_SHOWN else tried[:half] + tried[-half:]


def verdict(found: Findings, tried: list[Step]) -> str:
    """Whether any single step would improve on the recommendation."""
    gains: list[Step] = []
    trades = level = 0
    for step in tried:
        aims = {m.judge(step.changes.get(m.name)) for m in found.objectives}
        # A loss too small to be sure of is still no reason to call the step a free gain.
        changes = ((m, step.changes.get(m.name)) for m in found.goals)
        loses = any(change and change.mean * m.sense < 0 for m, change in changes)
        gains += [step] * ("better" in aims and not loses)
        trades += "better" in aims and loses
        level += aims <= {"same", "unclear"}
    aim = " or ".join(map(words.named, found.objectives))
    outcomes = (
        (len(gains), f"would clearly improve {aim}"),
        (trades, "would gain on one goal and lose on another"),
        (level, f"would make no clear difference to {aim}"),
        (len(tried) - len(gains) - trades - level, "would clearly lose, with no clear gain"),
    )
    counted = words.listed([f"{number:,} {what}" for number, what in outcomes if number])
    said = [f"Of {words.count(len(tried), 'single change')} tried, {counted}."]
    if gains:
        said.append(
            f"The most promising is {words.quoted(gains[0].text)}. Try it as a scenario first: "
            "about one idle change in forty looks like a gain by chance."
        )
    if len(tried) > MOST_SHOWN:
        said.append(f"The {MOST_SHOWN} at the extremes are shown; sensitivity.csv has them all.")
    return " ".join(said)
