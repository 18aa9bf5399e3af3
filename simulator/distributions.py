"""Times as users write them: a number, or text such as ``weibull(shape=1.4, scale=1500)``.

Text is parsed, never evaluated. Sampling is in `simulator.net.sampling`.
"""

from __future__ import annotations

import difflib
import math
import re
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from typing import Any

from pydantic_core import core_schema

LARGEST = 1e12
MOST_VALUES = 100_000

#: Each family's parameters, in the order in which `Distribution.values` holds them.
PARAMETERS: dict[str, tuple[str, ...]] = {
    "constant": ("value",),
    "uniform": ("low", "high"),
    "triangular": ("low", "mode", "high"),
    "normal": ("mean", "sd"),
    "exponential": ("mean",),
    "weibull": ("shape", "scale"),
    "lognormal": ("mu", "sigma"),
    "gamma": ("shape", "scale"),
    "empirical": (),
}
_FAMILIES = {
    "triangle": "triangular",
    "gaussian": "normal",
    "exp": "exponential",
    "fixed": "constant",
}
_SYNONYMS = {
    "uniform": {"min": "low", "max": "high"},
    "triangular": {"min": "low", "max": "high"},
    "normal": {"mu": "mean", "sigma": "sd", "std": "sd"},
    "exponential": {"theta": "mean", "mtbf": "mean"},
    "weibull": {"beta": "shape", "eta": "scale"},
    "lognormal": {"std": "sd"},
    "gamma": {"theta": "scale", "k": "shape"},
}
_GREEK = {"β": "beta", "η": "eta", "μ": "mu", "µ": "mu", "σ": "sigma", "θ": "theta"}
# Books and libraries disagree on the order or the meaning of these families' arguments.
_NAMES_NEEDED = {
    "weibull": "weibull(shape=1.4, scale=1500)",
    "gamma": "gamma(shape=2, scale=10)",
    "lognormal": "lognormal(mu=7.6, sigma=0.8) for the logarithm, or lognormal(mean=2700, sd=900)",
}
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?", re.ASCII)
_CALL = re.compile(r"([a-z][a-z _-]{0,30}),?\s*\((.*)\)", re.DOTALL)


@dataclass(frozen=True)
class Distribution:
    """A non-negative random time: a family of `PARAMETERS` and its values. Make one by `parse`."""

    family: str
    values: tuple[float, ...]

    @staticmethod
    def parse(given: object) -> Distribution:
        """Read a number or a distribution's text. Raises ValueError, saying what to mend."""
        if isinstance(given, Distribution):
            return given
        if isinstance(given, str):
            return _parse_text(given)
        if isinstance(given, Real) and not isinstance(given, bool):
            huge = isinstance(given, int) and abs(given) > LARGEST  # float() would overflow
            return _checked("constant", (math.inf if huge else float(given),))
        raise ValueError('a time is a number, or a distribution in quotes such as "uniform(4, 6)"')

    @property
    def mean(self) -> float:
        """The exact mean; a normal's allows for its truncation at zero."""
        a, b = self.values[0], self.values[-1]
        match self.family:
            case "normal" if b > 0:
                kept = 0.5 * math.erfc(-a / b / math.sqrt(2))
                return a + b * math.exp(-0.5 * (a / b) * (a / b)) / math.sqrt(2 * math.pi) / kept
            case "normal":
                return a
            case "weibull":
                return b * math.gamma(1 + 1 / a)
            case "lognormal":
                return math.exp(a + b * b / 2)
            case "gamma":
                return a * b
        return math.fsum(self.values) / len(self.values)

    def __str__(self) -> str:
        """Text that parses back to this distribution."""
        numbers = [repr(value).removesuffix(".0") for value in self.values]
        if self.family == "constant":
            return numbers[0]
        if self.family in _NAMES_NEEDED:
            numbers = [f"{k}={v}" for k, v in zip(PARAMETERS[self.family], numbers, strict=True)]
        return f"{self.family}({', '.join(numbers)})"

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            cls.parse,
            json_schema_input_schema=core_schema.union_schema(
                [core_schema.float_schema(ge=0), core_schema.str_schema()]
            ),
            serialization=core_schema.plain_serializer_function_ser_schema(written),
        )


def written(time: Any) -> Any:
    """A distribution as a study file gives it: a number if it is constant, and otherwise text."""
    if not isinstance(time, Distribution):
        return time
    return time.values[0] if time.family == "constant" else str(time)


