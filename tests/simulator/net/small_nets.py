"""Small nets that several tests share."""

from __future__ import annotations

from simulator.net import Law, Marking, Module, Net, Record, Stream, Token, sample
from simulator.net.streams import below


class Lane(Record):
    order: int
    servers: int
    gap: Law
    service: Law
    arrivals: Stream
    services: Stream
    picks: Stream


class Customer(Token):
    traced = ("lane.index",)
    lane: Lane


def queues():
    """A G/G/c queue in each lane."""
    top = Module("queues")
    coming = top.place("coming", Customer)
    waiting = top.place("waiting", Customer, by="lane", order=lambda m, lane: lane.order)
    served = top.place("served", Customer, by="lane")
    free = top.counter("free", by=Lane)

    def send(m, lane):
        customer = Customer.new(m)
        customer.lane = lane
        coming.put(m, customer)

    def gap(m, customer):
        return sample(m, customer.lane.gap, customer.lane.arrivals)

    @top.timed(takes=coming, delay=gap, to=waiting, gives=coming)
    def arrive(m, customer):
        send(m, customer.lane)

    @top.immediate(takes=[waiting, free], gives=served)
    def begin(m, lane):
        customer = waiting.pull(m, lane.picks, lane)
        free.remove(m, 1, lane)
        served.put(m, customer)

    def service(m, customer):
        return sample(m, customer.lane.service, customer.lane.services)

    @top.timed(takes=served, delay=service, gives=free)
    def leave(m, customer):
        free.add(m, 1, customer.lane)
        Customer.discard(m, customer)

    def start(m):
        for lane in Lane.all(m):
            free.add(m, lane.servers, lane)
            send(m, lane)

    return Net(top, start=start)


class Churn(Marking):
    population: int
    fast: Law
    slow: Law
    times: Stream
    victims: Stream


class Bead(Token):
    traced = ("wound",)
    due: float
    wound: int
    rank: float


def churn():
    """Beads are wound for mixed times, and each firing rewinds another. It writes how often the
    clock was wrong, the order was, or the keyed place's first was not its least."""
    top = Module("churn")
    ticking = top.place("ticking", Bead, key=lambda m, bead: bead.rank)

    def wind(m, bead):
        law = m.slow if below(m, 10, m.times) == 0 else m.fast
        bead.due = m.now + sample(m, law, m.times)
        bead.rank = below(m, 5, m.times)
        m.results[3].value += 1
        bead.wound = int(m.results[3].value)
        ticking.put(m, bead)

    @top.timed(takes=ticking, at=lambda m, bead: bead.due, gives=ticking)
    def ring(m, bead):
        m.results[0].value += m.now != bead.due
        for i in range(ticking.count(m)):
            other, first = ticking.at(m, i), ticking.first(m)
            m.results[1].value += (other.due, other.wound) < (bead.due, bead.wound)
            m.results[2].value += (other.rank, other.wound) < (first.rank, first.wound)
        wind(m, bead)
        victim = ticking.at(m, below(m, ticking.count(m), m.victims))
        ticking.take(m, victim)
        wind(m, victim)

    def start(m):
        for _ in range(m.population):
            wind(m, Bead.new(m))

    return Net(top, start=start, marking=Churn)


QUEUES, CHURN = queues(), churn()


def firings(simulation, checked=True):
    """(Time, transition) of one replication's firings."""
    return [(e.time, e.name) for e in simulation.trace(1, 0, checked=checked) if e.kind == "fire"]
