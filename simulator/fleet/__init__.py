"""A fleet, as its user describes it and as the net that simulates it."""

from simulator.fleet.description.fleet import Fleet

__all__ = ["Fleet"]
