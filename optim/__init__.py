"""Honest search over any noisy black box.

Describe a `Problem`, give an `Evaluator` the black box, and call `search`. The black box is a
function from a design to a `Simulation`; `noisy` makes one of a plain function.
"""

from optim.errors import BudgetError, EvaluationError, InvalidDesign
from optim.evaluation.cache import Cache
from optim.evaluation.evaluator import Evaluator, Progress
from optim.evaluation.simulation import Simulation, noisy
from optim.plan import Genetic, Plan
from optim.problem import Constraint, Problem
from optim.result import Result
from optim.samples import Estimate, Precision, Sample
from optim.searching import search
from optim.space import Choice, Integer, Real, Space

__all__ = [
    "BudgetError",
    "Cache",
    "Choice",
    "Constraint",
    "Estimate",
    "EvaluationError",
    "Evaluator",
    "Genetic",
    "Integer",
    "InvalidDesign",
    "Plan",
    "Precision",
    "Problem",
    "Progress",
    "Real",
    "Result",
    "Sample",
    "Simulation",
    "Space",
    "noisy",
    "search",
]
