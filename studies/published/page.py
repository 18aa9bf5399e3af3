"""The comparison with the papers, as a Markdown page and as a table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from studies.published import Exhibit, Paper
from studies.published.verdicts import RULE, VERDICTS, Comparison

HEAD = ("paper", "exhibit", "about", *VERDICTS, "verdict")


class Reproduced(NamedTuple):
    """One exhibit, compared. `key` is its paper's short name."""

    key: str
    paper: Paper
    exhibit: Exhibit
    comparisons: list[Comparison]

    def tally(self) -> tuple[str, ...]:
        """Its row under `HEAD`. Standard deviations are shown but not counted."""
        counts = Counter(one.verdict for one in self.comparisons if one.statistic != "sd")
        if not counts["differs"]:
            whole = "reproduced closely" if counts["close"] else "reproduced"
        else:
            whole = (
                "partly reproduced" if counts["differs"] * 2 <= counts.total() else "not reproduced"
            )
        numbers = (str(counts[verdict]) for verdict in VERDICTS)
        return self.key, self.exhibit.name, self.exhibit.about, *numbers, whole


def table(found: Sequence[Reproduced]) -> pd.DataFrame:
    """A row for each value and statement."""
    rows = [
        {"paper": one.key, "exhibit": one.exhibit.name, "study": one.exhibit.study}
        | row._replace(
            ours=float(f"{row.ours:.6g}"), half_width=float(f"{row.half_width:.3g}")
        )._asdict()
        for one in found
        for row in one.comparisons
    ]
    return pd.DataFrame(rows)


def page(found: Sequence[Reproduced], charts: Mapping[str, str]) -> str:
    """The page, which ends with `charts`: captions by file name."""
    lines = [
        "# Published results beside ours",
        "",
        "`sparebird reproduce` writes this folder. Each cell is ours ± its 95 % interval, then the",
        "published value. [comparison.csv](comparison.csv) adds the standard deviations.",
        "",
        RULE,
        "An exhibit is partly reproduced if at most half of its means and statements differ.",
        "",
        *_markdown(HEAD, [one.tally() for one in found]),
    ]
    for n, one in enumerate(found):
        if not n or one.key != found[n - 1].key:
            lines += [f"## {one.key}: {one.paper.authors}, *{one.paper.title}*", ""]
        lines += _exhibit(one)
    lines += ["## Charts", ""] * bool(charts)
    for name, caption in charts.items():
        lines += [f"{caption}:", "", f"![{caption}]({name})", ""]
    return "\n".join(lines)


def _exhibit(one: Reproduced) -> Iterator[str]:
    exhibit = one.exhibit
    yield from (f"### {exhibit.name}: {exhibit.about}", "")
    yield from (f"`sparebird run {exhibit.study}`. {exhibit.note}".strip(), "")
    cells = {
        (row.design, row.measure): f"{row.text} / {row.published}{_mark(row.verdict)}"
        for row in one.comparisons
        if row.statistic == "mean"
    }
    designs, measures = list(exhibit.means), list(exhibit.measures)
    if len(measures) > max(6, len(designs)):
        rows = [[m, *(cells.get((d, m), "") for d in designs)] for m in measures]
        yield from _markdown(["measure", *designs], rows)
    elif cells:
        rows = [[d, *(cells.get((d, m), "") for m in measures)] for d in designs]
        yield from _markdown(["design", *measures], rows)
    if exhibit.claims:
        said = [row for row in one.comparisons if row.statistic == "statement"]
        rows = [[row.published, row.design, row.measure, row.text, row.verdict] for row in said]
        yield from _markdown(["statement", "design", "measure", "ours", "verdict"], rows)


def _mark(verdict: str) -> str:
    return {"agrees": "", "close": " (close)", "differs": " **(differs)**"}[verdict]


def _markdown(head: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return [*(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows)), ""]
