"""A net that is wrong, or cannot go on, is refused by name."""

import pytest

from simulator import NetError
from tests.simulator.abridged.helpers import faults, measures, move, net


def test_a_deadlock_names_the_place_unless_the_net_may_stop():
    keys = net({"p": 1}, {"t": move("p", "trap", 2), "u": move("trap", "p", enablers="p")})
    assert measures(keys)["trap"] == pytest.approx(0.98)
    with pytest.raises(NetError, match=r"deadlocks at time 2,.*'trap' \(1\).*may_stop"):
        measures(keys | {"may_stop": False})


def test_a_loop_in_zero_time_names_its_transitions():
    steps = {"wait": move("p", "q", 3), "ping": move("q", "r"), "pong": move("r", "q")}
    with pytest.raises(NetError, match=r"loops without end at time 3, firing 'p.ng', 'p.ng';"):
        measures(net({"p": 1}, steps))


def test_growth_in_zero_time_names_the_place():
    joints = {"breed": {"from": "p", "to": ["p", "heap"]}}
    with pytest.raises(NetError, match=r"grows past its limit of tokens by time 0,.* in 'heap'"):
        measures(net({"p": 1}, {"t": move("heap", None, 1)}, joints=joints, most_tokens=100))


@pytest.mark.parametrize(
    ("step", "key", "words"),
    [
        ({"inhibitors": "queu"}, "inhibitors", "did you mean 'queue'"),
        ({"delay": {"red": 1}}, "delay", "no colour named 'red'"),
        ({"becomes": {"token": "red"}}, "becomes", "no colour named 'red'"),
        ({"delay": "__import__('os')"}, "delay", "cannot read"),
        ({"delay": 2, "priority": 1}, "priority", "no delay"),
        ({"from": None, "ageing": True}, "ageing", "there is no `from`"),
        ({"min_age": 0.6, "max_age": 0.5}, "min_age", "above max_age"),
        ({"becomes_one_of": {"token": 0}}, "becomes_one_of", "above 0"),
        ({"order": "sjf"}, "order", "'fifo'"),
    ],
)
def test_a_faulty_transition(step, key, words):
    ((where, message),) = faults(net({"queue": 1}, {"t": move("queue", "done") | step}))
    assert where == f"transitions.t.{key}"
    assert words in message


@pytest.mark.parametrize(
    ("keys", "where", "words"),
    [
        ({"warm_up": 100}, "warm_up", "nothing would be measured"),
        ({"joints": {"j": {"from": ["p", "q"], "to": ["p", "q"]}}}, "joints.j.from", "chain"),
        ({"joints": {"j": {"from": ["p", "p"], "to": "q"}}}, "joints.j.from", "different"),
        ({"joints": {"t": {"from": "p", "to": ["q", "q"]}}}, "joints.t", "has this name"),
        ({"sensors": {"s": {"place": "p", "lasting": 1}}}, "sensors.s.threshold", "add one"),
        ({"sensors": {"s": {"place": "p"}, "s.variance": {"place": "q"}}}, "sensors", "rename"),
        ({"places": {"p": {"fused": "q", "tokens": 1}, "q": {}}}, "places.p.tokens", "'q'"),
        ({"places": {"p": {"fused": "p"}, "q": {}}}, "places.p.fused", "not itself fused"),
    ],
)
def test_a_faulty_net(keys, where, words):
    ((found, message),) = faults(net({"p": 1}, {"t": move("p", "q")}, **keys))
    assert found == where
    assert words in message


def test_a_place_has_one_ageing_transition():
    steps = {name: move("p", "q", 1, ageing=True) for name in "tu"}
    assert faults(net({}, steps))[0][0] == "transitions.u.ageing"
