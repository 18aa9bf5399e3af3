"""The few operations that compiled and checked runs each do in their own way.

The bodies here are the checked mode's; `simulator.net.intrinsics` holds the compiled ones.
"""

from __future__ import annotations

from typing import Any

from simulator.net.colours import Marking, Rows, only_in_a_net

_MASK = 2**64 - 1
#: SplitMix64's increment and multipliers (Steele, Lea and Flood, 2014).
GOLDEN, FIRST_MIX, SECOND_MIX = 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB


def scramble(key: int, count: int) -> int:
    """The `count`-th number, of 52 bits, of the stream with this key."""
    z = (key + count * GOLDEN) & _MASK
    z = ((z ^ (z >> 30)) * FIRST_MIX) & _MASK
    z = ((z ^ (z >> 27)) * SECOND_MIX) & _MASK
    return (z ^ (z >> 31)) >> 12


def lowest_bit(word: int) -> int:
    """The position of the lowest set bit of a word that is not 0."""
    return (word & -word).bit_length() - 1


def normal_quantile(p: float) -> float:
    """The standard normal's inverse distribution function."""
    return _special("ndtri", p)


def gamma_survival(shape: float, x: float) -> float:
    """The chance that a gamma variate of scale 1 exceeds `x`."""
    return _special("gammaincc", shape, x)


def gamma_exceeded(shape: float, p: float) -> float:
    """The inverse of `gamma_survival`."""
    return _special("gammainccinv", shape, p)


def _special(name: str, *arguments: float) -> float:
    import scipy.special

    return float(getattr(scipy.special, name)(*arguments))


def view(colour: type[Any], record: Any) -> Any:
    """The same record, seen as a `Token` or as its own colour."""
    return record


def allocate(m: Marking, colour: type[Any], count: int) -> Rows[Any]:
    """Blank records that last as long as the replication. Raises MemoryError if they do not fit."""
    only_in_a_net()


def wipe(record: Any) -> None:
    """Blank every field."""
    only_in_a_net()


ALL = (scramble, lowest_bit, normal_quantile, gamma_survival, gamma_exceeded, view, allocate, wipe)
