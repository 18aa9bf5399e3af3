"""Addressed random numbers.

A number depends on the seed, the replication, the stream's name and how many the stream has given,
and on nothing else. So two designs see the same numbers wherever they do the same thing.
"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simulator.net.colours import Marking, Stream
from simulator.net.primitives import FIRST_MIX, GOLDEN, SECOND_MIX, scramble

_UNIT = 2.0**-52


def uniform(m: Marking, stream: Stream) -> float:
    """The stream's next number, strictly between 0 and 1."""
    stream.drawn += 1
    return uniform_at(m, stream, stream.drawn)


def uniform_at(m: Marking, stream: Stream, count: int) -> float:
    """The number at a given place in the stream, which does not move on."""
    return (scramble(m._key ^ stream.key, count) + 0.5) * _UNIT


def chance(m: Marking, probability: float, stream: Stream) -> bool:
    """True with this probability. A certain outcome draws nothing."""
    return probability > 0 and (probability >= 1 or uniform(m, stream) < probability)


def below(m: Marking, count: int, stream: Stream) -> int:
    """A whole number from 0 to count - 1, each as likely. `count` is at most 2**27."""
    stream.drawn += 1
    return (scramble(m._key ^ stream.key, stream.drawn) >> 16) * count >> 36


@lru_cache(maxsize=65_536)
def name_key(name: str) -> int:
    """A signed 64-bit hash of a name, the same on every machine."""
    digest = hashlib.blake2b(name.encode("utf-8", "surrogatepass"), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


def mixed(words: NDArray[Any]) -> NDArray[np.int64]:
    """Each 64-bit word, scrambled one to one."""
    z = words.view(np.uint64)
    z = (z ^ (z >> 30)) * FIRST_MIX
    z = (z ^ (z >> 27)) * SECOND_MIX
    return (z ^ (z >> 31)).view(np.int64)


def replication_keys(seed: int, replications: Sequence[int]) -> NDArray[np.int64]:
    """What each of these replications adds to the address of every stream."""
    numbers = np.asarray(replications, dtype=np.int64).view(np.uint64)
    return mixed(numbers * GOLDEN + name_key(f"seed {int(seed)}") % 2**64)
