"""Diagrams of any net, as text in Graphviz's DOT language."""

from simulator.diagrams.dot import diagrams
from simulator.diagrams.markup import Markup

__all__ = ["Markup", "diagrams"]
