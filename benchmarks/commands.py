"""Runs a command as a user would, and says what it took. Needs Linux or macOS."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    megabytes: float


def python(cache: Path, *arguments: object) -> Usage:
    """Wall time and peak memory of a new Python process that keeps its caches in `cache`."""
    variables = os.environ | {"SPAREBIRD_CACHE": str(cache)}
    command = [sys.executable, *map(str, arguments)]
    began = time.perf_counter()
    child = subprocess.Popen(command, env=variables, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Usage(time.perf_counter() - began, peak)


def sparebird(cache: Path, *arguments: object) -> Usage:
    """The same for a sparebird command."""
    return python(cache, "-m", "studies", *arguments)
