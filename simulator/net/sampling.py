"""Distributions inside a net. Sampling is by inverse transform: one number in, one time out."""

from __future__ import annotations

import math

from simulator.distributions import PARAMETERS, Distribution
from simulator.net.colours import Law, Marking, Stream
from simulator.net.primitives import gamma_exceeded, gamma_survival, normal_quantile
from simulator.net.streams import uniform_at

_FAMILY = {name: number for number, name in enumerate(PARAMETERS)}
CONSTANT, UNIFORM, TRIANGULAR = _FAMILY["constant"], _FAMILY["uniform"], _FAMILY["triangular"]
NORMAL, EXPONENTIAL, WEIBULL = _FAMILY["normal"], _FAMILY["exponential"], _FAMILY["weibull"]
LOGNORMAL, GAMMA, EMPIRICAL = _FAMILY["lognormal"], _FAMILY["gamma"], _FAMILY["empirical"]
_ROOT_TWO = math.sqrt(2)
_TINY = 1e-300


def law_fields(time: Distribution) -> tuple[int, float, float, float]:
    """A `Law`'s family, a, b and c. A distribution with no spread becomes a constant."""
    a, b, c = (*time.values, 0.0, 0.0)[:3]
    match time.family:
        case "uniform" | "triangular" | "empirical" if a == time.values[-1]:
            return CONSTANT, a, 0, 0
        case "normal" | "lognormal" if b == 0:
            return CONSTANT, time.mean, 0, 0
        case "exponential" if a == 0:
            return CONSTANT, 0, 0, 0
        case "normal":  # c is the share that is not negative
            c = 0.5 * math.erfc(-a / b / _ROOT_TWO)
        case "weibull":
            c = 1 / a
    return _FAMILY[time.family], a, b, c


def sample(m: Marking, law: Law, stream: Stream) -> float:
    """The stream's next time from this law."""
    if law.family == CONSTANT:
        return law.a
    stream.drawn += 1
    return sample_at(m, law, stream, stream.drawn)


def sample_at(m: Marking, law: Law, stream: Stream, count: int) -> float:
    """The time at a given place in the stream, which does not move on."""
    if law.family == CONSTANT:
        return law.a
    share = uniform_at(m, stream, count)
    if law.family == UNIFORM:  # the commonest, so worth saving the call
        return law.b - (law.b - law.a) * share
    return exceeded(law, share)


def exceeded(law: Law, share: float) -> float:
    """The time that this share of the law's draws exceed: the inverse of `survival`."""
    family, a, b, c = law.family, law.a, law.b, law.c
    if family == TRIANGULAR:
        if share * (c - a) < c - b:
            return c - math.sqrt(share * (c - a) * (c - b))
        return a + math.sqrt((1 - share) * (c - a) * (b - a))
    if family == WEIBULL:
        return b * math.pow(-math.log(share), c)
    if family == EXPONENTIAL:
        return -a * math.log(share)
    if family == NORMAL:
        return max(0.0, a - b * normal_quantile(share * c))
    if family == LOGNORMAL:
        return math.exp(a - b * normal_quantile(share))
    if family == UNIFORM:
        return b - (b - a) * share
    if family == GAMMA:
        return b * gamma_exceeded(a, share)
    if family == EMPIRICAL:
        count = len(law.values)
        return law.values[max(0, count - 1 - int(share * count))].value
    return a


def survival(law: Law, time: float) -> float:
    """The share of the law's draws that exceed `time`."""
    family, a, b, c = law.family, law.a, law.b, law.c
    if family == WEIBULL:
        return math.exp(-math.pow(time / b, a))
    if family == EXPONENTIAL:
        return math.exp(-time / a)
    if family == NORMAL:
        return min(1.0, 0.5 * math.erfc((time - a) / b / _ROOT_TWO) / c)
    if family == LOGNORMAL:
        return 0.5 * math.erfc((math.log(max(time, _TINY)) - a) / b / _ROOT_TWO)
    if family == GAMMA:
        return gamma_survival(a, time / b)
    if family == EMPIRICAL:
        low, high = 0, len(law.values)
        while low < high:
            middle = (low + high) // 2
            if law.values[middle].value <= time:
                low = middle + 1
            else:
                high = middle
        return 1 - low / len(law.values)
    if time < a:
        return 1.0
    if family == UNIFORM and time < b:
        return (b - time) / (b - a)
    if family == TRIANGULAR and time < b:
        return 1 - (time - a) * (time - a) / ((c - a) * (b - a))
    if family == TRIANGULAR and time < c:
        return (c - time) * (c - time) / ((c - a) * (c - b))
    return 0.0


def life_beyond(law: Law, age: float, share: float) -> float:
    """A whole life, for a uniform `share`, given that it has lasted to `age`."""
    if age <= 0:
        return exceeded(law, share)
    # These two work in hazards, as many minimal repairs take their survival below any float.
    if law.family == WEIBULL:
        return law.b * math.pow(math.pow(age / law.b, law.a) - math.log(share), law.c)
    if law.family == EXPONENTIAL:
        return age - law.a * math.log(share)
    return max(age, exceeded(law, max(_TINY, share * survival(law, age))))


def equivalent(time: float, old: Law, new: Law) -> float:
    """The time at the same percentile of `new` as `time` is of `old`.

    A constant has no percentiles, so it is treated as spread evenly from 0 to its value.
    """
    if old.family == CONSTANT:
        share = 1 - time / old.a if old.a > 0 else 1.0
    else:
        share = survival(old, time)
    if new.family == CONSTANT:
        return new.a * (1 - share)
    return exceeded(new, min(max(share, _TINY), 1 - 2.0**-53))
