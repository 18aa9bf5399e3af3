"""A Gaussian process for one measure: what noisy means at some points say about any point."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas, lapack

from optim.samples import Values

# Logarithms of the length scale, the smooth variance and the variance peculiar to one design.
_FIRST = np.log([3.0, 2.0, 0.003])
_LOWEST = np.log([0.4, 1e-3, 1e-7])
_HIGHEST = np.log([30.0, 3e3, 1.0])
_STEPS = np.log([1.4, 2.5, 4.0])


@dataclass(frozen=True)
class Pairs:
    """For two sets of points: scaled distances, inner products, and where points are the same."""

    distance: Values
    product: Values
    same: tuple[np.ndarray, ...]


class Process:
    """A linear trend, a smooth (Matérn 5/2) departure from it, and a little for each design alone.

    Its three settings climb the marginal likelihood a few steps at each fit, from where they were.
    """

    def __init__(self) -> None:
        self._settings = _FIRST.copy()
        self._unit = 0.0
        self._turn = 0
        self._ways = np.ones(3)

    def fit(self, pairs: Pairs, means: Values, errors: Values, steps: int) -> None:
        """Learn from `means`, whose errors have the covariance matrix `errors`."""
        self._centre = float(np.median(means))
        unit = float(np.sqrt(means.var() + errors.diagonal().mean())) or 1.0
        # The variances are relative to the unit, and must not jump when an outlier changes it.
        self._settings[1:] += 2 * np.log((self._unit or unit) / unit)
        self._settings, self._unit = np.clip(self._settings, _LOWEST, _HIGHEST), unit
        target = (means - self._centre) / self._unit
        errors = errors / self._unit**2
        best = self._solve(pairs, target, errors, self._settings)
        for _ in range(steps):
            which = self._turn % 3
            settings = self._settings.copy()
            settings[which] += self._ways[which] * _STEPS[which]
            # A longer scale needs a greater variance to fit the same curvature.
            settings[1] += 3 * (settings[0] - self._settings[0])
            settings = np.clip(settings, _LOWEST, _HIGHEST)
            tried = self._solve(pairs, target, errors, settings)
            if tried[0] > best[0]:
                best, self._settings = tried, settings
            else:
                self._ways[which] *= -1
                self._turn += 1
        _, self._factor, self._whitened = best

    def predict(self, pairs: Pairs, lengths: Values) -> tuple[Values, Values, Values]:
        """The mean and deviation at new points, and the `explained` that `covariance` needs.

        `pairs` has a row for each new point; `lengths` are their products with themselves.
        """
        prior = _kernel(pairs, self._settings)
        explained = blas.dtrsm(1.0, self._factor, prior.T, lower=1, overwrite_b=1).T
        variance = np.exp(self._settings[1:]).sum() + 1 + lengths - (explained**2).sum(axis=1)
        mean = self._centre + self._unit * (explained @ self._whitened)
        return mean, self._unit * np.sqrt(np.maximum(variance, 0)), explained

    def deviates(self, among: Pairs, explained: Values, normals: Values) -> Values:
        """Joint draws of the errors at new points, a column for each column of `normals`."""
        covariance = _kernel(among, self._settings) - explained @ explained.T
        return self._unit * (_cholesky(covariance) @ normals)

    @staticmethod
    def _solve(
        pairs: Pairs, target: Values, errors: Values, settings: Values
    ) -> tuple[float, Values, Values]:
        factor = _cholesky(_kernel(pairs, settings) + errors)
        whitened = blas.dtrsv(factor, target, lower=1)
        return -whitened @ whitened / 2 - np.log(factor.diagonal()).sum(), factor, whitened


def _kernel(pairs: Pairs, settings: Values) -> Values:
    length, smooth, peculiar = np.exp(settings)
    reach = pairs.distance * (-np.sqrt(5) / length)
    kernel = np.exp(reach)
    kernel *= (reach * (smooth / 3) - smooth) * reach + smooth
    kernel += pairs.product
    kernel += 1
    kernel[pairs.same] += peculiar
    return kernel


def _cholesky(matrix: Values) -> Values:
    """The lower factor, with as little added to the diagonal as rounding demands."""
    for jitter in 10.0 ** np.arange(-10, 8, 2):
        matrix.flat[:: len(matrix) + 1] += jitter
        factor, failed = lapack.dpotrf(matrix.T, lower=1)
        if not failed:
            return factor
    raise ArithmeticError("the measures are too large to compare; rescale them")
