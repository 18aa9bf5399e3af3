"""Diagrams of any net, as text in Graphviz's DOT language."""

from simulator.diagrams.dot import diagrams

__all__ = ["diagrams"]
