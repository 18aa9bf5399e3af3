"""What the papers print, as data: one TOML file a paper, read by `sparebird reproduce`.

To add a paper, add its file here and the studies that it names to studies/examples.
"""

from __future__ import annotations

import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Literal

from simulator.validation import Description

_SCALES = {"%": Decimal("0.01"), "k": Decimal(1000)}
#: Stands in a row for a value that the paper lacks, or that cannot be read.
MISSING = "-"


class Claim(Description):
    """A statement of the paper's, in our words, where it prints no number."""

    text: str
    measure: str
    design: str
    relation: Literal["higher", "lower", "same", "settled"]
    """To the design `against`; or settled: 100 replications give the mean to within 1 %."""
    against: str | None = None


class Exhibit(Description):
    """A table or figure, and the bundled study that repeats it."""

    name: str
    about: str
    study: str
    note: str = ""
    measures: tuple[str, ...] = ()
    means: dict[str, tuple[str, ...]] = {}
    """By the name of the study's design: a value for each measure, with its digits as printed.
    A closing % or k (thousands) scales it."""
    sds: dict[str, tuple[str, ...]] = {}
    """The same for standard deviations between replications."""
    claims: tuple[Claim, ...] = ()
    charts: tuple[str, ...] = ()
    """The study's PNG files that repeat the figure."""


class Paper(Description):
    """A source."""

    authors: str
    title: str
    replications: int | None = None
    """Behind each of its means. Left out, they are taken as exact."""
    exhibits: tuple[Exhibit, ...]


def papers() -> dict[str, Paper]:
    """Every paper, by the name of its file."""
    return {
        file.stem: Paper.model_validate(tomllib.loads(file.read_text("utf-8")))
        for file in sorted(Path(__file__).parent.glob("*.toml"))
    }


def printed(text: str) -> tuple[float, float]:
    """A printed value, and the most by which rounding can have moved it."""
    scale = _SCALES.get(text[-1], Decimal(1))
    number = Decimal(text.rstrip("%k"))
    last_digit = Decimal(1).scaleb(int(number.as_tuple().exponent))
    return float(number * scale), 0.0 if text == "0" else float(last_digit * scale / 2)
