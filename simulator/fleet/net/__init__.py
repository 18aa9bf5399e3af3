"""The fleet as a net: a module to a file, joined by the places of `ports`.

A fleet's size, parts, policies and times are marking and parameters, never structure, so every
fleet and every design runs on this one compiled net.
"""

from simulator.fleet.net import (
    birds,
    crews,
    failure,
    indenture,
    inspection,
    measures,
    operation,
    repair,
    restoration,
    start,
    supply,
    swaps,
)
from simulator.fleet.net.colours import Fleet
from simulator.fleet.net.ports import fleet
from simulator.net import Net

# The order of the modules breaks ties between their transitions, so it is not left to imports.
fleet.adopt(
    failure.module,
    operation.module,
    inspection.module,
    birds.module,
    restoration.module,
    swaps.module,
    repair.module,
    indenture.module,
    supply.module,
    crews.module,
    measures.module,
)
NET = Net(fleet, start=start.start, finish=measures.finish, complete=start.always, marking=Fleet)
