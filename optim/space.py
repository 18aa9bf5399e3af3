"""Variables, and the space of designs that they span.

Inside the package a design is a point: an array holding each variable's level, counted from 0.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

Design = Mapping[str, Any]
Point = NDArray[np.int64]
Active = Callable[[Design], bool]

_REAL_STEPS = 1_000_000
_REAL_GRID = 11
_MOST_LEVELS = 2**52
_HUGE = 10**18


@dataclass(frozen=True)
class Integer:
    """Whole numbers from `low` to `high`, both included, `step` apart.

    `active`, for any kind of variable, is given a design and says whether the variable matters
    in it. One that does not is left out of the design. The test sees every variable's value, and
    must not depend on a variable that is itself inactive.
    """

    name: str
    low: int
    high: int
    step: int = 1
    _: KW_ONLY
    active: Active | None = None

    def __post_init__(self) -> None:
        if not all(isinstance(n, Integral) for n in (self.low, self.high, self.step)):
            raise ValueError(f"{self.name}: low, high and step must be whole numbers; or use Real")
        if self.low > self.high or self.step < 1 or self._levels > _MOST_LEVELS:
            raise ValueError(f"{self.name}: give low <= high, step >= 1 and under 2**52 values")

    @property
    def _levels(self) -> int:
        return (self.high - self.low) // self.step + 1

    def _value(self, level: int) -> int:
        return self.low + level * self.step

    def _level(self, value: Any) -> int:
        return round((min(max(value, self.low), self.high) - self.low) / self.step)


@dataclass(frozen=True)
class Real:
    """Numbers from `low` to `high`, to a millionth of that range. A grid takes eleven of them."""

    name: str
    low: float
    high: float
    _: KW_ONLY
    active: Active | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.high - self.low < math.inf:
            raise ValueError(f"{self.name}: give finite bounds with low <= high")

    @property
    def _levels(self) -> int:
        return _REAL_STEPS + 1 if self.high > self.low else 1

    def _value(self, level: int) -> float:
        value = self.low + (self.high - self.low) * level / _REAL_STEPS
        return float(min(max(float(f"{value:.14g}"), self.low), self.high))

    def _level(self, value: Any) -> int:
        inside = min(max(value, self.low), self.high)
        return round((inside - self.low) / (self.high - self.low or 1) * _REAL_STEPS)


@dataclass(frozen=True)
class Choice:
    """One of `values`. Set `ordered` if neighbours in the list are alike, as sorted numbers are."""

    name: str
    values: Sequence[Any]
    _: KW_ONLY
    ordered: bool = False
    active: Active | None = None

    def __post_init__(self) -> None:
        if isinstance(self.values, str) or not len(self.values):
            raise ValueError(f"{self.name}: give a list of one or more values")
        object.__setattr__(self, "values", tuple(self.values))

    @property
    def _levels(self) -> int:
        return len(self.values)

    def _value(self, level: int) -> Any:
        return self.values[level]

    def _level(self, value: Any) -> int:
        if value in self.values:
            return self.values.index(value)
        if self.ordered and all(isinstance(v, int | float) for v in (value, *self.values)):
            return min(range(len(self.values)), key=lambda i: abs(self.values[i] - value))
        raise ValueError(f"{self.name}: {value!r} is not one of its values")


Variable = Integer | Real | Choice


class Space:
    """Every combination of some variables' values."""

    def __init__(self, variables: Iterable[Variable]) -> None:
        self.variables = tuple(variables)
        self._names = [v.name for v in self.variables]
        if twice := [name for name, count in Counter(self._names).items() if count > 1]:
            raise ValueError(f"two variables are named {twice[0]}; rename one")
        #: How many values each variable has.
        self.levels = np.array([v._levels for v in self.variables], np.int64)
        #: Whether neighbouring levels are alike.
        self.ordered = np.array([getattr(v, "ordered", True) for v in self.variables], bool)
        self.real = np.array([isinstance(v, Real) for v in self.variables], bool)
        self._tests = [(i, v.active) for i, v in enumerate(self.variables) if v.active]
        self._others = [(i, v) for i, v in enumerate(self.variables) if not isinstance(v, Integer)]
        self._low = np.array([v.low if isinstance(v, Integer) else 0 for v in self.variables])
        self._step = np.array([getattr(v, "step", 1) for v in self.variables], np.int64)
        self._grid = np.where(self.real, np.minimum(self.levels, _REAL_GRID), self.levels)
        #: Points in the grid, up to 10**18. Those that differ in an inactive variable all count.
        self.size = 1
        for count in self._grid.tolist():
            self.size = min(self.size * count, _HUGE)

    def __len__(self) -> int:
        return len(self.variables)

    def design(self, point: Point) -> dict[str, Any]:
        """The design at `point`, without its inactive variables."""
        values = (self._low + point * self._step).tolist()
        for index, variable in self._others:
            values[index] = variable._value(int(point[index]))
        design = dict(zip(self._names, values, strict=True))
        for index in [index for index, active in self._tests if not active(design)]:
            del design[self._names[index]]
        return design

    def point(self, design: Design) -> Point:
        """The point nearest to `design`. A variable that it lacks takes its first value."""
        levels = [v._level(design[v.name]) if v.name in design else 0 for v in self.variables]
        return np.minimum(np.array(levels, np.int64), self.levels - 1)

    def points(self) -> Iterator[Point]:
        """Every point of the grid, the last variable changing fastest."""
        counts = self._grid.tolist()
        stride = (self.levels - 1) // np.maximum(self._grid - 1, 1)
        varying = [index for index in reversed(range(len(self))) if counts[index] > 1]
        for number in range(self.size):
            point = np.zeros(len(self), np.int64)
            for index in varying:
                number, point[index] = divmod(number, counts[index])
            yield point * stride

    def grid(self) -> Iterator[dict[str, Any]]:
        """Every design of the grid. Those that differ only in inactive variables come once."""
        seen = set()
        for point in self.points():
            design = self.design(point)
            for index, _ in self._tests:
                if self._names[index] not in design:
                    point[index] = -1
            if point.tobytes() not in seen:
                seen.add(point.tobytes())
                yield design
