"""What happens to a token, whichever transition it meets: its delay, its age and its colour."""

from __future__ import annotations

from simulator.abridged import sensors
from simulator.abridged.colours import SAME_COLOUR, SAME_ID, Piece, Rule, Spot, State
from simulator.net import NEVER, sample, uniform
from simulator.net.sampling import CONSTANT, equivalent, life_beyond, survival


def new(m: State, colour: int) -> Piece:
    """A token with an ID of its own, in no place."""
    token = Piece.new(m)
    m.identities += 1
    token.colour, token.identity = colour, m.identities
    return token


def copy(m: State, token: Piece) -> Piece:
    """A token of the same colour, age and IDs."""
    twin = Piece.new(m)
    twin.colour, twin.identity, twin.previous = token.colour, token.identity, token.previous
    twin.age, twin.law = token.age, token.law
    return twin


def arrives(m: State, spot: Spot, token: Piece) -> None:
    """Tell a place's sensors of a token that is about to be put there."""
    m.tickets += 1
    token.ticket = m.tickets
    sensors.count(m, spot.shares[token.colour], 1)


def leaves(m: State, spot: Spot, token: Piece) -> None:
    """Tell a place's sensors of a token that has been taken."""
    sensors.count(m, spot.shares[token.colour], -1)


def fired(m: State, rule: Rule) -> None:
    """Count a firing."""
    if m.now >= m.warm_up:
        rule.firings += 1


def change(m: State, rule: Rule, token: Piece) -> None:
    """Give a token the colour, age and ID with which it leaves a transition."""
    fired(m, rule)
    stop_ageing(m, token)
    token.age *= rule.age_kept
    token.colour = rule.policies[token.colour].becomes
    if rule.draws_colour:
        drawn = uniform(m, rule.recolourings)
        token.colour = 0
        while drawn > rule.policies[token.colour].chance:
            token.colour += 1
    if rule.new_id:
        m.identities += 1
        token.previous, token.identity = token.identity, m.identities


def plain_delay(m: State, rule: Rule, token: Piece) -> float:
    """The delay of a transition to which age does not matter."""
    law = rule.policies[token.colour].delay
    return sample(m, law, rule.delays) if law else NEVER


def selective_delay(m: State, rule: Rule, token: Piece) -> float:
    """The delay of a transition that takes only some ages."""
    return plain_delay(m, rule, token) if _of_age(m, rule, token) else NEVER


def ageing_delay(m: State, rule: Rule, token: Piece) -> float:
    """What is left of the token's life under this transition, by which it now ages."""
    law = rule.policies[token.colour].delay
    if not law or not _of_age(m, rule, token):
        return NEVER
    if token.age > 0 and token.law is not law:
        token.age = equivalent(token.age, token.law, law)
    token.law, token.ageing, token.ageing_since = law, True, m.now
    if law.family == CONSTANT:
        return max(0.0, law.a - token.age)
    return max(0.0, life_beyond(law, token.age, uniform(m, rule.delays)) - token.age)


def stop_ageing(m: State, token: Piece) -> None:
    """Add to a token's age the time for which its ageing transition has been enabled."""
    if token.ageing:
        token.age += m.now - token.ageing_since
        token.ageing = False


def _of_age(m: State, rule: Rule, token: Piece) -> bool:
    if rule.min_age == 0 and rule.max_age == 1:
        return True
    time = token.age + (m.now - token.ageing_since if token.ageing else 0.0)
    if time <= 0:
        used = 0.0
    elif token.law.family == CONSTANT:
        used = time / token.law.a if time < token.law.a else 1.0
    else:
        used = 1 - survival(token.law, time)
    return rule.min_age <= used <= rule.max_age


def takeable(rule: Rule) -> int:
    """How many tokens in a transition's input have a colour that it takes."""
    total = 0
    for colour in range(len(rule.policies)):
        if rule.policies[colour].delay:
            total += rule.source.shares[colour].count
    return total


def matches(rule: Rule, one: Piece, other: Piece) -> bool:
    """Whether a merge that does not take just any two tokens takes these."""
    if rule.match == SAME_COLOUR:
        return one.colour == other.colour
    if rule.match == SAME_ID:
        return one.identity == other.identity
    return one.previous == other.identity or other.previous == one.identity
