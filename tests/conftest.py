"""Keeps the tests out of the user's cache, and makes property tests repeatable."""

import getpass
import os
import tempfile
from pathlib import Path

from hypothesis import settings

# One folder for all workers and runs, so that each net is compiled once.
_CACHE = Path(tempfile.gettempdir()) / f"sparebird-tests-{getpass.getuser()}"
os.environ["SPAREBIRD_CACHE"] = str(_CACHE)

settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
settings.load_profile("repeatable")
