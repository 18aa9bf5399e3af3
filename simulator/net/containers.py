"""The tokens of one partition of a place: an array, kept as a heap unless its order is RANDOM."""

from __future__ import annotations

from simulator.net.colours import Item, Marking, Rows, Stream, Token
from simulator.net.hints import apart, inline, rare
from simulator.net.places import FIFO, LIFO, RANDOM
from simulator.net.primitives import allocate
from simulator.net.streams import below


@rare
def grown(m: Marking, items: Rows[Item]) -> Rows[Item]:
    """The same items, with room for more."""
    larger = allocate(m, Item, max(2, 2 * len(items)))
    for i in range(len(items)):
        _write(larger, i, items[i].key, items[i].arrival, items[i].token)
    return larger


@inline
def insert(m: Marking, items: Rows[Item], count: int, token: Token, key: float, order: int) -> None:
    """Add a token to `count` items."""
    m._arrivals += 1
    arrival = -m._arrivals if order == LIFO else m._arrivals
    position = count
    if order != RANDOM and count:
        position = _rise(items, position, key, arrival)
    _write(items, position, key, arrival, token)


@inline
def remove(items: Rows[Item], left: int, position: int, order: int) -> None:
    """Take out the item at `position`, which leaves `left`."""
    if order != RANDOM and not left:
        return
    key, arrival, token = items[left].key, items[left].arrival, items[left].token
    if order != RANDOM and position < left:
        position = _sink(items, left, position, key, arrival)
    _write(items, position, key, arrival, token)


def choose(m: Marking, items: Rows[Item], count: int, order: int, stream: Stream) -> Token:
    """Any token, the first to have come or the last."""
    if order == RANDOM:
        return items[below(m, count, stream)].token
    best = items[0]
    for i in range(1, count):
        if (abs(items[i].arrival) < abs(best.arrival)) == (order == FIFO):
            best = items[i]
    return best.token


def arrange(items: Rows[Item], count: int) -> None:
    """Sort a heap. A sorted array is a heap too, and is quick to sort again."""
    for i in range(1, count):
        key, arrival, token = items[i].key, items[i].arrival, items[i].token
        position = i
        while position and _before(key, arrival, items[position - 1]):
            _move(items, position - 1, position)
            position -= 1
        _write(items, position, key, arrival, token)


@apart
def _rise(items: Rows[Item], position: int, key: float, arrival: int) -> int:
    while position and _before(key, arrival, items[(position - 1) >> 1]):
        _move(items, (position - 1) >> 1, position)
        position = (position - 1) >> 1
    return position


@apart
def _sink(items: Rows[Item], count: int, position: int, key: float, arrival: int) -> int:
    # Sinking the gap to the bottom and rising from there takes half the comparisons.
    child = 2 * position + 1
    while child < count:
        other = items[min(child + 1, count - 1)]
        child += _before(other.key, other.arrival, items[child])
        _move(items, child, position)
        position, child = child, 2 * child + 1
    return _rise(items, position, key, arrival)


def _before(key: float, arrival: int, other: Item) -> bool:
    return (key < other.key) | ((key == other.key) & (arrival < other.arrival))


def _move(items: Rows[Item], source: int, position: int) -> None:
    _write(items, position, items[source].key, items[source].arrival, items[source].token)


def _write(items: Rows[Item], position: int, key: float, arrival: int, token: Token) -> None:
    item = items[position]
    item.key, item.arrival, item.token = key, arrival, token
    token._position = position
