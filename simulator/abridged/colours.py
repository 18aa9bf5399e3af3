"""The colour sets of every abridged net. Parameters come first, then what changes in a run."""

from __future__ import annotations

from simulator.net import Law, Marking, Record, Rows, Stream, Token

#: Which tokens a merge accepts.
ANY, SAME_COLOUR, SAME_ID, PREVIOUS_ID = range(4)


class Piece(Token):
    """A token of the user's net."""

    traced = ("identity", "colour")

    colour: int
    #: Counted from 1. Copies share it.
    identity: int
    previous: int
    #: Its turn among all arrivals at places.
    ticket: int
    #: Time served under `law`, which is NOTHING until it first ages.
    age: float
    law: Law
    ageing: bool
    ageing_since: float


class Gauge(Record):
    """A sensor."""

    scale: float
    has_threshold: bool
    threshold: float
    lasting: float
    has_partner: bool
    #: Where among the results its first period goes.
    first_period: int

    level: float
    partner_level: float
    #: The totals below are complete up to this time.
    since: float
    next_mark: Mark
    period_area: float
    #: Totals are of the level less that at the start of measuring, which keeps the variance exact
    #: for a level that is large and nearly constant.
    origin: float
    partner_origin: float
    area: float
    squares: float
    partner_area: float
    partner_squares: float
    products: float
    is_above: bool
    spell: float
    above: float
    crossings: float
    reached: bool


class Mark(Record):
    """The end of a period, counted from 0, or with a period of -1 the end of the warm-up."""

    time: float
    period: int
    following: Mark


class Tap(Record):
    """What one token adds to a sensor's count, and to that of the sensor it is correlated with."""

    gauge: Gauge
    weight: float
    partner_weight: float


class Share(Record):
    """The tokens of one colour in one place."""

    at_start: int
    taps: Rows[Tap]

    count: int


class Spot(Record):
    """A place, by colour."""

    shares: Rows[Share]


class Policy(Record):
    """How a transition treats one colour. It takes none that has no delay."""

    delay: Law
    becomes: int
    rank: int
    #: The chance that a drawn colour is this or an earlier one.
    chance: float


class Trigger(Record):
    """The counts of a watched place that let a transition fire: from `least` to under `limit`."""

    least: int
    limit: int


class Rule(Record):
    """A transition or a joint."""

    policies: Rows[Policy]
    triggers: Rows[Trigger]
    source: Spot
    order: int
    ranked: bool
    weight: float
    draws_colour: bool
    new_id: bool
    age_kept: float
    min_age: float
    max_age: float
    match: int

    firings: float
    #: No two tokens with tickets up to this can merge here.
    cleared: int
    delays: Stream
    picks: Stream
    recolourings: Stream


class State(Marking):
    """The whole net."""

    warm_up: float
    period_length: float
    may_stop: bool
    spots: Rows[Spot]
    rules: Rows[Rule]
    gauges: Rows[Gauge]

    tickets: int
    identities: int
