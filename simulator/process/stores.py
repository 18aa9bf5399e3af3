"""The two places of resources, and what tasks do with them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from simulator.net import Counter, Module, Place, sample
from simulator.process.colours import Delivery, Job, Need, Step, Supply


class Stores(NamedTuple):
    """The places, and the functions of (marking, task) that use them."""

    reusable: Counter
    consumable: Counter
    fill: Callable[[Job], None]
    suffice: Callable[[Job, Step], bool]
    claim: Callable[[Job, Step], None]
    release: Callable[[Job, Step, float], None]


def stores_in(top: Module) -> Stores:
    """Declare the places in `top`."""
    reusable = top.counter("reusable resources", by=Supply, measured=False)
    consumable = top.counter("consumable resources", by=Supply, measured=False)

    def fill(m: Job) -> None:
        for supply in m.supplies:
            if supply.at_start and supply.reusable:
                reusable.add(m, supply.at_start, supply)
            elif supply.at_start:
                consumable.add(m, supply.at_start, supply)

    def suffice(m: Job, step: Step) -> bool:
        for need in step.uses:
            if need.supply.limited and reusable.count(m, need.supply) < need.count:
                return False
        for need in step.consumes:
            if need.supply.limited and consumable.count(m, need.supply) < need.count:
                return False
        for need in step.supplies:
            expected = consumable.count(m, need.supply) + need.supply.coming
            if expected + need.count - need.freed > need.supply.capacity:
                return False
        return True

    def claim(m: Job, step: Step) -> None:
        for need in step.uses:
            if need.supply.limited:
                reusable.remove(m, need.count, need.supply)
        for need in step.consumes:
            need.supply.total += need.count
            if need.supply.limited:
                consumable.remove(m, need.count, need.supply)
        for need in step.supplies:
            need.supply.coming += need.count

    def release(m: Job, step: Step, time: float) -> None:
        for need in step.uses:
            need.supply.total += need.count * time
            if need.supply.limited:
                reusable.add(m, need.count, need.supply)
        for need in step.supplies:
            need.supply.coming -= need.count
            if need.supply.limited:
                consumable.add(m, need.count, need.supply)

    return Stores(reusable, consumable, fill, suffice, claim, release)


class Orders(NamedTuple):
    """The place of consumables on order, and the functions of (marking, task) that order them."""

    on_order: Place[Delivery]
    wanted: Callable[[Job, Step], bool]
    place: Callable[[Job, Step], None]


def orders_in(top: Module, consumable: Counter) -> Orders:
    """Declare in `top` the delivery of what has a lead time."""
    on_order = top.place("on order", Delivery, measured=False)

    def shortfall(m: Job, need: Need) -> int:
        if not need.supply.lead_time:
            return 0
        return need.count - consumable.count(m, need.supply) - need.supply.coming

    def wanted(m: Job, step: Step) -> bool:
        short = False
        for need in step.consumes:
            short = short or shortfall(m, need) > 0
        return short

    def place(m: Job, step: Step) -> None:
        for need in step.consumes:
            count = shortfall(m, need)
            if count > 0:
                delivery = Delivery.new(m)
                delivery.supply, delivery.count = need.supply, count
                need.supply.coming += count
                on_order.put(m, delivery)

    def lead_time(m: Job, delivery: Delivery) -> float:
        return sample(m, delivery.supply.lead_time, delivery.supply.deliveries)

    @top.timed(takes=on_order, delay=lead_time, gives=consumable)
    def deliver(m: Job, delivery: Delivery) -> None:
        delivery.supply.coming -= delivery.count
        consumable.add(m, delivery.count, delivery.supply)
        Delivery.discard(m, delivery)

    return Orders(on_order, wanted, place)
