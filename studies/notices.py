"""Settings that are valid but change nothing, which is seldom what their writer meant."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from studies.inputs.schema import Genetic, Outline
from studies.inputs.settings import Change
from studies.inputs.wording import dotted
from studies.space import Space

MOST = 10


def without_effect(
    space: Space, outline: Outline, scenarios: Mapping[str, list[Change]], overrides: list[Change]
) -> list[str]:
    """A sentence for each such setting, up to `MOST`."""
    found = [*_of_model(space, scenarios), *_overridden(space, scenarios, overrides)]
    if outline.search and outline.search.method != "ga" and outline.search.ga != Genetic():
        found.append('search.ga has no effect unless method is "ga".')
    return found[:MOST] + [f"{len(found) - MOST} more settings have no effect."] * (
        len(found) > MOST
    )


def _of_model(space: Space, scenarios: Mapping[str, list[Change]]) -> Iterator[str]:
    subject, paths = space.subject, space.paths
    for variable in space.variables:
        if unless := space.never_active(variable):
            yield f"The variable {variable.path} has no effect unless {unless}."
    idle = {name: dict(subject.idle(paths.changed(changes))) for name, changes in scenarios.items()}
    varied = [dict(subject.idle(design)) for design in space.corners()] if space.variables else []
    # A setting of the model as written may be there for the scenarios or variables that wake it.
    for where, unless in subject.idle(paths.root):
        if all(where in others for others in (*idle.values(), *varied)):
            yield f"{subject.key}.{dotted(where)} has no effect unless {unless}."
    for name, changes in scenarios.items():
        for keys, _ in changes:
            if keys in idle[name]:
                yield f"In scenario {name}, {dotted(keys)} has no effect unless {idle[name][keys]}."


def _overridden(
    space: Space, scenarios: Mapping[str, list[Change]], overrides: Sequence[Change]
) -> Iterator[str]:
    taken = {keys for changes in scenarios.values() for keys, _ in changes}
    taken |= {variable.keys for variable in space.variables}
    above = {keys[:-1] for keys in taken}
    for keys, _ in overrides:
        if keys in taken or keys[:-1] in taken or keys in above:
            yield f"--set {dotted(keys)} gives way to the scenarios and variables that set it too."
