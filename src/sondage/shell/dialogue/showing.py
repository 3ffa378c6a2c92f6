"""Questions, their reasons, help and the answers so far, on the terminal."""

from __future__ import annotations

from collections.abc import Sequence

from sondage.consultation.enquiry import Comparison, figure
from sondage.consultation.findings import value_in_words
from sondage.consultation.naming import fact_named
from sondage.consultation.prompts import (
    bare_reading,
    may_be_several,
    planned_together,
    prompt_for,
    reasons_for,
    terms_in,
)
from sondage.consultation.substances import COLUMN
from sondage.errors import InputError, SondageError, did_you_mean
from sondage.inference.case import Case
from sondage.inference.data import in_words
from sondage.inference.explain import Explanation
from sondage.inference.knowledge import Knowledge, with_section
from sondage.inference.outcome import Outcome
from sondage.inference.questions import Question
from sondage.shell import output
from sondage.survey.several import VARIABLES, about_one

_MOST_NAMES = 20


def note(*paragraphs: str, colour: str | None = None) -> None:
    for paragraph in filter(None, paragraphs):
        for line in output.wrapped([paragraph], 2):
            output.say(f"  {line}", colour=colour)


def complain(error: SondageError, case: Case) -> None:
    """The line of the case file is left out: the user is talking, not editing."""
    if isinstance(error, InputError) and error.file in (None, case.path):
        error = InputError(error.cause, error.mend)
    first, space, rest = str(error).partition(" ")
    note((first.capitalize() if first.isalpha() else first) + space + rest, colour="red")


def heading(text: str) -> None:
    output.say()
    for line in output.wrapped([text], 0):
        output.say(line, bold=True)


def menu(rows: Sequence[tuple[str, str]], numbered: bool = True) -> None:
    names = [f"  {number}. {name}" if numbered else f"  {name}" for number, (name, _) in enumerate(rows, 1)]
    indent = max(map(len, names), default=0) + 2
    for name, (_, meaning) in zip(names, rows, strict=True):
        if meaning:
            output.labelled(name, [meaning], indent=indent)
        else:
            output.say(name)


def show_question(case: Case, fact: str, question: Question | None) -> None:
    """`question` is None where the user chose to change the fact."""
    prompt = prompt_for(case, fact, question)
    heading(f"{prompt.text} [{fact}]")
    menu(list(prompt.choices.items()))
    hints = []
    if names := prompt.names:
        hints.append(f"There {'are' if names[1:] else 'is'}: {', '.join(names[:_MOST_NAMES])}")
        hints[-1] += ", ..." * (len(names) > _MOST_NAMES)
    hints += filter(None, [prompt.form, prompt.several])
    if question is None:
        own, name = about_one(case, fact)
        hints.append(
            f"Now: {value_in_words(own, own.knowledge.locate(name).fact)}. Enter keeps that; 'unknown' clears it"
        )
    elif prompt.assumed:
        hints.append(f"Enter if you do not know ({prompt.assumed} is then assumed)")
    elif fact.endswith(f".{COLUMN}"):
        hints.append("Enter if there are none for it")
    else:
        hints.append("Enter for none" if prompt.may_be_none else "Enter if you do not know")
    note(". ".join(hints) + ".")


def show_reading(case: Case, fact: str) -> None:
    note(planned_together(case, fact), colour="green")
    if may_be_several(case, fact):
        note(f"Taken as one variable. For several, type: change {VARIABLES}={case.facts[fact]}", colour="yellow")
    if reading := bare_reading(case, fact):
        note(f"Read as {reading}. If you meant something else, type: back", colour="yellow")


def show_why(knowledge: Knowledge, question: Question) -> None:
    for number, (because, rule, source) in enumerate(reasons_for(knowledge, question)):
        note(f"{'Further: ' * bool(number)}{because} [{rule}; {source}]")


def show_help(case: Case, words: str) -> None:
    """A term of the glossary, a fact, or a choice."""
    knowledge = case.knowledge
    loose = words.lower().replace("-", " ").removesuffix("s").replace("stratum", "strata")
    terms = [term for term in knowledge.glossary if term.replace("-", " ").removesuffix("s") == loose]
    if terms:
        return menu([(term, knowledge.glossary[term]) for term in terms], numbered=False)
    if choices := [(name, spec.choices[words]) for name, spec in knowledge.facts.items() if words in spec.choices]:
        return menu([(f"{name}={words}", meaning) for name, meaning in choices], numbered=False)
    try:
        fact = knowledge.locate(fact_named(case, words)).fact
    except InputError:
        raise InputError(f"there is no help on '{words}'", did_you_mean(words, knowledge.glossary)) from None
    spec = knowledge.facts[fact]
    note(f"{fact}: {spec.label}.", spec.help)
    return menu(terms_in(knowledge, spec), numbered=False)


def show_facts(case: Case, outcome: Outcome | None) -> None:
    """The answers, and what the rules have put in the place of those not given."""
    knowledge = case.knowledge
    rows = [(name, value_in_words(case, name), "you") for name in knowledge.facts if name in case.nodes]
    if outcome:
        assumed = {assumption.fact for assumption in outcome.assumptions}
        rows = [row for row in rows if row[0] not in outcome.settled_by] + [
            (name, in_words(outcome.facts[name], knowledge.facts[name]), "assumed" if name in assumed else "the rules")
            for name in outcome.settled_by
            if knowledge.facts[name].givable
        ]
    if rows:
        output.table(["Fact", "Value", "From"], rows)
    else:
        note("Nothing has been answered yet.")


def show_explanation(explanation: Explanation, level: int = 0) -> None:
    margin = "  " * level
    for number, line in enumerate(output.wrapped([explanation.text], len(margin) + 2)):
        output.say(f"{margin[2:]}{'  ' if number else '- '}{line}" if level else line, bold=not level)
    if explanation.because:
        credit = (
            f" [{explanation.rule}; {with_section(explanation.source, explanation.section)}]"
            if explanation.rule
            else ""
        )
        output.labelled("", [explanation.because + credit], indent=len(margin) + 2)
    for ground in explanation.grounds:
        show_explanation(ground, level + 1)


def show_comparison(comparison: Comparison) -> None:
    from sondage.report.plan import substances, terms, wording

    plans = comparison.pair
    rows = [(terms.label(plans[0], fact), *(figure(plan, fact) for plan in plans)) for fact in comparison.facts]
    output.table(["", "Now", "What if"], rows)
    output.labelled("Then", [f"{wording.advice(comparison.new)} {substances.driver(comparison.new)}".strip()])
    known = {warning["text"] for warning in comparison.old.warnings}
    fresh = [warning["text"] for warning in comparison.new.warnings if warning["text"] not in known]
    output.labelled("Warnings", fresh, colour="yellow")
