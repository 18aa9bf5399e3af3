"""What a `Simulation` asks of either mode, and what it gets back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from simulator.net.driver import ENDED
from simulator.net.tables import Image


@dataclass
class Batch:
    """Replications to run. A mode fills in `rows` and the fields after it."""

    image: Image
    keys: NDArray[np.int64]
    #: How many of a row's columns are the net's own results. The engine's totals follow.
    results: int
    tracing: bool
    #: Bytes that the net is expected to need, and the most that it may have.
    room: int
    most_room: int
    rows: NDArray[np.float64]
    status: int = ENDED
    #: Replications finished. After a fault, the next row holds the totals at that moment.
    done: int = 0
    #: After a run that would not end: the totals a little earlier.
    earlier: NDArray[np.float64] | None = None
    #: After a bad delay: whose it was.
    culprit: int = 0
    entries: NDArray[Any] | None = None
