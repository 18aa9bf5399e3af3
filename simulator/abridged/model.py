"""An abridged net, ready to simulate."""

from __future__ import annotations

from typing import Any

from simulator.abridged import measures
from simulator.abridged.description import AbridgedNet
from simulator.abridged.parameters import period_ends, tables_of
from simulator.abridged.structure import triggers_of
from simulator.diagrams.markup import Markup, brief
from simulator.distributions import ZERO
from simulator.model import NetModel
from simulator.net import Simulation

_LETTERS = {"any": "A", "colour": "C", "id": "I", "previous": "R"}


class AbridgedModel(NetModel):
    """Simulates `described`. It can be pickled, and run by many threads."""

    if_deadlocked = ", or set may_stop = true if it is meant to come to rest"
    if_crowded = ", or raise most_tokens"

    def __init__(self, described: AbridgedNet) -> None:
        self.described = described
        #: When each of the periods that the measures `periods.N` cover ends.
        self.period_ends = period_ends(described)
        self._simulation = Simulation(
            tables_of(described),
            described.horizon,
            results=measures.names(described),
            most_tokens=described.most_tokens,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return AbridgedModel, (self.described,)

    def markup(self) -> Markup:
        """What a diagram shows beyond the arcs: tokens, delays, multiplicities and sensors."""
        described, markup = self.described, Markup()
        places = {place.name: place for place in self.net.places}
        steps = {transition.name: transition for transition in self.net.transitions}
        for name in described.distinct_places:
            tokens = {colour: n for colour, n in described.tokens_of(name).items() if n}
            if tokens:
                markup.tokens[places[name]] = sum(tokens.values())
            if set(tokens) - {described.colours[0]}:
                markup.note(places[name], *(f"{n} {colour}" for colour, n in tokens.items()))
        for name, place in described.places.items():
            if place.fused:
                markup.note(places[place.fused], f"fused: {name}")
        for name, sensor in described.sensors.items():
            for watched in sensor.places:
                markup.note(places[described.entity(watched)], f"▪ {name}")
        for name, t in described.transitions.items():
            step = steps[name]
            delays = t.delay if isinstance(t.delay, dict) else {"": t.delay}
            becomes = t.becomes if isinstance(t.becomes, dict) else {"": t.becomes}
            markup.note(
                step,
                *(
                    f"{c}: {brief(time)}" if c else brief(time)
                    for c, time in delays.items()
                    if c or time != ZERO
                ),
                "only " + ", ".join(t.colours) if t.colours else "",
                *(f"{old} → {new}" for old, new in becomes.items() if new),
                "→ " + " or ".join(t.becomes_one_of) if t.becomes_one_of else "",
                "ageing" * t.ageing,
                f"ages {t.min_age:g} to {t.max_age:g}" * t.selects_by_age,
                " before ".join(t.order)
                if isinstance(t.order, tuple)
                else t.order * (t.order != "fifo"),
                f"priority {t.priority}" * bool(t.priority),
                "" if t.weight is None else f"weight {t.weight:g}",
            )
            for watched, (least, limit) in triggers_of(described, t).items():
                if least:
                    markup.enablers[step, places[watched]] = least
                if limit:
                    markup.inhibitors[step, places[watched]] = limit
        for name, joint in described.joints.items():
            markup.joints[steps[name]] = _LETTERS[joint.match] if len(joint.to) == 1 else ""
        return markup
