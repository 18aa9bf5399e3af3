"""The Pareto front, and how the decisions change along it."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import combinations

import pandas as pd

from studies.report import words
from studies.report.charts.model import (
    BLUE,
    FAINT,
    GOLD,
    WHISKERS,
    Axis,
    Chart,
    Panel,
    Scale,
    Series,
    colour,
)
from studies.report.findings import Findings, Measure, thinned

MOST_SCENARIOS = 12
MOST_PAIRS = 5
MOST_COLUMNS, MOST_ROWS = 18, 20
MOST_NOTED = 5


def front(found: Findings) -> Chart | None:
    """Objective against objective; with three or more, also every design across all of them."""
    if len(found.objectives) < 2 or not (found.front or found.summary["recommended"]):
        return None
    scenarios = found.having("scenario")[:MOST_SCENARIOS]
    names = list(dict.fromkeys([*found.front, found.focus, *scenarios]))
    notes = _notes(found, names)
    pairs = list(combinations(found.objectives, 2))[:MOST_PAIRS]
    panels = [_pair(found, *pair, scenarios, notes) for pair in pairs]
    caption = WHISKERS
    if len(found.tables["explored"]):
        caption += " Faint points are rough estimates, so a few look better than they are."
    if len(found.objectives) > 2:
        panels.append(_parallel(found, scenarios, notes))
        caption += " In the last panel a line is a design, and higher is better on every objective."
    title = "The Pareto front" if found.front else "The designs tried"
    return Chart("front", title, caption, panels)


def _pair(
    found: Findings, x: Measure, y: Measure, scenarios: list[str], notes: dict[str, list[str]]
) -> Panel:
    across, up = (Scale.across(found, measure, notes) for measure in (x, y))

    def points(mark: str, names: Sequence[str], name: str, paint: str) -> Series:
        xs, ys = ([found.estimate(each, measure.name) for each in names] for measure in (x, y))
        return Series(
            mark,  # type: ignore[arg-type]
            across.means(xs),
            up.means(ys),
            name,
            paint,
            across.errors(xs),
            up.errors(ys),
            notes=[notes[each] for each in names],
            designs=names,
        )

    joined = "line" if len(found.objectives) == 2 else "dot"
    series = [points(joined, found.front, "Pareto front", BLUE)] if found.front else []
    series += [points("diamond", [name], name, colour(found, name)) for name in scenarios]
    series.append(points("star", [found.focus], _starred(found), GOLD))
    # The search's worst tries would squeeze the front into a corner, so they do not set the view.
    wide = _limits([(v, e) for each in series for v, e in zip(each.x, each.x_error, strict=True)])
    tall = _limits([(v, e) for each in series for v, e in zip(each.y, each.y_error, strict=True)])
    tried = found.tables["explored"]
    if x.name in tried and y.name in tried:
        xs, ys = (tried[x.name] * across.factor).tolist(), (tried[y.name] * up.factor).tolist()
        series.insert(0, Series("faint", xs, ys, "Other designs tried", FAINT))
    if len(found.front) < 2:
        wide = tall = None
    return Panel(Axis(across.title, limits=wide), Axis(up.title, limits=tall), series)


def _limits(values: list[tuple[float, float]]) -> tuple[float, float] | None:
    ends = [
        mean + side * error for mean, error in values for side in (-1, 1) if math.isfinite(mean)
    ]
    if not ends or min(ends) == max(ends):
        return None
    room = 0.06 * (max(ends) - min(ends))
    return min(ends) - room, max(ends) + room


def _parallel(found: Findings, scenarios: list[str], notes: dict[str, list[str]]) -> Panel:
    heights: dict[str, list[float]] = {name: [] for name in notes}
    for measure in found.objectives:
        merit = {name: found.mean(name, measure.name) * measure.sense for name in notes}
        known = [value for value in merit.values() if math.isfinite(value)] or [0]
        worst, span = min(known), max(known) - min(known)
        for name, value in merit.items():
            heights[name].append(100 * (value - worst) / span if span else 100)
    places = range(len(found.objectives))
    threads = Series(
        "thread",
        [place for _ in found.front for place in (*places, math.nan)],
        [height for name in found.front for height in (*heights[name], math.nan)],
    )
    marked = [
        Series(
            "line",
            list(places),
            heights[name],
            colour=GOLD if name == found.focus else colour(found, name),
            notes=[notes[name]] * len(places),
            designs=[name] * len(places),
        )
        for name in (*scenarios, found.focus)
    ]
    names = [measure.label for measure in found.objectives]
    return Panel(Axis(names=names), Axis("From worst (0) to best (100)"), [threads, *marked])


def _starred(found: Findings) -> str:
    return f"Knee: {found.focus}" if found.search.get("knee") else found.focus


def _notes(found: Findings, names: list[str]) -> dict[str, list[str]]:
    """What hovering says of each design."""
    stocks = dict(iter(found.tables["stock_lists"].groupby("design", sort=False)))
    notes = {}
    for name in names:
        lines = [found.shown(name)]
        lines += [
            f"{m.label}: {words.amount(found.estimate(name, m.name), m)}" for m in found.goals
        ]
        lines += [f"{label}: {value}" for label, value in found.settings(name)[:MOST_NOTED]]
        if name in stocks:
            stock = stocks[name]
            lines.append(words.count(stock["spares"].sum(), "spare"))
            if len(stock) <= 2 * MOST_NOTED:
                held: dict[str, int] = {}
                for part, spares in zip(
                    stock["part"].tolist(), stock["spares"].tolist(), strict=True
                ):
                    held[part] = held.get(part, 0) + spares
                each = [f"{spares:g} × {part}" for part, spares in held.items()]
                lines[-1] += f": {words.listed(each, MOST_NOTED)}"
        notes[name] = lines
    return notes


def decisions(found: Findings) -> Chart | None:
    """A grid with a column for each design along the front, and a row for each decision."""
    names = thinned(found.front, MOST_COLUMNS, found.focus)
    table = found.tables["decisions"]
    table = table[table["design"].isin(names)]
    if len(names) < 2 or not len(table):
        return None
    rows, varying = _varying(table, names, dict(found.columns("variables", "path label")))
    if not rows:
        return None
    cells = [
        (
            column,
            row,
            value,
            shade,
            [found.shown(names[column]), f"{label}: {value or 'no effect'}"],
        )
        for row, (label, values) in enumerate(rows)
        for column, (value, shade) in enumerate(zip(values, _shades(values), strict=True))
    ]
    x, y, labels, shades, notes = map(list, zip(*cells, strict=True))
    designs = [names[column] for column in x]
    grid = Series("cells", x, y, shades=shades, labels=labels, notes=notes, designs=designs)
    first = found.objectives[0]
    scale = Scale.across(found, first, names)
    means = [found.mean(name, first.name) * scale.factor for name in names]
    largest = max((abs(mean) for mean in means if math.isfinite(mean)), default=0)
    places = max(0, 2 - math.floor(math.log10(largest or 1)))
    ticks = [
        f"{mean:.{places}f}" + "★" * (name == found.focus)
        for name, mean in zip(names, means, strict=True)
    ]
    caption = "A column is a design on the front, and ★ the knee. Darker is more, within each row."
    if len(names) < len(found.front):
        caption += f" These are {len(names)} of its {len(found.front):,} designs."
    if varying > MOST_ROWS:
        caption += f" Of {varying:,} decisions that change, the spares shown move the most money."
    panel = Panel(Axis(scale.title, ticks), Axis(names=[label for label, _ in rows]), [grid])
    return Chart("front-decisions", "How the decisions change along the front", caption, [panel])


def _varying(
    table: pd.DataFrame, names: list[str], labels: dict[str, str]
) -> tuple[list[tuple[str, list[str]]], int]:
    """The label and values of the decisions to show, and how many decisions vary in all."""
    stocked = table["kind"] == "spares"
    others = table[~stocked].pivot(index="path", columns="design", values="value")
    others = others.reindex(columns=names).fillna("")
    rows = [
        (labels.get(str(path), str(path)), list(map(_short, values)))
        for path, values in zip(others.index, others.to_numpy(), strict=True)
        if len(set(values)) > 1
    ]
    spares = table[stocked].assign(value=lambda each: pd.to_numeric(each["value"], errors="coerce"))
    levels = spares.pivot(index="path", columns="design", values="value")
    levels = levels.reindex(index=list(labels), columns=names).fillna(0)
    moved = levels.max(axis=1) - levels.min(axis=1)
    moved = moved[moved > 0]
    varying = len(rows) + len(moved)
    rows = rows[:MOST_ROWS]
    prices = spares.groupby("path")["price"].max().reindex(moved.index).fillna(0)
    chosen = moved.index.isin((moved * prices).nlargest(MOST_ROWS - len(rows)).index)
    if len(moved) > 1:
        totals = levels.sum()
        if totals.max() < 1000:
            rows.append(("All spares searched", [f"{total:.0f}" for total in totals]))
        else:
            rows.append(("All spares searched (thousands)", [f"{n / 1000:.3g}" for n in totals]))
    rows += [(labels[path], [f"{n:.0f}" for n in levels.loc[path]]) for path in moved.index[chosen]]
    return rows, varying


def _short(value: object) -> str:
    """A value for a narrow cell: a fraction is rounded."""
    text = str(value)
    return f"{float(text):.3g}" if re.fullmatch(r"-?[0-9]{1,3}\.[0-9]{3,}", text) else text


def _shades(values: list[str]) -> list[float]:
    """From 0 for the least to 1 for the most; choices are shaded in alphabetical order."""
    try:
        sizes = {value: float(value) for value in values if value}
    except ValueError:
        sizes = {value: n for n, value in enumerate(sorted(set(filter(None, values))))}
    least, span = min(sizes.values()), max(sizes.values()) - min(sizes.values())
    return [0 if not value else (sizes[value] - least) / span if span else 0.5 for value in values]
