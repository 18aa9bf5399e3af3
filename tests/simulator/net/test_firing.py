"""The order of firing, worked by hand."""

from __future__ import annotations

import pytest

from simulator.net import FIFO, NEVER, Module, Net, Simulation, Tables, Token
from tests.simulator.net.small_nets import firings


class Job(Token):
    length: float
    stopped_at: float


def always(m):
    return True


def nothing(m, job):
    pass


def after(hours):
    return lambda m, job: hours


def simulate(top, start, horizon=NEVER, **options):
    return Simulation(Tables(Net(top, start=start, complete=always)), horizon, **options)


def test_a_race_goes_to_the_soonest_and_a_tie_to_the_first_declared():
    top = Module("race")
    ready, done = top.place("ready", Job), top.place("done", Job)
    for name, hours in [("never", NEVER), ("slow", 3), ("first", 2), ("second", 2)]:
        top.timed(takes=ready, delay=after(hours), to=done, name=name)(nothing)
    assert firings(simulate(top, lambda m: ready.put(m, Job.new(m)))) == [(2, "first")]


def test_immediates_fire_by_priority_then_as_declared_and_before_any_clock():
    top = Module("order")
    tickets, ready = top.counter("tickets"), top.place("ready", Job)
    top.timed(takes=ready, delay=after(0), name="clock")(nothing)

    def once(name, priority):
        done = top.counter(name)
        top.immediate(takes=tickets, unless=done, gives=done, priority=priority, name=name)(
            lambda m: (tickets.remove(m, 1), done.add(m, 1))
        )

    for name, priority in [("low", 0), ("high", 1), ("also_high", 1), ("too_low", -1)]:
        once(name, priority)
    simulation = simulate(top, lambda m: (ready.put(m, Job.new(m)), tickets.add(m, 3)))
    assert [name for _, name in firings(simulation)] == ["high", "also_high", "low", "clock"]


def test_what_is_due_at_the_horizon_does_not_fire():
    top = Module("edge")
    ready = top.place("ready", Job)
    top.timed(takes=ready, delay=after(1), to=ready, name="tick")(nothing)
    simulation = simulate(top, lambda m: ready.put(m, Job.new(m)), horizon=3)
    assert firings(simulation) == [(1, "tick"), (2, "tick")]


def interrupted_work():
    """Two jobs of 5 hours are stopped from hour 2 to hour 3; only one remembers."""
    top = Module("work")
    calm, storm, over = (top.place(name, Job) for name in ("calm", "storm", "over"))
    top.timed(takes=calm, delay=after(2), to=storm, name="break")(nothing)
    top.timed(takes=storm, delay=after(1), to=over, name="clear")(nothing)

    def note(m, job):
        m.results[0].value += m.now

    def bench(name, remembers):
        module = Module(name, parent=top)
        busy = module.place("busy", Job, order=FIFO)
        module.timed(
            takes=busy, delay=after(5), unless=storm, remembers=remembers, interrupted=note
        )(nothing)
        return busy

    keeps, forgets = bench("keeps", True), bench("forgets", False)

    def start(m):
        calm.put(m, Job.new(m))
        keeps.put(m, Job.new(m))
        forgets.put(m, Job.new(m))

    return simulate(top, start, results=["interrupted"])


@pytest.mark.parametrize("checked", [True, False])
def test_a_disabled_clock_starts_afresh_or_remembers(checked):
    simulation = interrupted_work()
    assert firings(simulation, checked)[2:] == [(6, "keeps.nothing"), (8, "forgets.nothing")]
    assert simulation.run_results(1, [0], checked=checked).tolist() == [[2 + 2]]


def test_a_module_knows_its_ports():
    keeps = interrupted_work().net.top.children[0]
    assert [place.name for place in keeps.ports] == ["storm"]


def test_weights_share_out_a_conflict():
    top = Module("choice")
    coins = top.counter("coins")
    for name, weight in [("none", 0), ("one", 1), ("three", 3)]:
        top.immediate(takes=coins, weight=lambda m, w=weight: w, name=name)(
            lambda m: coins.remove(m, 1)
        )
    simulation = simulate(top, lambda m: coins.add(m, 40_000))
    found = dict(zip(simulation.measures, simulation.run(1, [0])[0], strict=True))
    assert (found["none.firings"], found["coins.final"]) == (0, 0)
    assert found["one.firings"] == pytest.approx(10_000, abs=4 * (40_000 * 0.25 * 0.75) ** 0.5)
