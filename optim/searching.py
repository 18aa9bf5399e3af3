"""A search from start to finish: explore, select, and estimate afresh."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager

import numpy as np

from optim.errors import InvalidDesign
from optim.evaluation.evaluator import Evaluator
from optim.methods.archive import Archive, Trial, beliefs
from optim.methods.records import explored, history
from optim.methods.selection import select_best, select_front
from optim.plan import Plan, Shares, share
from optim.problem import Problem
from optim.result import Result
from optim.samples import Sample
from optim.space import Design, Point

# The share of a search's replications that is kept for choosing among its finalists.
_SELECTION = 0.25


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
    plan, scenarios = plan or Plan(), scenarios or {}
    shares = share(plan, problem, len(scenarios))
    for name, design in scenarios.items():
        try:
            evaluator.prepare(design)
        except InvalidDesign as error:
            raise InvalidDesign(f"the scenario {name} is not valid: {error}") from error
    points = [problem.space.point(design) for design in starts]
    points = list({point.tobytes(): point for point in points}.values())
    several = len(problem.objectives) > 1
    method = "nsga2" if several and plan.method == "auto" else plan.method
    archive, before = Archive(problem, evaluator), evaluator.used

    with evaluator._session():
        evaluator.phase, evaluator.generation = "search", None
        try:
            _explore(archive, plan, shares, points)
            generations = history(archive)
            archive.allowance, evaluator.phase = shares.search, "select"
            chosen = _select(archive, plan, shares, points)
        finally:
            evaluator.phase = "estimate"
        designs = [*(problem.space.design(trial.point) for trial in chosen), *scenarios.values()]
        samples = evaluator.sample(designs, plan.replications)
        spare = (shares.total - evaluator.used + before) // len({s.key for s in samples})
        most = min(plan.max_replications, plan.replications + spare)
        samples = evaluator.refine(samples, plan.precision, most)

    found = {
        trial: sample
        for trial, sample in zip(chosen, samples, strict=False)
        if problem.verdict(sample) != "infeasible"
    }
    best, front, runners_up = samples[0], list[Sample](), list[Sample]()
    if several and found:
        best, front = _front(archive, found)
    elif found:  # the winner, unless the final estimates show that it misses a limit
        best, *others = found.values()
        runners_up = [sample for sample in others if not _worse(archive, sample, best)]
    named = dict(zip(scenarios, samples[len(chosen) :], strict=True))
    return Result(
        method=method,
        budget=shares.total,
        used=evaluator.used - before,
        best=best,
        feasible=problem.verdict(best) != "infeasible",
        front=front,
        runners_up=runners_up,
        scenarios=named,
        differences={
            name: {measure: best.difference(sample, measure) for measure in problem.measures}
            for name, sample in named.items()
        },
        history=generations,
        explored=explored(archive),
    )


def _explore(archive: Archive, plan: Plan, shares: Shares, starts: Sequence[Point]) -> None:
    archive.allowance = shares.search - round(_SELECTION * shares.search) * (plan.method != "ga")
    if plan.method == "grid":
        archive.allowance = max(archive.allowance, 2 * archive.space.size)
    # Each method's libraries load only if it runs.
    if plan.method == "ga":
        from optim.methods.genetic import breed

        breed(archive, starts, plan.genetic)
    elif plan.method in ("grid", "random"):
        from optim.methods import blind

        (blind.grid if plan.method == "grid" else blind.random)(archive, starts)
    elif archive.losses.objectives > 1:
        from optim.methods.nsga2 import evolve

        with _one_thread():
            evolve(archive, starts)
    else:
        from optim.methods.racing import race

        with _one_thread():
            race(archive, starts)
    if not archive.trials:
        raise InvalidDesign(f"none of the designs tried is valid; of the last, {archive.refusal}")


def _select(archive: Archive, plan: Plan, shares: Shares, starts: Sequence[Point]) -> list[Trial]:
    """The designs to report: the winner and its rivals, or the front."""
    if plan.method == "ga":
        return archive.ranked()[:1]
    with _one_thread():
        if archive.losses.objectives > 1:
            return select_front(archive, shares.reported)
        begun = [trial for point in starts if (trial := archive.find(point))]
        return select_best(archive, list(dict.fromkeys(begun)))[: shares.reported]


def _one_thread() -> AbstractContextManager[object]:
    """BLAS threads would spin on the workers' cores, and round differently as their number did."""
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1, "blas")


def _worse(archive: Archive, sample: Sample, best: Sample) -> bool:
    gap = sample.difference(best, archive.problem.objectives[0])
    return bool(gap.mean * archive.losses.signs[0] > gap.half_width)


def _front(archive: Archive, found: dict[Trial, Sample]) -> tuple[Sample, list[Sample]]:
    """The knee, by the selection's estimates, and the front by the final ones."""
    from optim.methods import fronts

    count, trials = archive.losses.objectives, list(found)
    means = [[found[t].estimate(name).mean for name in archive.problem.objectives] for t in trials]
    rows = np.nan_to_num(np.array(means) * archive.losses.signs[:count], nan=1e300)
    trials = [trials[row] for row in sorted(fronts.undominated(rows), key=lambda row: means[row])]
    knee = trials[fronts.knee(beliefs(trials)[:, :count])]
    return found[knee], [found[trial] for trial in trials]
