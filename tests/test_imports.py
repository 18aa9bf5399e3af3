"""The simulator and the optimiser stand alone; only studies knows both."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = {"simulator", "optim", "studies"}


def imported_by(package):
    """The top-level modules that `package` imports anywhere, inside functions too."""
    found = set()
    for file in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                found |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                found.add(node.module.partition(".")[0])
    return found


@pytest.mark.parametrize(
    ("package", "knows"),
    [("simulator", set()), ("optim", set()), ("studies", {"simulator", "optim"})],
)
def test_a_package_imports_only_what_it_may_know(package, knows):
    assert imported_by(package) & PACKAGES - {package} == knows


def test_help_loads_nothing_heavy():
    code = "import sys, studies.cli; studies.cli.application(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT
    ).stdout.split()
    heavy = {"numpy", "pandas", "numba", "scipy", "matplotlib", "plotly", "pydantic"}
    assert "studies.cli.run" in loaded
    assert not heavy & set(loaded)
