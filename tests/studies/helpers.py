"""A small study to vary, and the command line in this process."""

import pytest

import studies
from studies.cli import main

FLEET = """\
[fleet]
days = 40

[fleet.parts.pump]
life = "exponential(150)"
base_repair = 100
price = 1000

[fleet.parts."5-12.A"]
life = "exponential(300)"
base_repair = 150
price = 3000

[fleet.costs]
ground_abort = 200

[fleet.bases.main]
platforms = 6
spares = 1

[fleet.bases.main.missions.daily]
per_day = 5
hours = 10
"""
SEARCH = """
[variables]
"bases.main.spares.*" = { min = 0, max = 6 }

[search]
minimise = ["cost"]
"""


def write(folder, more="", top="replications = 20", fleet=FLEET):
    """Write a study of `FLEET`, with `top` before it and `more` after it."""
    path = folder / "small.toml"
    path.write_text(f"{top}\n{fleet}\n{more}", "utf-8")
    return path


def load(folder, more="", top="replications = 20", fleet=FLEET, **options):
    return studies.load(write(folder, more, top, fleet), **options)


def problems(folder, more="", top="", fleet=FLEET, **options):
    """The lines of the error that loading gives."""
    with pytest.raises(studies.InputError) as caught:
        load(folder, more, top, fleet, **options)
    return [str(problem) for problem in caught.value.problems]


def command(capsys, *arguments):
    """(Exit status, standard output, standard error) of `sparebird`."""
    with pytest.raises(SystemExit) as caught:
        main([str(argument) for argument in arguments])
    return caught.value.code, *capsys.readouterr()
