"""The checked mode's proof that a net does only what its diagram shows."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from simulator.errors import NetError
from simulator.net.colours import NEVER, Struct
from simulator.net.emit.source import Owned
from simulator.net.linker import Linker
from simulator.net.places import Node, Place
from simulator.net.transitions import Immediate, Transition


class Auditor(Linker):
    """Wraps the user's functions and the places' operations in checks."""

    #: The transition whose function is running, and whether that function is its action.
    _acting: tuple[Transition | None, bool] = (None, True)

    def owned(self, given: Owned, linked: Any) -> Any:
        t = given.transition
        role = (t, t is None or given.function is t.action)

        def within_arcs(*arguments: Any) -> Any:
            outer, self._acting = self._acting, role
            try:
                return linked(*arguments)
            finally:
                self._acting = outer

        return within_arcs

    def operation(self, owner: Node | type[Struct], name: str, linked: Any) -> Any:
        def checked(m: Any, *arguments: Any) -> Any:
            if isinstance(owner, Node):
                self._check_arc(owner, name)
                self._check_use(m, owner, name, arguments)
            elif name == "discard" and arguments[0]._place:
                self._refuse("discards a token that is still in a place")
            return linked(m, *arguments)

        return checked

    def before_time_moves(self, next_due: Any) -> Any:
        """`next_due`, which first makes sure that nothing was left to do."""

        def checked(m: Any) -> Any:
            self.check_settled(m)
            return next_due(m)

        return checked

    def check_settled(self, m: Any) -> None:
        """Raise if a transition's guard has changed without any of its places changing."""
        for t, enabled, partitions in self._watched:
            if isinstance(t, Immediate):
                missed = any(enabled(m, w) for w in (getattr(m, partitions) if partitions else [m]))
            else:
                missed = enabled(m) != getattr(m, f"_open_{self.net.number[t]}")
            if missed:
                raise NetError(
                    f"at time {m.now:g} the guard of {t.name!r} has changed, but none of its "
                    "places has; make it depend only on places that it takes from or reads"
                )

    @cached_property
    def _watched(self) -> list[tuple[Transition, Any, str]]:
        net, found = self.net, []
        for t in net.transitions:
            name = "enabled" if isinstance(t, Immediate) else "is_open"
            if t.guard:
                c = net.layouts[net.binding(t)].number if isinstance(t, Immediate) else 0
                test = self.link(self.program.functions[f"{name}_{net.number[t]}"])
                found.append((t, test, f"_all_{c}" if c else ""))
        return found

    def _refuse(self, deed: str) -> None:
        t = self._acting[0]
        raise NetError(f"{f'transition {t.name!r}' if t else 'the net'} {deed}")

    def _check_arc(self, place: Node, name: str) -> None:
        t, in_action = self._acting
        if t is None:
            return
        takes, gives = (
            name in ("take", "pull", "remove", "restart"),
            name in ("put", "add", "restart"),
        )
        if (takes or gives) and not in_action:
            self._refuse(f"changes {place.name!r} outside its action")
        if takes and place not in (*t.takes, *t.may_take):
            self._refuse(f"takes from {place.name!r} with no input arc")
        if gives and place not in t.gives:
            self._refuse(f"gives to {place.name!r} with no output arc")
        if place not in t.places:
            self._refuse(f"looks at {place.name!r} with no arc")

    def _check_use(self, m: Any, place: Node, name: str, arguments: tuple[Any, ...]) -> None:
        p = self.net.number[place]
        if isinstance(place, Place) and name in ("put", "take", "restart", "holds"):
            token = arguments[0]
            if not token or type(token).layout.colour is not place.colour:
                self._refuse(f"hands {place.name!r} something that is no {place.colour.__name__}")
            if name == "put" and token._place:
                there = self.net.places[token._place - 1].name
                self._refuse(f"puts in {place.name!r} a token that is still in {there!r}")
            if name in ("take", "restart"):
                owner = getattr(token, place.by) if place.by else m
                if token._place != p or getattr(owner, f"_count_{p}") < 1:
                    self._refuse(f"takes from {place.name!r} a token that is not there")
            return
        partitioned = self.net.partition(place) is not self.net.marking
        count = getattr(arguments[-1] if partitioned else m, f"_count_{p}")
        if name in ("add", "remove") and not 0 <= arguments[0] <= (
            NEVER if name == "add" else count
        ):
            self._refuse(f"cannot {name} {arguments[0]} tokens: {place.name!r} holds {count}")
        position = arguments[0] if name == "at" else 0
        if name in ("first", "pull", "choose", "at") and not 0 <= position < count:
            self._refuse(f"asks for a token that {place.name!r}, with {count}, does not have")
