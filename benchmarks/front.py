"""The share of the true front's hypervolume that a search finds for a tenth of enumeration's cost.

The space is the four stock levels at the ferries' depot; the front is the cost of spares against
the mission capable rate. Enumeration gives each design 200 replications of a seed that no search
uses. Its means are taken as the truth, and the searches' designs are looked up in them.
"""

from __future__ import annotations

from functools import partial

import moocore
import numpy as np
from search_problems import PARTS, ferries, options

import optim

EACH = 200
TRUE_SEED = 2**40


def main() -> None:
    given = options(__doc__, seeds=10).parse_args()
    variables = [optim.Integer(f"depots.yard.spares.{part[0]}", 0, 5) for part in PARTS]
    problem = optim.Problem(variables, minimise="cost.spares", maximise="mcr")
    evaluator = partial(optim.Evaluator, ferries().model, jobs=given.jobs, cache=given.cache)
    samples = evaluator(seed=TRUE_SEED).sample(problem.space.grid(), EACH, problem.measures)
    truth = {
        str(one.design): (one.estimate("cost.spares").mean, -one.estimate("mcr").mean)
        for one in samples
    }
    front = moocore.filter_dominated(np.array(list(truth.values())))
    # The corner is the front's own worst point: a remote one would flatter any search.
    volume = partial(moocore.hypervolume, ref=front.max(axis=0))
    budget = len(truth) * EACH // 10
    print(f"{len(truth):,} designs, {len(front)} on the true front; budget {budget:,}")
    print(f"{'seed':>4}{'points':>8}{'hypervolume':>13}")
    for seed in range(1, given.seeds + 1):
        found = optim.search(problem, evaluator(seed=seed), optim.Plan(budget=budget)).front
        share = volume(np.array([truth[str(one.design)] for one in found])) / volume(front)
        print(f"{seed:4}{len(found):8}{share:13.2%}", flush=True)


if __name__ == "__main__":
    main()
