"""How the advice came about, and why the other designs did not."""

from __future__ import annotations

from functools import partial

from nicegui import ui

from sondage.consultation import enquiry
from sondage.consultation.alternatives import Alternative, alternatives_of, for_the_page, why_not, with_labels
from sondage.hints import without_hints
from sondage.inference.explain import Explanation
from sondage.inference.knowledge import Knowledge, with_section
from sondage.report.plan import wording
from sondage.survey.planning.plan import Plan
from sondage.web.advice.parts import Text, box, dialog, grid, plain
from sondage.web.widgets import named, sentence

#: More than these are folded, where a tree is first shown.
_MOST_GROUNDS = 4


def show_how(plan: Plan) -> None:
    rule_base, knowledge = plan.case.rule_base, plan.case.rule_base.knowledge
    outcomes = plan.outcomes if len(plan.outcomes) > 1 else {}
    facts = {fact: sentence(knowledge.label(fact)) for fact in enquiry.worth_asking(plan)}

    def fill() -> None:
        outcome = outcomes.get(whose.value, plan.outcome)
        with body.clear():
            for fact in [about.value] if about.value else [one for one in enquiry.DECISIONS if one in facts]:
                tree(enquiry.how(rule_base, outcome, fact, brief=False), knowledge, levels=1)

    with dialog("How the advice came about", "wide"):
        with box("line"):
            about = ui.select({"": "The main decisions", **facts}, label="About", value="", on_change=fill)
            about.props("dense outlined options-dense").classes("grow")
            whose = ui.select(
                list(outcomes), label="Substance", on_change=fill, value=outcomes and plan.get("aim.variable") or None
            )
            whose.props("dense outlined options-dense").classes("grow").set_visibility(bool(outcomes))
        body = box("")
        fill()


def show_alternatives(plan: Plan) -> None:
    alternatives = alternatives_of(plan)
    columns = list(dict.fromkeys(label for one in alternatives for label in one.figures))
    first = {one.meaning: one for one in reversed(alternatives)}
    with dialog("The designs that were considered", "wide"):
        with grid(["Design", *columns, "Outcome", ""]):
            for one in alternatives:
                _row(plan, one, columns, explained=first[one.meaning] is one)
        if plan.get("design.approach") != "model-based":
            ui.label(wording.QUICKER).classes("muted")


def _row(plan: Plan, one: Alternative, columns: list[str], explained: bool) -> None:
    with ui.element("tr").classes("chosen" * (one.status == "chosen")):
        with ui.element("td"):
            ui.label(sentence(one.name))
            ui.label(one.meaning * explained).classes("muted")
        for text in (*(one.figures.get(label, "") for label in columns), one.status):
            Text("td", text, "figure")
        last = ui.element("td")
    if one.status != "chosen":
        with ui.element("tr") as row:
            cell = ui.element("td").props(f"colspan={len(columns) + 3}")
        row.visible = False
        with last:
            button = ui.button("Why not?", on_click=partial(_toggle, plan, one, row, cell))
            named(button, f"Why not {one.name}?").props("flat dense no-caps")


def _toggle(plan: Plan, alternative: Alternative, row: ui.element, cell: ui.element) -> None:
    row.visible = not row.visible
    with cell.clear():
        for one in why_not(plan, alternative):
            tree(one, plan.case.rule_base.knowledge, levels=1)


def tree(node: Explanation, knowledge: Knowledge, levels: int = 0) -> None:
    """With so many `levels` open. The others are filled when they are opened, as a whole tree is large."""
    text = sentence(plain(with_labels(without_hints(node.text), knowledge)))
    if not (node.because or node.grounds):
        ui.label(text).classes("reason")
        return
    with ui.element("details").classes("reason") as details:
        summary = Text("summary", text)
        body = box("reason-body")

    def fill() -> None:
        if body.default_slot.children:
            return
        with body:
            if node.because:
                ui.label(for_the_page(node.because, knowledge))
            if node.source:
                ui.label(f"Rule {node.rule}. Source: {with_section(node.source, node.section)}").classes("muted")
            is_long = levels > 0 and node.because and len(node.grounds) > _MOST_GROUNDS
            for ground in [Explanation("What this rests on", grounds=node.grounds)] if is_long else node.grounds:
                tree(ground, knowledge, levels - 1)

    if levels > 0:
        details.props("open")
        fill()
    else:
        summary.on("click", fill, [])
