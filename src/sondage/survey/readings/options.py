"""What the user has said about a table, to settle what it leaves in doubt."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sondage.errors import Choice

#: The facts under `results` and `prior.data` that say how a table is read.
SETTINGS = (
    "sheet",
    "sample_file",
    "id",
    "layer",
    "where",
    "columns",
    "marks",
    "kinds",
    "unit",
    "negative",
    "limit",
    "captions",
)


@dataclass(frozen=True)
class Options:
    """`known` are the ids of a plan. `duplicates` says of each kind whether it is `joined` to its sample as a further
    determination, or counts on its `own`; else it is kept apart.

    A `repeat` is a sample that stands twice without a reason; with `own`, the user vouches for each row.
    Where nothing states a detection limit, the lowest result stands for it if `lowest_serves`. The user's `unit`
    is for the results that state none; if all state one, it takes the place of that where `unit_overrules`.
    """

    group: str
    sheet: str | None = None
    sample_file: Path | None = None
    id: str | None = None
    layer: str | None = None
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    marks: Mapping[str, str] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    unit: str | None = None
    negative: str | None = None
    limit: float | None = None
    captions: str | None = None
    names: Mapping[str, str] = field(default_factory=dict)  #: for a substance, what the table calls it
    known: Sequence[str] = ()
    duplicates: Mapping[str, str] = field(default_factory=dict)
    lowest_serves: bool = False
    unit_overrules: bool = True
    screens_dates: bool = False  #: the reader settles which sample of a place that was sampled again counts

    @classmethod
    def of(cls, facts: Mapping[str, Any], group: str, **more: Any) -> Options:
        given = {name: facts[f"{group}.{name}"] for name in SETTINGS if f"{group}.{name}" in facts}
        return cls(group, **(given | more))

    def choice(self, name: str, *values: str, key: str = "") -> Choice:
        return Choice(f"{self.group}.{name}", values, key)

    def setting(self, name: str, value: str) -> str:
        """How it is given on the command line.

        >>> Options("results").setting("marks.M", "measured"), Options("prior.data").setting("unit", "mg/kg ds")
        ('--set results.marks.M=measured', '--set "prior.data.unit=mg/kg ds"')
        """
        text = f"{self.group}.{name}={value}"
        return f"--set {text}" if re.fullmatch(r"[\w./=-]+", text) else f'--set "{text}"'
