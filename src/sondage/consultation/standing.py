"""Where a consultation stands: what has been answered, what followed, and what comes next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from sondage.consultation.dossier import Dossier
from sondage.consultation.findings import findings, value_in_words
from sondage.consultation.prompts import Prompt, bare_reading, prompt_for
from sondage.errors import SondageError
from sondage.inference.case import Case
from sondage.survey.several import VARIABLES, cases_of, names_of, own_answers


@dataclass(frozen=True)
class Answered:
    fact: str
    label: str
    value: str
    is_known: bool


@dataclass(frozen=True)
class Standing:
    """With neither a question nor an error, the advice can be worked out."""

    answers: Sequence[Answered]
    prompt: Prompt | None = None
    error: SondageError | None = None
    findings: Sequence[tuple[str, str | None]] = ()


def standing_of(dossier: Dossier) -> Standing:
    case = dossier.answers
    try:
        question = dossier.next_question()
    except SondageError as error:
        return Standing(answered(case), error=error)
    if question is None:
        return Standing(answered(case))
    return Standing(answered(case), prompt_for(case, question.fact, question), findings=findings(question.outcome))


def answered(case: Case) -> list[Answered]:
    """In the order of the case file, with a row for each answer that is one substance's own."""
    rows: list[Answered] = []
    for fact in (fact for fact in case.nodes if fact != "seed"):
        try:
            rows += _of_each(case) if fact == VARIABLES and names_of(case) else [_row(case, fact)]
        except SondageError:
            rows.append(_row(case, fact))
    return rows


def label_of(case: Case, fact: str) -> str:
    place = case.knowledge.locate(fact)
    if place.fact == VARIABLES and place.keys[1:]:
        return f"{place.keys[0]}: {case.knowledge.label('.'.join(place.keys[1:]))}"
    return case.knowledge.label(fact)


def _of_each(case: Case) -> Iterator[Answered]:
    yield Answered(VARIABLES, case.knowledge.label(VARIABLES), ", ".join(names_of(case)), True)
    for name, own in cases_of(case).items():
        for fact in dict.fromkeys(case.knowledge.locate(part).fact for part in own_answers(case, name)):
            row = _row(own, fact)
            yield Answered(f"{VARIABLES}.{name}.{fact}", f"{name}: {row.label}", row.value, row.is_known)


def _row(case: Case, fact: str) -> Answered:
    spec, value = case.knowledge.facts[fact], value_in_words(case, fact)
    if spec.type == "boolean" and fact in case.facts:
        value = "yes" if case.facts[fact] else "no"
    value = bare_reading(case, fact) or spec.choices.get(value) or value
    if (
        isinstance(given := case.facts.get(fact), dict)
        and given.keys() - {"crs"} == {"file"}
        and isinstance(given["file"], Path)
    ):
        value = given["file"].name + f" ({given.get('crs')})" * ("crs" in given)
    return Answered(fact, case.knowledge.label(fact), value, fact in case.facts)
