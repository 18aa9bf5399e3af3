"""The net engine, and the models that run on it."""

from simulator.errors import NetError
from simulator.installation import cache_folder

__all__ = ["NetError", "cache_folder"]
