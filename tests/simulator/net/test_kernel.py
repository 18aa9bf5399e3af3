"""Compiled code is kept on disk, is never stale, and is not needed."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]
SCRIPT = """
import helper
from simulator.net import Module, Net, Simulation, Tables

def start(m):
    m.results[0].value = helper.answer()

net = Net(Module("top"), start=start, complete=lambda m: True)
simulation = Simulation(Tables(net), results=["answer"])
simulation.compile(lambda: print("compiled", end=" "))
print(simulation.run_results(1, [0])[0, 0])
"""


def test_the_cache_is_used_follows_edits_and_survives_damage(tmp_path):
    def run(constant, cache):
        (tmp_path / "helper.py").write_text(f"N = {constant}\ndef answer():\n    return 2 * N\n")
        variables = {"SPAREBIRD_CACHE": str(cache), "PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
        command = [sys.executable, "-B", "-c", SCRIPT]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    cache = tmp_path / "cache"
    assert run(1, cache) == "compiled 2.0"
    assert run(1, cache) == "2.0"
    (kept,) = cache.rglob("*.nbc")
    kept.write_bytes(kept.read_bytes()[:100])
    assert run(1, cache) == "compiled 2.0"
    assert run(4, cache) == "compiled 8.0"  # a constant of a callee in another file
    assert run(4, tmp_path / "helper.py" / "no folder") == "compiled 8.0"
