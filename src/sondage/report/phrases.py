"""Counts and shares in words."""

from __future__ import annotations

from sondage.units import format_number


def count(number: int, noun: str, plural: str = "") -> str:
    """
    >>> count(1, "core"), count(1200, "core"), count(2, "stratum", "strata")
    ('1 core', '1,200 cores', '2 strata')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def percent(share: float) -> str:
    return f"{format_number(100 * share, 2 if share < 0.985 else 3)}%"
