"""Nets that were compiled in different processes can be loaded into one."""

import os
import subprocess
import sys
from pathlib import Path

SCRIPT = """
import sys
from simulator.net import Module, Net, Simulation, Tables

def answer(number):
    def start(m):
        m.results[0].value = number
    net = Net(Module("top"), start=start, complete=lambda m: True)
    return int(Simulation(Tables(net), results=["answer"]).run_results(1, [0])[0, 0])

print(*(answer(int(number)) for number in sys.argv[1:]))
"""


def test_each_runs_its_own_code(tmp_path):
    def answers(*numbers):
        variables = {"SPAREBIRD_CACHE": str(tmp_path), "PYTHONPATH": str(Path(__file__).parents[3])}
        command = [sys.executable, "-B", "-c", SCRIPT, *numbers]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    assert answers("1") == ["1"]
    assert answers("2", "1") == ["2", "1"]
