"""A fleet and its settings in plain words."""

from __future__ import annotations

from simulator.fleet import Fleet
from simulator.fleet.description.sites import Base
from studies.inputs.paths import Keys

MOST_BASES = 10
_LABELS = {
    "bird_life_days": "bird life in days",
    "spares": "spares of every part",
    "opportunistic": "opportunistic maintenance",
    "crews.line": "line crews",
    "crews.shop": "shop crews",
}


def label(keys: Keys) -> str:
    """A setting's name as a manager would say it."""
    match keys:
        case ("bases" | "depots", site, "spares", part):
            return f"Spares of {part} at {site}"
        case ("bases", site, "inspections", name, key) if key.startswith("every_"):
            return f"{_words(key.removeprefix('every_'))} between {name} inspections at {site}"
        case ("bases", site, "inspections" | "missions" | "shifts" as table, name, *rest) if rest:
            return f"{_words(*rest)} of the {name} {table.removesuffix('s')} at {site}"
        case ("bases" | "depots", site, *rest) if rest:
            return f"{_words(*rest)} at {site}"
        case ("parts", part, *rest) if rest:
            return f"{_words(*rest)} of {part}"
    return _words(*keys)


def _words(*keys: str) -> str:
    text = _LABELS.get(".".join(keys), " ".join(keys).replace("_", " "))
    return text[:1].upper() + text[1:]


def assumptions(fleet: Fleet) -> list[str]:
    """What is modelled, before any scenario or variable changes it."""
    platforms = sum(base.platforms for base in fleet.bases.values())
    depots = f" and {_count(len(fleet.depots), 'depot')}" if fleet.depots else ""
    warm_up = (
        f", after {_count(fleet.warm_up_days, 'day')} of warm-up" if fleet.warm_up_days else ""
    )
    start = "new" if fleet.flown_before is None else f"with {fleet.flown_before} hours flown"
    ways = " or ".join(f"({text})" if name else text for name, text in fleet.ways_down.items())
    said = [
        f"{_count(platforms, 'platform')} of {_count(len(fleet.parts), 'part type')}, at "
        f"{_count(len(fleet.bases), 'base')}{depots}, for {_count(fleet.days, 'day')}{warm_up}.",
        *(_base(name, base) for name, base in list(fleet.bases.items())[:MOST_BASES]),
        f"Platforms start {start}, and parts age only in flight.",
        f"A platform is down when: {ways[:300]}."
        if ways
        else "Any failed part grounds a platform.",
    ]
    rates = [f"{key.replace('_', ' ')} {rate:,.10g}" for key, rate in fleet.costs if rate]
    extra = f", and: {', '.join(rates)}" if rates else "; aborts and labour cost nothing"
    return [*said, f"Cost counts buying and holding spares{extra}."]


def _base(name: str, base: Base) -> str:
    policy = {
        "none": "no cannibalisation",
        "unrestricted": "unrestricted cannibalisation",
        "birds": f"{_count(base.birds, 'bird')} kept for {base.bird_life_days:g} days",
    }[base.cannibalisation]
    flying = (
        f"{next(iter(base.missions.values())).per_day:g} missions a day"
        if len(base.missions) == 1
        else f"{len(base.missions)} types of mission"
    )
    scheduled = sum(check.scheduled for check in base.inspections.values())
    limited = base.shifts or base.crews.line is not None or base.crews.shop is not None
    facts = [
        _count(base.platforms, "platform"),
        flying,
        policy,
        _count(scheduled, "scheduled inspection"),
        *["inspection on failure"] * base.opportunistic,
        "limited crews" if limited else "unlimited crews",
    ]
    return f"Base {name}, as written: {', '.join(facts)}."


def _count(number: int, noun: str) -> str:
    return f"{f'{number:,}' if number else 'no'} {noun}{'' if number == 1 else 's'}"
