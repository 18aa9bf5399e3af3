"""Random numbers and distributions, against SciPy and published values."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from simulator.distributions import Distribution
from simulator.net import sampling
from simulator.net.primitives import scramble
from simulator.net.streams import name_key, replication_keys

TRUTH = {
    "uniform(2, 5)": stats.uniform(2, 3),
    "triangular(1, 2, 5)": stats.triang(0.25, 1, 4),
    "triangular(1, 1, 5)": stats.triang(0, 1, 4),
    "triangular(1, 5, 5)": stats.triang(1, 1, 4),
    "normal(1, 2)": stats.truncnorm(-0.5, np.inf, 1, 2),
    "exponential(3)": stats.expon(0, 3),
    "weibull(shape=1.4, scale=1500)": stats.weibull_min(1.4, 0, 1500),
    "lognormal(mu=7.6, sigma=0.8)": stats.lognorm(0.8, 0, np.exp(7.6)),
    "gamma(shape=0.5, scale=4)": stats.gamma(0.5, 0, 4),
}
SHARES = [1e-9, 0.01, 0.3, 0.5, 0.8, 0.999]


def law(text):
    time = Distribution.parse(text)
    family, a, b, c = sampling.law_fields(time)
    values = [SimpleNamespace(value=value) for value in time.values]
    return SimpleNamespace(family=family, a=a, b=b, c=c, values=values)


@pytest.mark.parametrize("text", TRUTH)
def test_quantiles_survival_and_remaining_life(text):
    ours, truth = law(text), TRUTH[text]
    age = truth.median()
    for share in SHARES:
        assert sampling.exceeded(ours, share) == pytest.approx(truth.isf(share), rel=1e-6)
        assert sampling.survival(ours, truth.isf(share)) == pytest.approx(share, rel=1e-5)
        assert sampling.life_beyond(ours, age, share) == pytest.approx(truth.isf(share / 2), 1e-6)


def test_empirical_gives_each_value_its_share():
    observed = law("empirical(9, 1, 4, 4)")
    assert [sampling.exceeded(observed, s) for s in (0.1, 0.3, 0.6, 0.9)] == [9, 4, 4, 1]
    assert [sampling.survival(observed, t) for t in (0, 1, 4, 9)] == [1, 0.75, 0.25, 0]


def test_an_equivalent_life_keeps_its_percentile():
    slow, fast = "weibull(shape=1.4, scale=1500)", "exponential(3)"
    expected = TRUTH[fast].ppf(TRUTH[slow].cdf(900))
    assert sampling.equivalent(900, law(slow), law(fast)) == pytest.approx(expected)
    assert sampling.equivalent(30, law("100"), law("10")) == pytest.approx(3)


def test_the_generator_is_splitmix64():
    first_from_seed_zero = 0xE220A8397B1DCDAF
    assert scramble(0, 1) == first_from_seed_zero >> 12


def test_neighbouring_addresses_are_uniform_and_unrelated():
    keys = replication_keys(0, range(5000)).tolist()
    others = replication_keys(1, range(5000)).tolist()
    a, b = name_key("a"), name_key("b")
    columns = [
        [scramble(key ^ name, count) / 2**52 for key in some]
        for some, name, count in [(keys, a, 1), (keys, a, 2), (keys, b, 1), (others, a, 1)]
    ]
    columns.append(np.roll(columns[0], 1))
    assert min(stats.kstest(column, "uniform").pvalue for column in columns) > 1e-4
    assert np.abs(np.corrcoef(columns) - np.eye(5)).max() < 4 / 5000**0.5
