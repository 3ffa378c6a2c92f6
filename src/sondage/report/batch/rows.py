"""The rows of a table that may be too long for the memory."""

from __future__ import annotations

import json
import os
import tempfile
import weakref
from array import array
from collections.abc import Sequence
from typing import Any


class Rows(Sequence[dict[str, Any]]):
    """JSON data, kept in a temporary file for as long as this object lives.

    >>> rows = Rows()
    >>> rows.append({"parcel": "a"}), rows.append({"parcel": "b"})
    (None, None)
    >>> rows[-1], rows[:1], rows == [{"parcel": "a"}, {"parcel": "b"}]
    ({'parcel': 'b'}, [{'parcel': 'a'}], True)
    """

    def __init__(self) -> None:
        self._file, self._starts = tempfile.TemporaryFile(), array("q")  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def append(self, row: dict[str, Any]) -> None:
        self._starts.append(self._file.seek(0, os.SEEK_END))
        self._file.write(f"{json.dumps(row)}\n".encode())

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[one] for one in range(len(self))[index]]
        self._file.seek(self._starts[index])
        return json.loads(self._file.readline())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)
