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


def lost(before: Case, after: Case) -> list[Answered]:
    """The answers that are gone. One that has only moved, between the case and its substances, is not."""
    rows = answered(after)
    facts, own = {row.fact for row in rows}, {(_within(after, row.fact), row.value) for row in rows}
    moved = {fact for fact, _ in own if fact not in after.nodes}
    return [
        row
        for row in answered(before)
        if row.fact not in facts
        and row.fact != VARIABLES
        and not (row.fact in moved and (row.fact, row.value) in own)
        and _within(before, row.fact) not in after.nodes.keys() - before.nodes.keys()
    ]


def withdrawn_in_words(before: Case, after: Case) -> str:
    listed = _listed(lost(before, after))
    return f"Withdrawn, since they followed from the old answer: {listed}." * bool(listed)


def undone_in_words(before: Case, after: Case) -> str:
    """What going back took out, and what it brought back."""
    were = answered(before)
    gone = lost(before, after) or [row for row in were if row.fact == VARIABLES and VARIABLES not in after.nodes]
    parts = {"Taken back": gone, "As before": [row for row in answered(after) if row not in were]}
    return " ".join(f"{what}: {_listed(rows)}." for what, rows in parts.items() if rows)


def _listed(rows: Sequence[Answered]) -> str:
    return ", ".join(f"{row.label} ({row.value})" for row in rows)


def _within(case: Case, fact: str) -> str:
    place = case.knowledge.locate(fact)
    return ".".join(place.keys[1:]) if place.fact == VARIABLES and place.keys[1:] else fact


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
