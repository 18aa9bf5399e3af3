"""What every description of a model shares: strict keys, and faults that say where they are."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

Location = tuple[str | int, ...]
Fault = tuple[Location, str]


class Description(BaseModel):
    """Validated, immutable input. A field's docstring is its entry in the reference."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


def refuse(faults: Iterable[Fault]) -> None:
    """Raise all of `faults`, if any, as one ValidationError with errors of type ``rule``."""
    errors = [
        InitErrorDetails(
            type=PydanticCustomError("rule", "{message}", {"message": message}),
            loc=location,
            input=None,
        )
        for location, message in faults
    ]
    if errors:
        raise ValidationError.from_exception_data("the model", errors)


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with the likeliest mend."""
    names = list(known)
    folded = {other.casefold(): other for other in names}
    near = difflib.get_close_matches(name.casefold()[:100], folded, n=1)
    if near:
        mend = f"did you mean {folded[near[0]]!r}?"
    elif names:
        mend = f"use one of {', '.join(names[:8])}{', …' if len(names) > 8 else ''}"
    else:
        mend = "none is defined, so add it or remove this"
    return f"there is no {what} named {name[:100]!r}; {mend}"


def as_names(value: Any) -> Any:
    """Let one name stand for a list of one."""
    return [value] if isinstance(value, str) else value


def _not_true_or_false(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("write a number here, not true or false")
    return value


def _printable(name: str) -> str:
    if not name.strip() or len(name) > 200 or any(c < " " or c == "\x7f" for c in name):
        raise ValueError("a name needs 1 to 200 characters on one line; rename it")
    return name


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


NUMERIC = BeforeValidator(_not_true_or_false)
ANY_CASE = BeforeValidator(_lower)
Name = Annotated[str, AfterValidator(_printable)]
Count = Annotated[int, Field(ge=0, le=100_000), NUMERIC]
Positive = Annotated[int, Field(ge=1, le=100_000), NUMERIC]
Probability = Annotated[float, Field(ge=0, le=1), NUMERIC]
Amount = Annotated[float, Field(ge=0, le=1e15), NUMERIC]
