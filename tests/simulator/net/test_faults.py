"""Nets that are wrong stop with a message that names the place or the transition."""

from __future__ import annotations

import pytest

from simulator import NetError
from simulator.net import FIFO, Marking, Module, Net, Simulation, Tables, Token


class Dial(Marking):
    delay: float
    breeds: int
    lives: int
    open: bool


class Job(Token):
    lives: int


def looping():
    top = Module("loop")
    here, stuck = top.place("here", Job), top.place("stuck", Job)

    @top.timed(takes=here, delay=lambda m, job: m.delay, gives=[here, stuck])
    def spin(m, job):
        job.lives += 1
        for _ in range(m.breeds):
            stuck.put(m, Job.new(m))
        if job.lives == m.lives:
            stuck.put(m, job)
        else:
            here.put(m, job)

    return Net(top, start=lambda m: here.put(m, Job.new(m)), marking=Dial)


LOOP = looping()


@pytest.mark.parametrize("checked", [True, False])
@pytest.mark.parametrize(
    ("dial", "message"),
    [
        ({"delay": 0}, r"replication 4, the net loops without end at time 0, firing 'spin'"),
        ({"delay": 1e-9}, r"limit of steps, firing 'spin'"),
        ({"delay": -1}, r"transition 'spin' was given a delay that is negative"),
        ({"delay": float("nan")}, r"transition 'spin' was given a delay"),
        ({"delay": 2, "lives": 3}, r"deadlocks at time 6, .* left in 'stuck' \(1\)"),
        ({"delay": 1, "breeds": 10_000}, r"outgrows its memory .* tokens in 'stuck'"),
    ],
)
def test_a_run_that_cannot_go_on(dial, message, checked, monkeypatch):
    monkeypatch.setattr("simulator.net.checked._MOST_ROOM", 0)  # or it would take some seconds
    limit = {"most_steps": 5000} if dial["delay"] == 1e-9 else {}
    with pytest.raises(NetError, match=message):
        Simulation(Tables(LOOP, **dial), 1e6, **limit).run(1, [4], checked=checked)


def with_action(misdeed):
    top = Module("audit")
    here, there = top.place("here", Job, order=FIFO), top.place("there", Job, order=FIFO)
    elsewhere = top.place("elsewhere", Job)
    action = misdeed(here, there, elsewhere)
    top.timed(takes=here, delay=lambda m, job: 1, gives=there, name="move")(action)
    net = Net(top, start=lambda m: here.put(m, Job.new(m)), complete=lambda m: True)
    return Simulation(Tables(net))


@pytest.mark.parametrize(
    ("misdeed", "message"),
    [
        (lambda a, b, c: lambda m, j: c.put(m, j), "gives to 'elsewhere' with no output arc"),
        (lambda a, b, c: lambda m, j: c.count(m), "looks at 'elsewhere' with no arc"),
        (lambda a, b, c: lambda m, j: b.take(m, j), "takes from 'there' with no input arc"),
        (lambda a, b, c: lambda m, j: a.take(m, j), "takes from 'here' a token that is not there"),
        (lambda a, b, c: lambda m, j: [b.put(m, j), b.put(m, j)], "puts .* still in 'there'"),
        (lambda a, b, c: lambda m, j: a.first(m), "asks for a token that 'here', with 0"),
        (lambda a, b, c: lambda m, j: [b.put(m, j), Job.discard(m, j)], "discards a token"),
    ],
)
def test_the_checked_mode_holds_a_firing_to_its_arcs(misdeed, message):
    with pytest.raises(NetError, match=f"transition 'move' {message}"):
        with_action(misdeed).run(1, [0], checked=True)


def test_the_checked_mode_checks_bounds():
    simulation = with_action(lambda a, b, c: lambda m, job: m.results[-1])
    with pytest.raises(NetError, match="row -1 was asked of 0 rows"):
        simulation.run(1, [0], checked=True)


def test_the_checked_mode_finds_a_guard_that_nothing_wakes():
    top = Module("hidden")
    here, coins = top.place("here", Job), top.counter("coins")

    @top.timed(takes=here, delay=lambda m, job: 1)
    def unlock(m, job):
        m.open = True

    @top.immediate(takes=coins, guard=lambda m: m.open)
    def spend(m):
        coins.remove(m, 1)

    def start(m):
        here.put(m, Job.new(m))
        coins.add(m, 1)

    net = Net(top, start=start, complete=lambda m: True, marking=Dial)
    with pytest.raises(NetError, match="at time 1 the guard of 'spend' has changed"):
        Simulation(Tables(net)).run(1, [0], checked=True)


def test_a_function_that_uses_what_cannot_be_compiled_is_named():
    lookup = {"a": 1}
    with pytest.raises(NetError, match="uses lookup, which is not a number"):
        with_action(lambda a, b, c: lambda m, job: lookup["a"]).run(1, [0], checked=True)


def test_a_misspelt_field_is_named_by_the_compiler():
    with pytest.raises(NetError, match=r"(?s)cannot be compiled.*'livs'"):
        with_action(lambda a, b, c: lambda m, job: job.livs).run(1, [0])


def test_declarations_and_tables_are_checked():
    top, other = Module("top"), Module("other")
    top.immediate(takes=other.counter("coins"), name="spend")(lambda m: None)
    with pytest.raises(NetError, match="'spend' uses place 'coins', whose module is not part"):
        Net(top, start=lambda m: None)
    with pytest.raises(NetError, match="Dial has no field 'dealy'"):
        Tables(LOOP, dealy=1)
    with pytest.raises(NetError, match="only by the functions of a running net"):
        LOOP.places[0].count(None)
