"""Phrases that all reports share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sondage.units import count, format_number

#: Where the variation of a subarea is known from, by the method of its analysis.
METHODS = {
    "kriging": "its samples, which also give a map",
    "variogram": "its samples",
    "autocorrelation": "the likeness of neighbouring samples",
    "tabulated": "comparable waters",
    "none": "not known",
}


def percent(share: float) -> str:
    return f"{format_number(100 * share, 2 if share < 0.985 else 3)}%"


def items(firing: Mapping[str, Any]) -> str:
    """Those for which a rule fired.

    >>> items({"for": "stratum", "count": 2, "items": ["clay", "sand"]})
    'strata clay, sand'
    """
    kind, number = firing["for"], firing["count"]
    plural = "strata" if kind == "stratum" else f"{kind}s"
    if number > len(firing["items"]):
        return count(number, kind, plural)
    return f"{plural if number > 1 else kind} {', '.join(firing['items'])}"


def packs(rows: Iterable[Mapping[str, str]]) -> list[str]:
    """A sentence for each pack of rules."""
    return [f"Pack {row['name']}, version {row['version']}: {row['source'].rstrip('.')}." for row in rows]
