"""A run over all parcels: started, or taken up where it was left."""

from __future__ import annotations

import hashlib
import json
import secrets
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import shapely

from sondage.errors import InputError
from sondage.files.cells import label
from sondage.files.yaml import yaml_files
from sondage.inference.data import to_json
from sondage.progress import task
from sondage.resources import shipped
from sondage.survey.batch.attachments import Attachments
from sondage.survey.batch.job import Job, Result, own_version
from sondage.survey.batch.journal import Journal
from sondage.survey.batch.parcels import Parcel, Register

#: Plans parcels, and gives their results in any order.
Workers = Callable[[Job, Sequence[Parcel]], Generator[Result]]


def describe(register: Register, reports: bool) -> dict[str, Any]:
    """A seed, and a digest of each thing that the results depend on, under the words for it."""
    case, raw = register.template.case, register.features.raw
    facts = to_json(dict(case.answers.facts), case.answers.written)
    sources = {fact: vars(source) for fact, source in register.template.sources.items()}
    folders = (shipped("rules"), shipped("knowledge"))
    own = [pack.digest for pack in case.rule_base.packs]
    attributes = {name: list(map(label, values)) for name, values in raw.attributes.items()}
    attached = Attachments.of(case).files.values()
    return {
        "seed": case.stated("seed").get("seed", secrets.randbelow(10**9)),
        "inputs": {
            "the case": _digest(facts, sources),
            "the map": _digest(*shapely.to_wkb(raw.geometries), attributes, raw.crs, register.features.rows.tolist()),
            "the data": _digest(*(content for files in attached for content in files.values())),
            "the rules or knowledge": _digest(
                *(file.read_bytes() for each in folders for file in yaml_files(each)), own
            ),
            "--each": register.key,
            "--reports": reports,
            "the version of Sondage": own_version(),
        },
    }


def check_unchanged(earlier: dict[str, Any], now: dict[str, Any], folder: Path) -> None:
    """Parcels planned from different inputs must not end up in one table."""
    if changed := [name for name, value in now["inputs"].items() if earlier["inputs"].get(name) != value]:
        raise InputError(
            f"the folder holds another run, which differs in {' and in '.join(changed)}",
            "Name another folder with --out, or start afresh with --force.",
            folder,
        )


def plan_remaining(
    job: Job, parcels: Sequence[Parcel], journal: Journal, workers: Workers, deliver: Callable[[Result], None]
) -> int:
    """Plan the parcels that the journal lacks, and give their number. A result counts once it has been delivered."""
    settled = journal.settled()
    remaining = [parcel for parcel in parcels if parcel.name not in settled]
    if remaining:
        with task("Planning the parcels", len(remaining)) as advance, closing(workers(job, remaining)) as results:
            for result in results:
                deliver(result)
                journal.add(result)
                advance(1)
    return len(remaining)


def _digest(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        content = part if isinstance(part, bytes) else json.dumps(part, sort_keys=True).encode()
        digest.update(len(content).to_bytes(8) + content)
    return digest.hexdigest()
