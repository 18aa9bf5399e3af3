"""The running clocks: a calendar queue (Brown, 1988) with a bit for each filled bucket.

Tokens leave in the order of their due times, and at equal times in the order they were scheduled.
The width and number of buckets follow the pace of events, and never affect that order.
"""

from __future__ import annotations

from simulator.net.colours import NEVER, NOTHING, Bucket, Marking, Token, Word
from simulator.net.hints import apart, inline, rare
from simulator.net.primitives import allocate, lowest_bit

_BUCKETS_PER_EVENT = 4.0
_BUCKETS_PER_CLOCK = 8
# Buckets are generous for as long as they all fit the processor's nearest cache.
_FEW_BUCKETS, _GENEROUS = 2048, 64
_LAST_TICK = 2.0**61
_MOST_BUCKETS = 2**20
# Words use 32 bits, so that no shift reaches the sign, where Python and machine integers differ.
_SHIFT = 5
_BITS = 2**_SHIFT


def open_calendar(m: Marking) -> None:
    """Start with no clocks."""
    m._ticks_per_hour, m._recent_due = 1.0, NEVER
    m._buckets = allocate(m, Bucket, _BITS)
    m._filled = allocate(m, Word, 1)


@inline
def schedule(m: Marking, token: Token, transition: int, due: float) -> None:
    """Have `transition` fire for a token that has no running clock."""
    token._due = due
    if due < m.horizon:
        token._timed = transition
        m._queued += 1
        _file(m, token)
    elif due < NEVER:
        token._timed = transition
        m._beyond += 1


@apart
def cancel(m: Marking, token: Token) -> None:
    """Stop a token's running clock."""
    token._timed = 0
    if token._due >= m.horizon:
        m._beyond -= 1
        return
    m._queued -= 1
    number = _tick(m, token._due) & (len(m._buckets) - 1)
    bucket = m._buckets[number]
    if token is bucket.first:
        _shift(m, number)
    elif token is bucket.last:
        bucket.last = token._earlier
    else:
        token._earlier._later = token._later
        token._later._earlier = token._earlier


def next_due(m: Marking) -> Token:
    """Take the soonest token off the calendar, which must have one."""
    mask = len(m._buckets) - 1
    tick = m._tick
    token = m._buckets[tick & mask].first
    if not token or token._due != m.now:
        token = _move_on(m)
    m._queued -= 1
    _shift(m, m._tick & mask)
    return token


@inline
def _move_on(m: Marking) -> Token:
    """Turn to the bucket that holds the soonest token."""
    mask = len(m._buckets) - 1
    tick = m._tick
    give_up = tick + mask
    while True:
        bits = m._filled[(tick & mask) >> _SHIFT].bits >> (tick & (_BITS - 1))
        if bits:
            tick += lowest_bit(bits)
            token = m._buckets[tick & mask].first
            if token._due * m._ticks_per_hour < tick + 1:
                break
            tick += 1  # it belongs to a later turn of the calendar
        else:
            tick = (tick | (_BITS - 1)) + 1
        if tick > give_up:
            token = _soonest(m)
            tick = _tick(m, token._due)
            break
    m._tick = tick
    return token


def tune(m: Marking, events: int, hours: float) -> None:
    """Refit the calendar, if that is worth it, to a pace of `events` in `hours`."""
    if hours <= 0:
        return
    size = len(m._buckets)
    wanted = max(_BUCKETS_PER_CLOCK * m._queued, min(_GENEROUS * m._queued, _FEW_BUCKETS))
    while size < min(wanted, _MOST_BUCKETS):
        size *= 2
    per_event = _BUCKETS_PER_EVENT if size <= _FEW_BUCKETS else 1.0
    pace = min(per_event * events / hours, 2.0**50 / m.now)
    if size == len(m._buckets) and 0.5 < pace / m._ticks_per_hour < 2:
        return
    first = last = NOTHING
    for word in range(len(m._filled)):
        while m._filled[word].bits:
            bucket = m._buckets[word * _BITS + lowest_bit(m._filled[word].bits)]
            m._filled[word].bits &= m._filled[word].bits - 1
            if first:
                last._later = bucket.first
            else:
                first = bucket.first
            last = bucket.last
            bucket.first = NOTHING
    if size > len(m._buckets):
        m._buckets = allocate(m, Bucket, size)
        m._filled = allocate(m, Word, size >> _SHIFT)
    m._ticks_per_hour, m._recent_due = pace, NEVER
    m._tick = _tick(m, m.now)
    for _ in range(m._queued):
        token, first = first, first._later
        _file(m, token)


def _tick(m: Marking, time: float) -> int:
    return int(min(time * m._ticks_per_hour, _LAST_TICK))


@inline
def _file(m: Marking, token: Token) -> None:
    # Clocks often come in runs that are due together, and those need no working out.
    bucket = m._recent
    if token._due != m._recent_due or not bucket.first:
        number = _tick(m, token._due) & (len(m._buckets) - 1)
        bucket = m._recent = m._buckets[number]
        m._recent_due = token._due
        if not bucket.first:
            bucket.first = bucket.last = token
            m._filled[number >> _SHIFT].bits |= 1 << (number & (_BITS - 1))
            return
    if bucket.last._due <= token._due:
        token._earlier = bucket.last
        bucket.last._later = token
        bucket.last = token
    else:
        _file_among(bucket, token)


@apart
def _file_among(bucket: Bucket, token: Token) -> None:
    after = bucket.first
    if token._due < after._due:
        bucket.first = token
    else:
        after = bucket.last
        while after._earlier._due > token._due:
            after = after._earlier
        token._earlier = after._earlier
        after._earlier._later = token
    token._later = after
    after._earlier = token


@inline
def _shift(m: Marking, number: int) -> None:
    """Drop a bucket's first token. The links beyond a bucket's two ends are never followed."""
    bucket = m._buckets[number]
    if bucket.first is bucket.last:
        bucket.first = NOTHING
        m._filled[number >> _SHIFT].bits ^= 1 << (number & (_BITS - 1))
    else:
        bucket.first = bucket.first._later


@rare
def _soonest(m: Marking) -> Token:
    best = NOTHING
    for word in range(len(m._filled)):
        bits = m._filled[word].bits
        while bits:
            token = m._buckets[word * _BITS + lowest_bit(bits)].first
            if not best or token._due < best._due:
                best = token
            bits &= bits - 1
    return best
