"""A search from start to finish."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from optim.evaluation.evaluator import Evaluator
from optim.plan import Plan, share
from optim.problem import Problem
from optim.result import Result
from optim.space import Design


def search(
    problem: Problem,
    evaluator: Evaluator,
    plan: Plan | None = None,
    *,
    scenarios: Mapping[str, Design] | None = None,
    starts: Iterable[Design] = (),
) -> Result:
    """Find the best design, or the Pareto front, and estimate it on replications not used before.

    `scenarios` are named designs to compare with, which may set keys that are not variables.
    `starts` are promising designs to begin from, moved into the space if they lie outside it;
    they rule nothing out. The result depends only on the arguments and the evaluator's seed, so
    repeating an interrupted search with a cache resumes it.

    Raises BudgetError before anything is simulated, InvalidDesign if a scenario is not valid or
    no design is, and EvaluationError if a simulation fails.
    """
    share(plan or Plan(), problem, len(scenarios or {}))
    raise NotImplementedError
