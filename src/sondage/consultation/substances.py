"""The questions of a survey of several substances: once what they share, and for each only what is its own."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from sondage.errors import InputError, SondageError
from sondage.inference.case import Case
from sondage.inference.procedure import Cache
from sondage.inference.questions import Question, next_question
from sondage.inference.rule_base import RuleBase
from sondage.survey.planning.together import naming
from sondage.survey.several import VARIABLES, cases_of, is_common, items_of, own_answers

COLUMN, _LIMIT = "prior.data.column", "aim.threshold"
#: Asked for each substance, even if it was not known for the first.
_ALWAYS = {_LIMIT, COLUMN}


def next_for_several(rule_base: RuleBase, case: Case, cache: Cache, limits_together: bool) -> Question | None:
    cases, passed_over = cases_of(case), set[str]()
    if limits_together and (question := _next_limit(rule_base, case, cases, cache)):
        return question
    for position, (name, own) in enumerate(cases.items()):
        closed = passed_over | ({COLUMN} if _has_column(own, name) else set())
        with naming(name):
            question = next_question(rule_base, replace(own, unknown=own.unknown | (closed - own.facts.keys())), cache)
        if question:
            is_own = len(cases) > 1 and _is_own(case, question.fact, position)
            return replace(question, fact=f"{VARIABLES}.{name}.{question.fact}") if is_own else question
        if not position:
            passed_over = (own_answers(case, name).keys() & own.unknown) - _ALWAYS - {"prior.data.file"}
    return None


def _next_limit(rule_base: RuleBase, case: Case, cases: dict[str, Case], cache: Cache) -> Question | None:
    """Once one substance has been given its limit, those of the others come before all else."""
    name = next((name for name, own in cases.items() if _LIMIT not in own.facts.keys() | own.unknown), None)
    if name and any(_LIMIT in own_answers(case, other) for other in cases):
        with suppress(SondageError), naming(name):  # a fault is met again in its turn
            if (question := next_question(rule_base, cases[name], cache)) and question.fact == _LIMIT:
                return replace(question, fact=f"{VARIABLES}.{name}.{_LIMIT}")
    return None


def _is_own(case: Case, fact: str, position: int) -> bool:
    """What is in its unit; and a guess that others may not need, since it would override their earlier data."""
    if is_common(fact) or fact.partition(".")[0] not in case.knowledge.facts[VARIABLES].overrides:
        return False
    if is_measured(case, fact) or fact == COLUMN:
        return True
    is_guess = fact.startswith("prior.") and not fact.startswith(("prior.data.", "prior.reuse"))
    return is_guess and bool(position or "prior.data.file" in case.facts)


def is_measured(case: Case, fact: str) -> bool:
    return any(spec.unit_in for spec in case.knowledge.facts[fact].variants())


def _has_column(case: Case, name: str) -> bool:
    if (file := case.facts.get("prior.data.file")) is None:
        return False
    from sondage.survey.readings.opening import open_delivery
    from sondage.survey.readings.options import Options

    with suppress(InputError):  # the rule that reads the file will say what is wrong with it
        return bool(open_delivery(file, case.knowledge, Options.of(case.facts, "prior.data"), name).find(name))
    return False


def columns_listed(case: Case, typed: str) -> list[str]:
    """The columns of the earlier measurements that an answer names, if those are several."""
    names = [] if _has_column(case, typed) else items_of(typed)
    return names if names[1:] and all(_has_column(case, name) for name in names) else []


def hint(case: Case, fact: str) -> str:
    if fact == COLUMN:
        return "Name several to plan them together"
    if fact == "aim.variable":
        lists = ", ".join(case.knowledge.libraries["substance_lists"])
        return "For several: zinc, lead and PAH" + f"; or a list: {lists}" * bool(lists)
    return ""