@lru_cache(maxsize=4096)
def _parse_text(given: str) -> Distribution:
    text = given.strip().lower().replace("−", "-")
    for letter, name in _GREEK.items():
        text = text.replace(letter, name)
    if _NUMBER.fullmatch(text):
        return _checked("constant", (float(text),))
    call = _CALL.fullmatch(text)
    if not call:
        raise ValueError(
            f"cannot read {given[:60]!r} as a time; write a number of hours such as 4.5, "
            'or a distribution such as "uniform(4, 6)"'
        )
    family = re.sub(r"[ _-]", "", call[1])
    family = _FAMILIES.get(family, family)
    if family not in PARAMETERS:
        near = difflib.get_close_matches(family, PARAMETERS, n=1)
        mend = f"did you mean {near[0]}?" if near else f"use one of {', '.join(PARAMETERS)}"
        raise ValueError(f"unknown distribution {family!r}; {mend}")
    # Semicolons between arguments mark a locale whose commas are decimal marks.
    inside = call[2]
    pieces = inside.replace(",", ".").split(";") if ";" in inside else inside.split(",")
    if len(pieces) > MOST_VALUES:
        raise ValueError(f"a distribution takes at most {MOST_VALUES:,} values; thin them out")
    return _checked(family, _arguments(family, pieces))


def _arguments(family: str, pieces: list[str]) -> tuple[float, ...]:
    plain: list[float] = []
    named: dict[str, float] = {}
    for piece in pieces:
        name, equals, number = (part.strip() for part in piece.rpartition("="))
        if not _NUMBER.fullmatch(number):
            raise ValueError(f"{number[:30]!r} in {family}(…) is not a number; write one like 4.5")
        name = _SYNONYMS.get(family, {}).get(name, name)
        if name in named or (named and not equals):
            raise ValueError(f"give each argument of {family}(…) once, any unnamed ones first")
        if equals:
            named[name] = float(number)
        else:
            plain.append(float(number))
    if family == "empirical":
        if named:
            raise ValueError("empirical(…) takes the observed values alone: empirical(3, 4.5, 9)")
        return tuple(sorted(plain))
    if family == "lognormal" and not plain and set(named) == {"mean", "sd"}:
        return _lognormal_from_moments(named["mean"], named["sd"])
    names = PARAMETERS[family]
    if family in _NAMES_NEEDED and (plain or set(named) != set(names)):
        raise ValueError(f"{family} needs its arguments named, as in {_NAMES_NEEDED[family]}")
    if len(plain) > len(names) or set(named) != set(names[len(plain) :]):
        raise ValueError(f"write {family}({', '.join(names)}), with a point as the decimal mark")
    return (*plain, *(named[name] for name in names[len(plain) :]))


def _lognormal_from_moments(mean: float, sd: float) -> tuple[float, float]:
    if not (1 / LARGEST <= mean <= LARGEST and 0 <= sd <= LARGEST):
        raise ValueError("lognormal needs a mean above 0 and an sd of 0 or more, both up to 1e12")
    variance = math.log1p((sd / mean) ** 2)
    return math.log(mean) - variance / 2, math.sqrt(variance)


def _checked(family: str, values: tuple[float, ...]) -> Distribution:
    if not all(abs(value) <= LARGEST for value in values):
        raise ValueError("numbers in a time must be finite and at most 1e12; use a smaller one")
    a, b = values[0], values[-1]
    if family == "lognormal":
        if not (abs(a) <= 30 and 0 <= b <= 10):
            raise ValueError(
                "mu and sigma describe the logarithm, so mu lies within ±30 and sigma in 0 to 10; "
                "for hours, write lognormal(mean=…, sd=…)"
            )
    elif min(values) < 0:
        raise ValueError("a time cannot be negative; use numbers of 0 or more")
    elif family in ("uniform", "triangular") and list(values) != sorted(values):
        mended = Distribution(family, tuple(sorted(values)))
        order = " <= ".join(PARAMETERS[family])
        raise ValueError(f"{family} needs {order}; did you mean {mended}?")
    elif family in ("weibull", "gamma") and not (a >= 0.05 and b > 0):
        raise ValueError(f"{family} needs a shape of 0.05 or more and a scale above 0")
    return Distribution(family, values)


ZERO = Distribution("constant", (0.0,))
