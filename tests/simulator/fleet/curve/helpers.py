"""Small fleets, and VARI-METRIC written out slowly from its definition."""

import functools

import numpy as np
from scipy import stats

from simulator.fleet import Fleet


def base(hours=24, platforms=20, **more):
    """A base that flies `hours` a day."""
    return {"platforms": platforms, "missions": {"m": {"per_day": hours, "hours": 1}}, **more}


def fleet(parts, bases=None, **more):
    return Fleet.model_validate(
        {"days": 364, "parts": parts, "bases": bases or {"main": base()}, **more}
    )


@functools.cache
def short(mean, variance, stock):
    """The mean and variance of backorders, summed over the distribution."""
    count = np.arange(400)
    if variance > mean * (1 + 1e-9):
        chance = stats.nbinom.pmf(count, mean**2 / (variance - mean), mean / variance)
    else:
        chance = stats.poisson.pmf(count, mean)
    missing = np.maximum(count - stock, 0)
    first = chance @ missing
    return first, chance @ missing**2 - first**2


def pipeline(units, *shares):
    """The moments of Poisson `units` plus each (share, backorders)."""
    mean = units + sum(f * owed[0] for f, owed in shares)
    return mean, units + sum(f * (1 - f) * owed[0] + f * f * owed[1] for f, owed in shares)


def best_within(options, budget):
    """The fewest backorders among (cost, backorders) pairs that cost at most `budget`."""
    return options[options[:, 0] <= budget + 1e-6, 1].min()
