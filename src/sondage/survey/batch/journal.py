"""What a run has done so far. Each parcel is committed on its own, so a kill loses only those under way."""

from __future__ import annotations

import json
import sqlite3
import zlib
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sondage.errors import InputError
from sondage.survey.batch.job import Result

_NAME = ".journal.sqlite"


class Journal:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    @property
    def run(self) -> dict[str, Any] | None:
        """What `start` was given; None until a parcel has been planned, since there is nothing to lose before."""
        query = "SELECT description FROM run WHERE EXISTS (SELECT 1 FROM results WHERE status = 'planned')"
        row = self._connection.execute(query).fetchone()
        return row and json.loads(row[0])

    def start(self, description: Mapping[str, Any]) -> None:
        """Forget any earlier run."""
        with self._connection as connection:
            connection.execute("DELETE FROM results")
            connection.execute("DELETE FROM run")
            connection.execute("INSERT INTO run VALUES (?)", (json.dumps(description),))

    def add(self, result: Result) -> None:
        content = zlib.compress(json.dumps({**vars(result), "files": {}}).encode())
        with self._connection as connection:
            connection.execute("REPLACE INTO results VALUES (?, ?, ?)", (result.parcel, result.status, content))

    def settled(self) -> set[str]:
        """The parcels that need not be tried again."""
        return {name for (name,) in self._connection.execute("SELECT parcel FROM results WHERE status != 'crashed'")}

    def result(self, parcel: str) -> Result:
        (content,) = self._connection.execute("SELECT content FROM results WHERE parcel = ?", (parcel,)).fetchone()
        return Result(**json.loads(zlib.decompress(content)))


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """The folder's journal, locked against other runs for as long as it is open."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with closing(sqlite3.connect(folder / _NAME, timeout=1)) as connection:
            connection.executescript(
                """
                PRAGMA locking_mode = EXCLUSIVE;
                BEGIN EXCLUSIVE;
                CREATE TABLE IF NOT EXISTS run (description TEXT);
                CREATE TABLE IF NOT EXISTS results (parcel TEXT PRIMARY KEY, status TEXT, content BLOB);
                COMMIT;
                """
            )
            yield Journal(connection)
    except (sqlite3.Error, zlib.error) as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
            mend = "Wait for it to end, or name another folder with --out."
            raise InputError("another run is at work in this folder", mend, folder) from None
        mend = "Check that there is room on the disk. If the file is damaged, delete it and run with --force."
        raise InputError(f"the run's journal cannot be kept ({error})", mend, folder / _NAME) from None
