"""Formulas, set for the annex of a report."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup, escape

from sondage.inference.knowledge import Knowledge

_NAME = re.compile(r"(?<![\w.])[A-Za-z_][\w.]*\w(\()?")
_POWER = re.compile(r"\s*\*\*\s*(\([^()]*\)|-?\d+(?:\.\d+)?|<i>.*?</i>)")
_FUNCTIONS = {
    "sqrt": "√",
    "ceil": "rounded up ",
    "floor": "rounded down ",
    "round": "rounded ",
    "min": "the least of ",
    "max": "the greatest of ",
    "abs": "the absolute value of ",
    "log": "ln",
}


def method(estimator: Mapping[str, Any]) -> str:
    """How a stratum's results become an estimate. The text in an older plan has a formula in it, and gives way."""
    text = estimator["text"]
    return "The estimate is the mean of the results, each by its weight." if "²" in text else text


def working(text: str, knowledge: Knowledge) -> Markup:
    """What a rule's formula or table worked out, with its facts in words and its signs as they are printed."""

    def in_words(match: re.Match[str]) -> str:
        name, bracket = match[0].removesuffix("("), match[1] or ""
        if bracket and name in _FUNCTIONS:
            return _FUNCTIONS[name] + bracket
        if (fact := knowledge.root(name)) and "." in name:
            label = knowledge.facts[fact].label or fact.rpartition(".")[2]
            name = f"{name[len(fact) + 1 :]} ({label})" if fact != name else label
        elif name not in knowledge.thresholds:
            return match[0]
        return f"<i>{escape(name.replace('_', ' '))}</i>{bracket}"

    for table in knowledge.tables:
        text = text.replace(f"the table {table} ", f"the table of {re.sub('[-_]', ' ', table)} ")
    html = _POWER.sub(r"<sup>\1</sup>", _NAME.sub(in_words, str(escape(text))))
    return Markup(html.replace("**", " to the power ").replace("*", "×").replace(" - ", " − "))
