"""A question as it is put to the user, and how the answer was taken. Each face adds only how to work it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sondage.consultation.answers import names_for
from sondage.consultation.substances import COLUMN, hint
from sondage.inference.case import Case
from sondage.inference.catalogue import type_in_words
from sondage.inference.data import in_words, is_number
from sondage.inference.knowledge import Knowledge
from sondage.inference.questions import Question
from sondage.inference.specs import Spec
from sondage.survey.several import VARIABLES, about_one, items_of, names_of
from sondage.units import written_unit

_UNITS = {"m": "m or km", "m2": "m2, ha or km2", "h": "s, min or h", "m/h": "km/h or m/s"}
_FOR_EACH = ("prior.cv", "laboratory.", "constraints.relative_sd", "constraints.power")


@dataclass(frozen=True)
class Prompt:
    fact: str
    spec: Spec
    text: str
    names: Sequence[str]  #: the columns, attributes or entries that the answer may name
    form: str  #: an example, or else the kind of value; nothing where choices or names say it all
    several: str  #: how to answer for more than one substance
    unit: str  #: that of a measured value, if it is known already
    assumed: str  #: what is taken if the user does not know
    may_be_none: bool  #: not knowing is the same as there being none
    reasons: Sequence[tuple[str, str, str]]  #: why it is put: the reason, its rule and its source

    @property
    def choices(self) -> Mapping[str, str]:
        return {choice: "" if meaning == choice else meaning for choice, meaning in self.spec.choices.items()}


def prompt_for(case: Case, fact: str, question: Question | None = None) -> Prompt:
    """`question` is None where the user chose to change the fact."""
    knowledge = case.knowledge
    spec = knowledge.locate(fact).spec
    for_each = question and fact.startswith(_FOR_EACH) and len(names_of(case)) > 1
    names = (question.outcome.facts.get(spec.offers) if question else None) or names_for(case, fact)
    known = question.outcome.facts if question else about_one(case, fact)[0].facts
    return Prompt(
        fact,
        spec,
        "For each substance: " * bool(for_each) + (spec.question or f"Give the {spec.label or fact}."),
        names,
        _form(spec, bool(names)),
        hint(case, fact),
        known.get(spec.unit_in) or "",
        in_words(question.default, spec) if question and question.default is not None else "",
        spec.type == "path" or bool(spec.offers) or fact.endswith(f".{COLUMN}"),
        reasons_for(knowledge, question) if question else [],
    )


def reasons_for(knowledge: Knowledge, question: Question) -> list[tuple[str, str, str]]:
    return [(one.because, one.rule, knowledge.cite(one.source, one.section)) for one in question.chain]


def terms_in(knowledge: Knowledge, spec: Spec) -> list[tuple[str, str]]:
    """The words of the glossary that a question uses, with their meanings."""
    text = " ".join((spec.label, spec.question, spec.help))
    return [(term, meaning) for term, meaning in knowledge.glossary.items() if re.search(rf"(?i)\b{term}s?\b", text)]


def _form(spec: Spec, has_names: bool) -> str:
    if spec.type == "boolean":
        return "Yes or no"
    if spec.example and not spec.choices and not (has_names and spec.type == "text"):
        return f"For example: {spec.example}" + (f" (in {_UNITS[spec.unit]})" if spec.unit in _UNITS else "")
    return "" if spec.choices or has_names else f"Write {type_in_words(spec)}".replace("`", "")


def bare_reading(case: Case, fact: str) -> str:
    """A bare 15 is hours where minutes may have been meant, so say how it was taken."""
    case, fact = about_one(case, fact)
    value = case.facts.get(fact)
    if not (value and is_number(value)) or written_unit(case.nodes[fact].text(fact)):
        return ""
    spec = case.knowledge.facts[fact]
    if spec.example.endswith("%"):
        return f"{100 * value:g}%"
    return in_words(value, spec) if any(variant.type == "quantity" for variant in spec.variants()) else ""


def planned_together(case: Case, fact: str) -> str:
    names = names_of(case) if fact in ("aim.variable", VARIABLES) else []
    return f"Planned together: {', '.join(names)}." if names[1:] else ""


def may_be_several(case: Case, fact: str) -> bool:
    """Whether the answer was taken as one variable, though it reads like a list."""
    return fact == "aim.variable" and not names_of(case)[1:] and bool(items_of(case.facts.get(fact) or "")[1:])
