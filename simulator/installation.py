"""What identifies this copy of the simulator, and where it may keep files."""

from __future__ import annotations

import hashlib
import os
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """The root of Sparebird's caches: $SPAREBIRD_CACHE, or the user's cache folder."""
    given = os.environ.get("SPAREBIRD_CACHE")
    return Path(given) if given else platformdirs.user_cache_path("sparebird", appauthor=False)


@cache
def fingerprint(package: str = "") -> str:
    """A hash of the simulator's source (or one package's) and of the libraries it computes with."""
    root = Path(__file__).parent / package
    digest = hashlib.sha256(" ".join(map(version, ("numba", "numpy", "scipy"))).encode())
    for path in sorted(root.rglob("*.py")):
        digest.update(path.relative_to(root).as_posix().encode() + b"\0")
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
