import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from optim import Choice, Constraint, Estimate, Integer, Problem, Real, Space
from optim.methods import moves

MIXED = Space(
    [
        Integer("a", -4, 9, step=3),
        Integer("fixed", 2, 2),
        Real("r", 0.1, 0.7),
        Choice("c", ["x", None, 3]),
        Integer("wide", 0, 10**15),
    ]
)


def test_a_grid_has_each_design_once_without_its_inactive_variables():
    life = Choice("life", [5, 30], active=lambda design: design["birds"] > 0)
    assert list(Space([Integer("birds", 0, 1), life]).grid()) == [
        {"birds": 0},
        {"birds": 1, "life": 5},
        {"birds": 1, "life": 30},
    ]


def test_a_grid_takes_eleven_round_values_of_a_real():
    assert [d["r"] for d in Space([Real("r", 0, 1)]).grid()] == [n / 10 for n in range(11)]


def test_a_design_outside_the_space_moves_to_the_nearest_inside():
    outside = {"a": 100, "fixed": 0, "r": -1, "c": None, "other": 1}
    inside = {"a": 8, "fixed": 2, "r": 0.1, "c": None, "wide": 0}
    assert MIXED.design(MIXED.point(outside)) == inside


@given(st.integers(0, 2**32))
def test_moves_stay_in_the_space_and_designs_read_back(seed):
    rng = np.random.default_rng(seed)
    parents = moves.scattered(MIXED, rng, 6)
    children = moves.offspring(MIXED, parents, moves.spread(MIXED, parents), rng, 12)
    for point in [*parents, *children]:
        assert ((point >= 0) & (point < MIXED.levels)).all()
        assert (MIXED.point(MIXED.design(point)) == point).all()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Integer("x", 3, 2), "low <= high"),
        (lambda: Integer("x", 0, 2.5), "use Real"),
        (lambda: Real("x", 0, float("nan")), "finite"),
        (lambda: Choice("x", "abc"), "a list"),
        (lambda: Space([Real("x", 0, 1), Real("x", 0, 2)]), "named x"),
        (lambda: Problem([]), "minimise or maximise"),
        (lambda: Problem([], minimise="y", require=["y < 1"]), "Constraint"),
        (lambda: Constraint("y", "<", 1), '"<="'),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_an_estimate_matches_the_t_table_and_skips_undefined_values():
    estimate = Estimate.of(np.array([1, 2, np.nan, 3, 4, 5]))
    assert (estimate.mean, estimate.replications) == (3, 5)
    assert estimate.half_width == pytest.approx(2.776 * (2.5 / 5) ** 0.5, abs=1e-3)


@pytest.mark.parametrize(
    ("mean", "half_width", "floor", "ceiling"),
    [
        (0.9, 0.05, "feasible", "infeasible"),
        (0.7, 0.05, "infeasible", "feasible"),
        (0.82, 0.05, "undecided", "undecided"),
        (0.8, 0.0, "feasible", "feasible"),
        (0.9, float("nan"), "undecided", "undecided"),
    ],
)
def test_verdicts(mean, half_width, floor, ceiling):
    estimate = Estimate(mean, 1, half_width, 10)
    assert Constraint("m", ">=", 0.8).verdict(estimate) == floor
    assert Constraint("m", "<=", 0.8).verdict(estimate) == ceiling
