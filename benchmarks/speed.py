"""CPU time a mission on one core, beside the same fleet on SimPy and on Cimba."""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from fleets import case_study, fastest, mean, peers_fleet, timer

PEERS = Path(__file__).parent / "peers"
LAPS = 6


def peer(script: str, seen: list[float], *arguments: str) -> Callable[[], float]:
    """A timer for a peer. It notes the MCR that the peer finds, to show the models agree."""

    def seconds() -> float:
        command = [sys.executable, str(PEERS / script), f"--laps={LAPS}", *arguments]
        found = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        seen[:] = [found["mcr"]]
        return float(found["cpu_seconds_per_replication"])

    return seconds


def main() -> None:
    fleet, study = peers_fleet(), case_study()
    cimba, simpy = f"Cimba {version('cimba')}", f"SimPy {version('simpy')}"
    mcr = {"Sparebird": [mean(fleet, "mcr", 50)], cimba: [], f"{cimba}, batched": [], simpy: []}
    timers = {  # every lap takes about a quarter of a second
        "Sparebird": timer(fleet, 60, LAPS),
        cimba: peer("fleet_cimba.py", mcr[cimba], "--replications=15"),
        f"{cimba}, batched": peer(
            "fleet_cimba.py", mcr[f"{cimba}, batched"], "--replications=60", "--batched"
        ),
        simpy: peer("fleet_simpy.py", mcr[simpy], "--replications=1"),
        "case study": timer(study, 320, LAPS),
    }
    seconds = fastest(timers)
    in_study = seconds.pop("case study") / mean(study, "missions", 1)
    missions = mean(fleet, "missions", 1)
    print(f"{'Fifty platforms on':24}{'ns a mission':>14}{'times ours':>12}{'MCR %':>8}")
    for name, taken in seconds.items():
        ratio = taken / seconds["Sparebird"]
        print(f"{name:24}{taken / missions * 1e9:14.0f}{ratio:12.2f}{100 * mcr[name][0]:8.1f}")
    share = in_study / (seconds[cimba] / missions)
    print(f"The GA case study: {in_study * 1e9:.0f} ns a mission, {share:.2f} of Cimba's above")


if __name__ == "__main__":
    main()
