"""The engine against queueing formulae, and its two modes against each other."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulator.net import FIFO, LIFO, RANDOM, Simulation, Tables
from tests.simulator.net.small_nets import CHURN, QUEUES, Lane

LAWS = [
    "1",
    "uniform(0, 2)",
    "triangular(0, 0.5, 2)",
    "normal(1, 1)",
    "exponential(1)",
    "weibull(shape=0.7, scale=1)",
    "lognormal(mean=1, sd=2)",
    "gamma(shape=2.5, scale=0.4)",
    "empirical(0, 1, 1, 2.5)",
]


def lanes(horizon, names=("a",), order=FIFO, servers=1, gap="exponential(1)", service=0.5):
    tables = Tables(QUEUES)
    tables.add(Lane, list(names), order=order, servers=servers, gap=gap, service=service)
    return Simulation(tables, horizon)


def agrees(simulation, measure, truth):
    values = simulation.run(1, range(30))[:, simulation.measures.index(measure)]
    error = values.std(ddof=1) / math.sqrt(len(values))
    assert error < 0.02 * truth
    assert values.mean() == pytest.approx(truth, abs=4 * error)


@pytest.mark.parametrize("order", [FIFO, LIFO, RANDOM])
def test_m_m_2_has_erlangs_queue_under_any_discipline(order):
    load = 0.75
    simulation = lanes(50_000, order=order, servers=2, service="exponential(1.5)")
    agrees(simulation, "waiting.mean", 2 * load**3 / (1 - load**2))


def test_m_d_1_has_pollaczek_and_khinchines_queue():
    agrees(lanes(50_000, service=0.7), "waiting.mean", 0.7**2 / (2 * 0.3))


@pytest.mark.parametrize(("order", "served"), [(FIFO, [0, 1, 2, 3]), (LIFO, [0, 3, 6, 9])])
def test_disciplines_by_hand(order, served):
    trace = lanes(11, order=order, gap=1, service=3.25).trace(1, 0)
    assert [(e.time, e.token) for e in trace if e.name == "served"] == list(
        zip([1, 4.25, 7.5, 10.75], served, strict=True)
    )


def test_measures_by_hand():
    simulation = lanes(5, gap=1, service=2.5)  # arrivals at 1, 2, 3, 4; one leaves at 3.5
    found = dict(zip(simulation.measures, simulation.run(0, [0])[0], strict=True))
    assert found["waiting.mean"] == pytest.approx((1.5 + 2 + 1) / 5)
    assert (found["waiting.final"], found["served.mean"]) == (2, 0.8)
    assert (found["arrive.firings"], found["leave.firings"], found["end"]) == (4, 1, 4)


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from([FIFO, LIFO, RANDOM]), min_size=3, max_size=3),
    st.sampled_from(LAWS),
    st.sampled_from(LAWS),
    st.integers(0, 2**63 - 1),
)
def test_checked_and_compiled_traces_are_equal(orders, gap, service, seed):
    simulation = lanes(40, "abc", orders, [0, 1, 2], gap, service)
    assert simulation.trace(seed, 3) == simulation.trace(seed, 3, checked=True)
    assert (simulation.run(seed, [3]) == simulation.run(seed, [3], checked=True)).all()


def test_a_replication_is_the_same_alone_in_a_batch_or_on_any_thread():
    simulation = lanes(300, service="exponential(0.9)")
    together = simulation.run(7, range(16))
    with ThreadPoolExecutor(4) as pool:
        apart = np.vstack(list(pool.map(lambda r: simulation.run(7, [r]), range(16))))
    assert (together == apart).all()
    assert len(np.unique(np.vstack([together, simulation.run(0, range(16))]), axis=0)) == 32


def test_streams_go_by_name_not_by_position():
    def arrivals(names, row):
        trace = lanes(20, names).trace(1, 0)
        return [e.time for e in trace if e.name == "arrive" and e.details["lane.index"] == row]

    assert arrivals("ab", 0) == arrivals("cba", 2) != arrivals("ab", 1)


def test_a_run_that_outgrows_its_first_memory_is_whole():
    simulation = lanes(300_000.5, servers=0, gap=1)
    assert simulation.run(1, [0, 1])[:, simulation.measures.index("waiting.final")].tolist() == [
        300_000,
        300_000,
    ]


@pytest.mark.parametrize("population", [1, 3, 50])
@pytest.mark.parametrize(
    ("fast", "slow", "horizon"),
    [
        ("exponential(1)", "exponential(1000)", 8000),
        ("empirical(0, 1, 2)", "empirical(64, 4096)", 8000),
        ("exponential(1e-6)", "1e-3", 0.01),
        ("lognormal(mu=20, sigma=3)", "1e12", 5e12),
    ],
)
def test_clocks_ring_in_order_of_time_then_of_winding(population, fast, slow, horizon):
    tables = Tables(CHURN, population=population, fast=fast, slow=slow)
    names = ["wrong time", "out of order", "not least", "wound"]
    found = Simulation(tables, horizon, results=names).run_results(1, range(3))
    assert (found[:, :3] == 0).all()
    assert found[:, 3].sum() > 3 * population + 20
