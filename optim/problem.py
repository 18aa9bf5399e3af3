"""What to search for: objectives and constraints over a space."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from optim.samples import Estimate, Sample
from optim.space import Space, Variable

Verdict = Literal["feasible", "infeasible", "undecided"]


@dataclass(frozen=True)
class Constraint:
    """A limit on the mean of a measure, as ``Constraint("service", ">=", 0.95)``."""

    measure: str
    sign: Literal[">=", "<="]
    limit: float

    def __post_init__(self) -> None:
        if self.sign not in (">=", "<=") or not math.isfinite(self.limit):
            raise ValueError(f'{self.measure}: give ">=" or "<=", and a finite limit')

    def __str__(self) -> str:
        return f"{self.measure} {self.sign} {self.limit:.15g}"

    def verdict(self, estimate: Estimate) -> Verdict:
        """Feasible or infeasible if the whole 95 % interval lies on that side of the limit."""
        excess = (estimate.mean - self.limit) * (1 if self.sign == "<=" else -1)
        if excess + estimate.half_width <= 0:
            return "feasible"
        if excess - estimate.half_width > 0 or not estimate.replications:
            return "infeasible"
        return "undecided"


def overall(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict on all of some constraints."""
    found = set(verdicts)
    if "infeasible" in found:
        return "infeasible"
    return "undecided" if "undecided" in found else "feasible"


class Problem:
    """Variables, the measures whose means to minimise and maximise, and limits on any means.

    Two or more objectives in all ask for a Pareto front.
    """

    def __init__(
        self,
        variables: Space | Iterable[Variable],
        *,
        minimise: str | Sequence[str] = (),
        maximise: str | Sequence[str] = (),
        require: Iterable[Constraint] = (),
    ) -> None:
        self.space = variables if isinstance(variables, Space) else Space(variables)
        self.minimise = (minimise,) if isinstance(minimise, str) else tuple(minimise)
        self.maximise = (maximise,) if isinstance(maximise, str) else tuple(maximise)
        self.require = tuple(require)
        self.objectives = (*self.minimise, *self.maximise)
        if not self.objectives or len(set(self.objectives)) < len(self.objectives):
            raise ValueError("name one or more measures to minimise or maximise, each once")
        if not all(isinstance(need, Constraint) for need in self.require):
            raise ValueError('write each requirement as Constraint("service", ">=", 0.95)')
        #: All the measures by which designs are judged, the objectives first.
        self.measures = tuple(dict.fromkeys([*self.objectives, *(c.measure for c in self.require)]))

    def verdict(self, sample: Sample) -> Verdict:
        """Whether a design meets every constraint, each judged at 95 %."""
        return overall(need.verdict(sample.estimate(need.measure)) for need in self.require)
