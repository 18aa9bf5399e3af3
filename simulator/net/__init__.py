"""Hierarchical, coloured, timed Petri nets: declared in Python, compiled to one event loop."""

from simulator.net.colours import NEVER, NOTHING, Law, Marking, Record, Rows, Stream, Token
from simulator.net.modules import Module
from simulator.net.nets import Net
from simulator.net.places import FIFO, LIFO, RANDOM, Counter, Place
from simulator.net.sampling import sample
from simulator.net.simulation import Simulation
from simulator.net.streams import chance, uniform
from simulator.net.tables import Tables

__all__ = [
    "FIFO",
    "LIFO",
    "NEVER",
    "NOTHING",
    "RANDOM",
    "Counter",
    "Law",
    "Marking",
    "Module",
    "Net",
    "Place",
    "Record",
    "Rows",
    "Simulation",
    "Stream",
    "Tables",
    "Token",
    "chance",
    "sample",
    "uniform",
]
