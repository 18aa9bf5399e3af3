import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest

from optim import Cache, Evaluator
from optim.evaluation import cache as module
from tests.optim.boxes import Box


def run(cache, designs=range(4), replications=500):
    """Checks the numbers, and returns how many were simulated and the notices."""
    box, notices = Box(lambda design: {"y": design["x"]}, {"y": 1}), []
    evaluator = Evaluator(box, cache=cache, notice=notices.append)
    for sample in evaluator.sample([{"x": x} for x in designs], replications):
        assert np.array_equal(sample.values, box(sample.design).run(1, range(replications)))
    return evaluator.simulated, notices


def one_wrong_bit(data):
    value = Box(lambda design: {"y": 2}, {"y": 1})({"x": 2}).run(1, [100]).tobytes()
    at = data.index(value)
    return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]


@pytest.mark.parametrize(
    "damage", [lambda data: b"not a database" * 99, lambda data: data[:9000], one_wrong_bit]
)
def test_a_damaged_cache_is_set_aside(tmp_path, damage):
    cache = Cache(tmp_path)
    run(cache)
    cache.path.write_bytes(damaged := damage(cache.path.read_bytes()))
    _, (notice,) = run(cache)
    assert "damaged" in notice
    assert cache.path.with_suffix(".damaged").read_bytes() == damaged
    run(cache)
    assert run(cache) == (0, [])


def test_a_full_disk_is_reported_once_and_harms_nothing(tmp_path, monkeypatch):
    cache = Cache(tmp_path)
    run(cache)
    with monkeypatch.context() as patch:
        # SQLite gives the same error at its page limit as on a full disk.
        patch.setattr(module, "_SCHEMA", "PRAGMA max_page_count = 1;")
        simulated, (notice,) = run(cache, range(40))
    assert simulated == 36 * 500
    assert "disk is full" in notice
    assert run(cache) == (0, [])


def test_a_folder_that_cannot_be_made_is_reported(tmp_path):
    (tmp_path / "file").touch()
    _, (notice,) = run(Cache(tmp_path / "file" / "cache"))
    assert "Cannot use the cache" in notice


def test_a_cache_kept_locked_is_done_without(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "_WAIT_SECONDS", 0.001)
    run(cache := Cache(tmp_path))
    with closing(sqlite3.connect(cache.path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        simulated, (notice,) = run(cache)
    assert (simulated, "locked" in notice) == (2000, True)
    assert run(cache) == (0, [])


def test_runs_at_the_same_time_share_a_cache(tmp_path):
    def runs(first):
        return [run(Cache(tmp_path), range(n, n + 5), 50 + first)[1] for n in range(6)]

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(runs, range(3))) == [[[]] * 6] * 3
    assert run(Cache(tmp_path), range(10), 52) == (0, [])


def test_the_oldest_go_when_it_is_full_and_all_when_it_is_cleared(tmp_path):
    cache = Cache(tmp_path, max_bytes=400_000)
    for first in range(0, 300, 20):
        run(cache, range(first, first + 20))
    assert 200_000 < cache.bytes < 440_000
    assert (run(cache, [299])[0], run(cache, [0])[0]) == (0, 500)
    cache.clear()
    assert cache.bytes < 20_000
    assert run(cache, [299])[0] == 500
