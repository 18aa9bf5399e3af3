"""A fleet, as its user describes it and as the net that simulates it."""

from simulator.fleet.description.fleet import Fleet
from simulator.fleet.model import FleetModel

__all__ = ["Fleet", "FleetModel"]
