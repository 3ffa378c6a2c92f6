"""The value of a fact for a client: a choice by what it means, and money with its currency."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sondage.inference.data import in_words, is_number, named
from sondage.inference.specs import Spec

_MOST_LISTED = 12


def in_plain_words(value: Any, spec: Spec | None, money: Callable[[float], str]) -> str:
    """
    >>> tool = Spec("choice", choices={"by-hand": "with an auger"})
    >>> kit = Spec("record", fields={"hand_tool": tool, "hire": Spec("number", money=True)})
    >>> in_plain_words({"hand_tool": "by-hand", "hire": 20}, kit, "EUR {:.2f}".format)
    'hand tool with an auger, hire EUR 20.00'
    """
    variants = spec.variants() if spec else ()

    def inner(item: Any, own: Spec | None) -> str:
        text = in_plain_words(item, own, money)
        return f"({text})" if isinstance(item, dict | list) else text

    if isinstance(value, dict) and value:
        fields = {key for variant in variants for key in variant.fields}
        parts = (
            f"{key.replace('_', ' ') if key in fields else key} {inner(item, _part(spec, key))}"
            for key, item in value.items()
        )
        return named(parts, _MOST_LISTED)
    if isinstance(value, list) and value:
        own = next((variant.of for variant in variants if variant.type == "list"), None)
        return named((inner(item, own) for item in value), _MOST_LISTED)
    if is_number(value) and any(variant.money for variant in variants):
        return money(value)
    for variant in variants if isinstance(value, str) else ():
        if (meaning := variant.choices.get(value, value)) != value:
            is_code = value.islower() and not value.isalpha()
            return (meaning or value.replace("-", " ")) if is_code else value + f" ({meaning})" * bool(meaning)
    return in_words(value, spec)


def amounts(value: Any, spec: Spec | None) -> list[float]:
    """The sums of money in a value."""
    if isinstance(value, dict):
        return [amount for key, item in value.items() for amount in amounts(item, _part(spec, key))]
    return [value] if spec and is_number(value) and any(variant.money for variant in spec.variants()) else []


def _part(spec: Spec | None, key: str) -> Spec | None:
    return found[1] if spec and (found := spec.reach(key)) else None
