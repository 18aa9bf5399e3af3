"""Replications kept on disk: one SQLite file, a block of consecutive replications a row.

The cache only ever saves time. Whatever goes wrong with it becomes a notice, and the run goes on.
"""

from __future__ import annotations

import hashlib
import os
import sqlite3
import time
import zlib
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

import numpy as np

from optim.samples import Values

# The format's version is in the name, so that two versions can share a folder.
_FILE = "replications-1.sqlite"
_SCHEMA = """
CREATE TABLE IF NOT EXISTS blocks (
    id INTEGER PRIMARY KEY, model BLOB, first INTEGER, count INTEGER, checksum INTEGER, data BLOB);
CREATE INDEX IF NOT EXISTS by_model ON blocks (model, first, count);
"""
_SAVE_SECONDS = 1.0
_SAVE_BYTES = 32_000_000
# Python cannot be interrupted while SQLite waits for a lock, so it waits often and briefly.
_WAIT_SECONDS = 0.25
_PATIENCE = 40


class Cache:
    """A folder of replications that several runs may share. Past `max_bytes` the oldest go."""

    def __init__(self, folder: str | os.PathLike[str], max_bytes: int = 1_000_000_000) -> None:
        self.path = Path(folder) / _FILE
        self.max_bytes = max_bytes

    @property
    def bytes(self) -> int:
        """Its size on disk."""
        return self.path.stat().st_size if self.path.is_file() else 0

    def clear(self) -> None:
        """Forget every replication, and free the space. Raises OSError if that cannot be done."""
        self.path.with_suffix(".damaged").unlink(missing_ok=True)
        if not self.path.exists():
            return
        try:
            # Emptying the file, unlike removing it, is safe while another run has it open.
            with closing(sqlite3.connect(self.path, isolation_level=None)) as database:
                database.executescript("DELETE FROM blocks; VACUUM;")
        except sqlite3.Error:
            self.path.unlink()


class Store:
    """An open cache, for one thread. Writes are gathered, and saved about once a second."""

    def __init__(self, cache: Cache, seed: int, notice: Callable[[str], None]) -> None:
        self._cache, self._seed, self._notice = cache, seed, notice
        self._database: sqlite3.Connection | None = None
        self._reading = self._writing = True
        self._renewals = 0
        self._unsaved: list[tuple[bytes, int, int, int, bytes]] = []
        self._unsaved_bytes = 0
        self._saved_at = time.monotonic()

    def get(self, key: str, replications: range, width: int) -> list[tuple[int, Values]]:
        """The stored blocks that reach into `replications`, as (first, values), in order."""
        model = self._model(key)
        blocks: list[tuple[int, Values]] = []

        def read(database: sqlite3.Connection) -> None:
            rows = database.execute(
                "SELECT first, count, checksum, data FROM blocks "
                "WHERE model = ? AND first <= ? AND first + (count - 1) >= ? ORDER BY first",
                (model, replications[-1], replications[0]),
            ).fetchall()
            for first, count, checksum, data in rows:
                sound = isinstance(data, bytes) and len(data) == 8 * count * width
                if not sound or checksum != _checksum(model, first, data):
                    raise sqlite3.DatabaseError("a block fails its checksum")
            blocks.extend((r[0], np.frombuffer(r[3], "<f8").reshape(r[1], width)) for r in rows)

        if self._reading and not self._attempt(read, _PATIENCE):
            self._give_up("another program keeps it locked")
        return blocks

    def put(self, key: str, first: int, values: Values) -> None:
        """Keep a block of replications, numbered from `first`."""
        if not self._writing:
            return
        model, data = self._model(key), values.astype("<f8", copy=False).tobytes()
        self._unsaved.append((model, first, len(values), _checksum(model, first, data), data))
        self._unsaved_bytes += len(data)
        if self._unsaved_bytes > _SAVE_BYTES:
            self.save(_PATIENCE)
        elif time.monotonic() - self._saved_at > _SAVE_SECONDS:
            self._attempt(self._write, 1)
            self._saved_at = time.monotonic()

    def save(self, tries: int = _PATIENCE) -> None:
        """Write all that has been put."""
        if self._unsaved and not self._attempt(self._write, tries):
            self._give_up("another program keeps it locked")

    def close(self) -> None:
        """Let go of the file. It is opened again when next needed."""
        if self._database is not None:
            self._database.close()
            self._database = None

    def _model(self, key: str) -> bytes:
        return hashlib.blake2b(f"{self._seed} {key}".encode(), digest_size=20).digest()

    def _write(self, database: sqlite3.Connection) -> None:
        with database:
            database.execute("BEGIN IMMEDIATE")
            self._make_room(database, self._unsaved_bytes)
            database.executemany("INSERT INTO blocks VALUES (NULL, ?, ?, ?, ?, ?)", self._unsaved)
            self._make_room(database, 0)
        self._unsaved, self._unsaved_bytes = [], 0

    def _make_room(self, database: sqlite3.Connection, coming: int) -> None:
        while True:
            pages, free, page_size = (
                database.execute(f"PRAGMA {name}").fetchone()[0]
                for name in ("page_count", "freelist_count", "page_size")
            )
            if (pages - free) * page_size + coming <= self._cache.max_bytes:
                return
            oldest = "DELETE FROM blocks WHERE id IN (SELECT id FROM blocks ORDER BY id LIMIT 16)"
            if not database.execute(oldest).rowcount:
                return

    def _attempt(self, action: Callable[[sqlite3.Connection], None], tries: int) -> bool:
        """False if the file stayed locked. Any other trouble is dealt with here."""
        while tries and self._reading:
            try:
                action(self._database or self._open())
                return True
            except OSError as error:
                self._give_up(error.strerror or str(error))
            except sqlite3.Error as error:
                name = getattr(error, "sqlite_errorname", "SQLITE_CORRUPT")
                if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
                    tries -= 1
                elif name == "SQLITE_READONLY_DBMOVED":
                    tries -= 1
                    self.close()
                elif name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")):
                    self._set_aside(str(error))
                else:
                    self._give_up(str(error), keep_reading=action == self._write)
                    return True
        return not self._reading

    def _open(self) -> sqlite3.Connection:
        self._cache.path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(self._cache.path, timeout=_WAIT_SECONDS, isolation_level=None)
        try:
            database.executescript(f"PRAGMA synchronous = NORMAL; {_SCHEMA}")
        except BaseException:
            database.close()
            raise
        self._database = database
        return database

    def _set_aside(self, cause: str) -> None:
        self.close()
        self._renewals += 1
        if self._renewals > 2:
            self._give_up(cause)
            return
        path, aside = self._cache.path, self._cache.path.with_suffix(".damaged")
        try:
            with suppress(FileNotFoundError):
                os.replace(path, aside)
            path.with_name(f"{path.name}-journal").unlink(missing_ok=True)
        except OSError as error:
            self._give_up(f"{cause}, and it cannot be moved: {error.strerror}")
        else:
            self._notice(
                f"The cache was damaged ({cause}). It has been set aside as {aside}, "
                "which you may delete, and a new one begun."
            )

    def _give_up(self, cause: str, keep_reading: bool = False) -> None:
        self._reading, self._writing = keep_reading, False
        self._unsaved, self._unsaved_bytes = [], 0
        self._notice(
            f"Cannot {'write to' if keep_reading else 'use'} the cache {self._cache.path} "
            f"({cause}). The results are unaffected, but new replications are not being kept."
        )


def _checksum(model: bytes, first: int, data: bytes) -> int:
    return zlib.crc32(data, zlib.crc32(model + str(first).encode()))
