"""Files that version 0.1.0 read and wrote still open. Never write format-1/ again."""

import json
import shutil
from pathlib import Path

import pytest

import optim
import studies
from tests.studies.helpers import command


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "format-1")


def shared(now, then):
    """`now` without the keys that have been added since `then`."""
    if not (isinstance(now, dict) and isinstance(then, dict)):
        return now
    return {key: shared(value, then[key]) for key, value in now.items() if key in then}


@pytest.mark.parametrize("file", ["study/study.toml", "results/resolved.toml"])
def test_a_study_means_what_it_did_defaults_included(stored, file):
    then = json.loads((stored / "results" / "summary.json").read_text("utf-8"))["study"]
    assert shared(studies.load(stored / file).resolved(), then) == then


def test_results_read_as_they_were_written(stored):
    results = studies.Results.read(stored / "results")
    assert results.summary["recommended"] == "best"
    designs = results.tables["designs"].set_index("design")
    assert designs["cost"].to_dict() == {"best": 2600, "today": 6200, "robbing": 6000}
    held = results.tables["stock_lists"].query("design == 'today'")
    assert held[["part", "spares"]].to_numpy().tolist() == [["pump", 1], ["=fan", 2]]


def test_results_are_drawn_and_their_folder_is_still_ours(stored, capsys):
    folder = stored / "results"
    assert command(capsys, "report", folder)[0] == 0
    assert "Pumps and fans" in (folder / "report.html").read_text("utf-8")
    studies.Results.read(folder).save(folder)
    assert not (folder / "report.html").exists()


class Stored:
    """A simulation with a fixed key, as a fleet's changes with the simulator's source."""

    key, measures = "a stored model", ("seed", "quarter")

    def run(self, seed, replications):
        pytest.fail("the cache holds these replications")


def test_a_cache_serves_its_replications(stored):
    cache = optim.Cache(stored / "cache")
    evaluator = optim.Evaluator(lambda _: Stored(), seed=7, cache=cache, notice=pytest.fail)
    (sample,) = evaluator.sample([{}], 5)
    assert sample.values.tolist() == [[7, 0], [7, 0.25], [7, 0.5], [7, 0.75], [7, 1]]
