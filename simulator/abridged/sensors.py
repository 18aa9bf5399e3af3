"""Sensors. Only a count that lasts for some time is seen, so passing through takes no part."""

from __future__ import annotations

import math

from simulator.abridged.colours import Gauge, Share, State
from simulator.net.hints import rare

#: Weights that are not whole add up with rounding, which must not decide a threshold.
_SLACK = 1e-9


def count(m: State, share: Share, change: int) -> None:
    """Note that tokens have come or gone."""
    share.count += change
    for tap in share.taps:
        gauge = tap.gauge
        if m.now > gauge.since:
            if m.now >= gauge.next_mark.time:
                _pass_marks(m, gauge)
            _hold(gauge, m.now)
        gauge.level += change * tap.weight
        gauge.partner_level += change * tap.partner_weight


def _hold(gauge: Gauge, until: float) -> None:
    span = until - gauge.since
    if span <= 0:
        return
    level = gauge.level - gauge.origin
    gauge.period_area += gauge.level * span
    gauge.area += level * span
    gauge.squares += level * level * span
    if gauge.has_partner:
        other = gauge.partner_level - gauge.partner_origin
        gauge.partner_area += other * span
        gauge.partner_squares += other * other * span
        gauge.products += level * other * span
    if gauge.has_threshold:
        above = gauge.level >= gauge.threshold - _SLACK
        if above:
            gauge.crossings += gauge.since > 0 and not gauge.is_above
            gauge.above += span
            gauge.spell += span
            gauge.reached = gauge.reached or gauge.spell >= gauge.lasting * (1 - _SLACK)
        else:
            gauge.spell = 0.0
        gauge.is_above = above
    gauge.since = until


@rare
def _pass_marks(m: State, gauge: Gauge) -> None:
    while m.now >= gauge.next_mark.time:
        mark = gauge.next_mark
        _hold(gauge, mark.time)
        if mark.period >= 0:
            mean = gauge.period_area / m.period_length
            m.results[gauge.first_period + mark.period].value = mean * gauge.scale
            gauge.period_area = 0.0
        else:
            gauge.origin, gauge.partner_origin = gauge.level, gauge.partner_level
            gauge.area = gauge.squares = gauge.products = 0.0
            gauge.partner_area = gauge.partner_squares = 0.0
            gauge.above = gauge.crossings = gauge.spell = 0.0
            gauge.reached = False
        gauge.next_mark = mark.following


def finish(m: State) -> None:
    """Write the results, in the order of `measures.names`."""
    span, at = m.horizon - m.warm_up, 0
    for gauge in m.gauges:
        _pass_marks(m, gauge)
        mean = gauge.area / span
        variance = max(0.0, gauge.squares / span - mean * mean)
        m.results[at].value = (gauge.origin + mean) * gauge.scale
        m.results[at + 1].value = variance * gauge.scale * gauge.scale
        at += 2
        if gauge.has_threshold:
            m.results[at].value = gauge.above / span
            m.results[at + 1].value = gauge.crossings
            m.results[at + 2].value = 1.0 if gauge.reached else 0.0
            at += 3
        if gauge.has_partner:
            other = gauge.partner_area / span
            spread = math.sqrt(variance * max(0.0, gauge.partner_squares / span - other * other))
            ratio = (gauge.products / span - mean * other) / spread if spread > 0 else 0.0
            m.results[at].value = max(-1.0, min(1.0, ratio))
            at += 1
    for rule in m.rules:
        m.results[at + rule.index].value = rule.firings
