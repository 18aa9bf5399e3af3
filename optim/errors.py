"""What can go wrong in a search."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


class InvalidDesign(ValueError):
    """Raised by `prepare` for a design that is not a valid model: infeasible, not a crash.

    A search raises it only for an invalid scenario, or if it finds no valid design at all.
    """


class BudgetError(ValueError):
    """The budget cannot pay for the search and its final estimates. `least` would."""

    def __init__(self, message: str, least: int = 0) -> None:
        super().__init__(message)
        self.least = least


class EvaluationError(RuntimeError):
    """A simulation or a cluster failed. Nothing of the block that failed is stored.

    `design` is the design at fault, if one is, and `__cause__` is what it raised.
    """

    def __init__(self, message: str, design: Mapping[str, Any] | None = None) -> None:
        super().__init__(message)
        self.design = design
