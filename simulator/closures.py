"""Several functions of a marking as one, since a net's functions cannot loop over places.

They are joined by halves, as the compiler recurses once for each level of nesting.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

Action = Callable[[Any], None]
Test = Callable[[Any], bool]


def in_turn(actions: Sequence[Action]) -> Action:
    """One function that calls each of `actions`, of which there is at least one."""
    if len(actions) == 1:
        return actions[0]
    first, second = in_turn(actions[: len(actions) // 2]), in_turn(actions[len(actions) // 2 :])

    def both(m: Any) -> None:
        first(m)
        second(m)

    return both


def all_of(tests: Sequence[Test]) -> Test:
    """One function that is true if all of `tests` are."""
    if len(tests) < 2:
        return tests[0] if tests else _always
    first, second = all_of(tests[: len(tests) // 2]), all_of(tests[len(tests) // 2 :])
    return lambda m: first(m) and second(m)


def _always(m: Any) -> bool:
    return True
