"""Abridged Petri nets (Volovoi), as their user describes them and as the net that runs."""

from simulator.abridged.description import AbridgedNet
from simulator.abridged.model import AbridgedModel

__all__ = ["AbridgedModel", "AbridgedNet"]
