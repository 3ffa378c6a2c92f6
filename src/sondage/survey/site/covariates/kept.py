"""The covariates as the plan folder keeps them for `estimate`: plain arrays, tied to `plan.json` by a digest."""

from __future__ import annotations

import hashlib
import io
import json
import zlib
from dataclasses import astuple
from functools import lru_cache
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import numpy as np

from sondage.errors import InputError
from sondage.files.limits import MAP_BYTES, UNPACKED_BYTES
from sondage.files.text import existing_file
from sondage.frames.covariates import Covariates, Grid

KEPT_FILE = "covariates.npz"


def digest_of(covariates: Covariates) -> str:
    parts = _heading(covariates), covariates.values.astype("<f8").tobytes(), covariates.gaps.tobytes()
    return hashlib.sha256(b"".join(parts)).hexdigest()


def kept_bytes(covariates: Covariates) -> bytes:
    stream, heading = io.BytesIO(), np.frombuffer(_heading(covariates), np.uint8)
    np.savez_compressed(stream, heading=heading, values=covariates.values.T, gaps=covariates.gaps.T)
    return stream.getvalue()


def read_kept(path: Path, digest: str) -> Covariates:
    return _read(existing_file(path, MAP_BYTES).read_bytes(), digest)


@lru_cache(maxsize=1)
def _read(content: bytes, digest: str) -> Covariates:
    try:
        UNPACKED_BYTES.check(sum(member.file_size for member in ZipFile(io.BytesIO(content)).infolist()))
        with np.load(io.BytesIO(content), allow_pickle=False) as arrays:
            grid, names, classes = json.loads(arrays["heading"].tobytes())
            labels = {name: tuple(own) for name, own in classes.items()}
            covariates = Covariates(Grid(*grid), tuple(names), arrays["values"].T, arrays["gaps"].T, labels)
    except (BadZipFile, zlib.error, ValueError, KeyError, TypeError, AttributeError, EOFError, MemoryError):
        raise InputError("the plan's covariates are damaged") from None
    if digest_of(covariates) != digest:
        raise InputError("these are not the covariates of the plan beside them")
    return covariates


def _heading(covariates: Covariates) -> bytes:
    return json.dumps([astuple(covariates.grid), covariates.names, dict(covariates.classes)]).encode()
