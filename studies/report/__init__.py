"""The charts, report.html and results.xlsx of a study, drawn from its saved results alone."""

from __future__ import annotations

from pathlib import Path

__all__ = ["render"]


def render(
    folder: str | Path, out: str | Path | None = None, *, earlier: Path | None = None
) -> None:
    """Draw the results saved in `folder` into the existing folder `out`, by default the same.

    Files of the same names are replaced. A picture in the folder `earlier` that was drawn from the
    same data by the same code is copied instead of being drawn again.
    """
    from studies.report import charts, page, pictures, workbook
    from studies.report.advice import advise
    from studies.report.findings import Findings
    from studies.results import Results

    found = Findings(Results.read(folder))
    target = Path(folder if out is None else out)
    advice = advise(found)
    saved = pictures.write(charts.to_save(found), target, earlier)
    workbook.write(found, advice, target / "results.xlsx")
    text = page.html(found, advice, saved)
    (target / "report.html").write_bytes(text.encode("utf-8", "replace"))
