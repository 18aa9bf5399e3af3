"""How a replication goes forward: in slices, between which it is checked and can be interrupted."""

from __future__ import annotations

from simulator.net.calendar import tune
from simulator.net.colours import NEVER, Marking

#: How a slice ends. All but the first two are faults.
RUNNING, ENDED, DEADLOCK, ZERO_TIME, BAD_DELAY, TOO_LONG, NO_ROOM, CROWDED = range(8)
_FIRST_SLICE, _LONGEST_SLICE = 64, 2048


def slice_length(m: Marking) -> int:
    """Steps until the next check: few at first, so that the calendar soon fits the pace."""
    return max(min(_FIRST_SLICE + m._steps, _LONGEST_SLICE), 2 * m._queued)


def after_slice(m: Marking, steps: int, began: float) -> int:
    """The verdict on a full slice that started at the time `began`."""
    m._stalled = m._stalled + steps if m.now == began else 0
    if m._stalled > m._most_stalled:
        return ZERO_TIME
    if m._steps > m._most_steps:
        return TOO_LONG
    tune(m, steps, m.now - began)
    return RUNNING


def after_last_firing(m: Marking, complete: bool) -> int:
    """The verdict when nothing more is due before the horizon."""
    if not m._beyond and not complete:
        return DEADLOCK
    m.last_firing = m.now
    if m.horizon < NEVER:
        m.now = m.horizon
    return ENDED
