"""Maintenance processes (Lu, Liu, Dong and Liang): tasks, their order and their resources."""

from simulator.process.description import Process
from simulator.process.model import ProcessModel

__all__ = ["Process", "ProcessModel"]
