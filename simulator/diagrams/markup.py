"""What a model knows about its net that the arcs alone do not show."""

from __future__ import annotations

from dataclasses import dataclass, field

from simulator.distributions import Distribution
from simulator.net.places import Node
from simulator.net.transitions import Transition

Arc = tuple[Transition, Node]


@dataclass
class Markup:
    """Additions to a net's diagrams. It never adds or hides an arc."""

    #: Lines to print under a node's name.
    notes: dict[Node | Transition, list[str]] = field(default_factory=dict)
    #: Tokens at the start.
    tokens: dict[Node, int] = field(default_factory=dict)
    #: Read arcs that a guard uses as an inhibitor or an enabler, with their multiplicities.
    inhibitors: dict[Arc, int] = field(default_factory=dict)
    enablers: dict[Arc, int] = field(default_factory=dict)
    #: Transitions to draw as triangles, with the letter inside. A merge's first input is dominant.
    joints: dict[Transition, str] = field(default_factory=dict)

    def note(self, node: Node | Transition, *lines: str) -> None:
        """Add those of `lines` that are not empty."""
        self.notes.setdefault(node, []).extend(line.strip() for line in lines if line)


def brief(time: Distribution) -> str:
    """A time as a note gives it, to four figures."""
    return str(Distribution(time.family, tuple(float(f"{value:.4g}") for value in time.values)))
