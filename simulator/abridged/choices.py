"""Which tokens an immediate transition or a merge takes."""

from __future__ import annotations

from collections.abc import Callable

from simulator.abridged import tokens
from simulator.abridged.colours import ANY, Piece, Rule, State
from simulator.net import FIFO, LIFO, NOTHING, RANDOM, Place
from simulator.net.streams import below

Choice = Callable[[State, Rule], Piece]


def chooser(place: Place[Piece]) -> Choice:
    """The function that picks one of the tokens that a transition can take. There must be one."""

    def choose(m: State, rule: Rule) -> Piece:
        first = place.first(m)
        if rule.order == FIFO and not rule.ranked and rule.policies[first.colour].delay:
            return first
        skip = below(m, tokens.takeable(rule), rule.picks) if rule.order == RANDOM else -1
        best = NOTHING
        for position in range(place.count(m)):
            token = place.at(m, position)
            if rule.policies[token.colour].delay:
                if skip == 0:
                    return token
                skip -= 1
                if not best or _before(rule, token, best):
                    best = token
        return best

    return choose


def _before(rule: Rule, one: Piece, other: Piece) -> bool:
    lead = rule.policies[other.colour].rank - rule.policies[one.colour].rank
    return lead > 0 if lead else (one.ticket < other.ticket) != (rule.order == LIFO)


def matchers(
    dominant: Place[Piece], other: Place[Piece]
) -> tuple[Choice, Callable[[State, Rule, Piece], Piece]]:
    """Two functions: the earliest dominant token with a match, if any; and its earliest match."""

    def partner(m: State, rule: Rule, token: Piece) -> Piece:
        if rule.match == ANY:
            return other.first(m)
        best = NOTHING
        for position in range(other.count(m)):
            found = other.at(m, position)
            if tokens.matches(rule, token, found) and (not best or found.ticket < best.ticket):
                best = found
        return best

    def leader(m: State, rule: Rule) -> Piece:
        if rule.match == ANY:
            return dominant.first(m)
        # Only pairs with a newcomer are compared, or two long queues would cost their product.
        best = NOTHING
        for position in range(dominant.count(m)):
            token = dominant.at(m, position)
            if token.ticket > rule.cleared and (not best or token.ticket < best.ticket):
                best = token if partner(m, rule, token) else best
        for position in range(other.count(m)):
            found = other.at(m, position)
            for at in range(dominant.count(m) if found.ticket > rule.cleared else 0):
                token = dominant.at(m, at)
                if tokens.matches(rule, token, found) and (not best or token.ticket < best.ticket):
                    best = token
        if not best:
            rule.cleared = m.tickets
        return best

    return leader, partner
