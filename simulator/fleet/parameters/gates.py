"""The tables of failure logic."""

from __future__ import annotations

from simulator.fleet.description.fleet import Fleet
from simulator.fleet.description.logic import Failure, Logic
from simulator.fleet.net.kinds import Gate, Input, Kind
from simulator.fleet.parameters.kinds import Kinds
from simulator.net import Tables
from simulator.net.tables import runs


def add_gates(tables: Tables, fleet: Fleet, kinds: Kinds) -> dict[tuple[str, ...], int]:
    """Add every gate that the fleet uses. Returns the gate of each minimum equipment list."""
    logic = Logic(fleet.parts, kinds.inner, fleet.events)
    ways = [logic.read(text) for text in fleet.ways_down.values()]
    down = logic.add_gate(1, ways) if ways else -1
    lists = (mission.needs for base in fleet.bases.values() for mission in base.missions.values())
    needs = {names: logic.any_of(names) if names else -1 for names in dict.fromkeys(lists)}
    stress = {name: logic.read(text) for name, text in kinds.stressed.items()}
    if stress:
        tables.set(Kind, stress_gate=[stress.get(name, -1) for name in fleet.parts])
    tables.set(down_gate=down, gates=(0, len(logic.gates)))
    if logic.gates:
        inputs = [given for gate in logic.gates for given in gate.inputs]
        failures = [given if isinstance(given, Failure) else None for given in inputs]
        tables.add(
            Input,
            len(inputs),
            kind=[kinds.rows[f.part] if f else -1 for f in failures],
            mode=[kinds.mode_rows[f.part, f.mode] if f and f.mode else -1 for f in failures],
            by_unit=[bool(f and f.by_unit) for f in failures],
            gate=[given if isinstance(given, int) else -1 for given in inputs],
        )
        tables.add(
            Gate,
            len(logic.gates),
            threshold=[gate.threshold for gate in logic.gates],
            inputs=runs(len(gate.inputs) for gate in logic.gates),
        )
    return needs
