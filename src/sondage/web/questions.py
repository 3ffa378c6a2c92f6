"""The first step: one question at a time, above the earlier answers."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from nicegui import ui

from sondage.consultation.answers import UNKNOWN, as_typed, from_here
from sondage.consultation.drawing import EXCLUDE, FRAME
from sondage.consultation.mending import Remedies, value_now
from sondage.consultation.prompts import Prompt, bare_reading, may_be_several, planned_together, prompt_for
from sondage.consultation.relisting import price_to_check
from sondage.consultation.sketch import influences
from sondage.consultation.standing import (
    Standing,
    answered,
    label_of,
    lost,
    standing_of,
    undone_in_words,
    withdrawn_in_words,
)
from sondage.errors import SondageError
from sondage.files.yaml import Node
from sondage.inference.case import Case
from sondage.survey.several import PRICES, VARIABLES, about_one, names_of
from sondage.web import widgets
from sondage.web.answer_form import AnswerForm
from sondage.web.desk import Desk
from sondage.web.site_layers import SiteLayers
from sondage.web.work import Cancelled

Action = Callable[[], Awaitable[None]]
Remark = tuple[str, tuple[str, Action] | None]


class Questions:
    def __init__(self, desk: Desk, site: SiteLayers, on_standing: Callable[[Standing], None]) -> None:
        self.desk, self.dossier, self.site, self.on_standing = desk, desk.dossier, site, on_standing
        self.standing = Standing([])
        self.form: AnswerForm | None = None
        self._is_busy = False
        #: What is to be said of the last answer, and a button that goes with it.
        self._remarks: list[Remark] = []
        self._told: set[str] = desk.kept.setdefault("told", set())
        self._news: list[tuple[str, str | None]] = []
        self.top = ui.element("div").classes("stack").props("aria-live=polite")
        self.rest = ui.element("div").classes("stack")

    async def show(self, standing: Standing) -> None:
        self.standing = standing
        self._news = [finding for finding in standing.findings if finding[0] not in self._told]
        self._told.update(text for text, _ in self._news)
        self.on_standing(standing)
        await self._draw()

    async def show_answers(self) -> None:
        """Without the rules, so that the answer which makes them slow can be changed."""
        self.standing = Standing(answered(self.dossier.answers))
        with self.rest:
            self._list_answers(None, [])

    async def _draw(self, changing: str | None = None) -> None:
        """The open question; or the answer that the user chose to change, or that an error points at."""
        standing, case = self.standing, self.dossier.answers
        remedies = Remedies.of(case, standing.error) if standing.error else None
        if remedies and not changing:
            changing = next(iter([*remedies.offers, *remedies.facts]), None)
        prompt = await self.desk.run("Reading", prompt_for, case, changing) if changing else standing.prompt
        self.top.clear()
        self.rest.clear()
        with self.top:
            self.form = None
            for text, button in self._remarks:
                _note(text, button)
            for text, fact in () if changing else self._news:
                _note(self.desk.plain(text), ("Change", partial(self._edit, fact)) if fact else None)
            if prompt:
                self._ask(prompt, is_change=bool(changing))
            if standing.error and remedies:
                self._mend(standing.error, remedies, changing)
            elif not prompt:
                self._conclude()
        with self.rest:
            self._list_answers(changing, remedies.facts if remedies else [])
        self.desk.client.run_javascript("document.querySelector('.panel').scrollTop = 0")

    def _ask(self, prompt: Prompt, is_change: bool) -> None:
        leave: tuple[str, Action] | None = ("Back", self._back) if self.standing.answers else None
        if is_change and not self.standing.error:
            leave = "Keep it as it is", self._edit
        self.form = AnswerForm(
            self.desk,
            prompt,
            partial(self._answer, prompt.fact, is_change=is_change),
            self._typed(prompt.fact) if is_change else "",
            can_draw=prompt.fact in (FRAME, EXCLUDE, *influences(self.dossier.knowledge)),
            leave=leave,
        )

    def _typed(self, fact: str) -> str:
        return _as_answered(self.dossier.answers, fact)

    def _mend(self, error: SondageError, remedies: Remedies, changing: str | None) -> None:
        case = self.dossier.answers
        with self.form.faults if self.form else self.top:
            self.desk.fault(error)
            for fact, value in remedies.offers.items():
                text = f"{widgets.sentence(label_of(case, fact))}: take {value}"
                widgets.option(text, "", partial(self._answer, fact, value, is_change=True))
        if others := [fact for fact in remedies.facts if fact != changing]:
            widgets.heading("Or change")
            for fact in others:
                now = f"now: {value_now(case, fact, error)}"
                widgets.option(widgets.sentence(label_of(case, fact)), now, partial(self._edit, fact))
        elif not self.form:
            ui.label("Change one of your answers to go on.").classes("muted")

    def _conclude(self) -> None:
        widgets.heading("That is all Sondage needs to know.", "title").props("data-complete")
        button = ui.button("See the advice", on_click=lambda: self.desk.go("advice")).props("unelevated no-caps")
        widgets.focus(button)
        if any(fact.startswith("each.") for fact in self.dossier.answers.facts):
            command = f"sondage plan {self.dossier.path.name} --each feature"
            _note(f"The parcels are planned as one area here. For a plan of each: {command}", None)

    def _list_answers(self, changing: str | None, suspects: Sequence[str]) -> None:
        if self.standing.answers:
            widgets.heading("Your answers")
        with ui.element("div").classes("answers vanishing"):
            for row in self.standing.answers:
                with widgets.plain_button("answer", partial(self._edit, row.fact)) as button:
                    ui.label(widgets.sentence(row.label)).classes("muted")
                    ui.label(row.value).classes("" if row.is_known else "muted unknown")
                    ui.icon("edit", size="16px")
                button.props["data-answer"] = row.fact
                button.classes("suspect" if row.fact in suspects else "chosen" if row.fact == changing else "")
        if self.standing.answers:
            with ui.element("div").classes("line actions"):
                widgets.quiet("Give something that was not asked", self._offer_others, "add")
                widgets.quiet("Draw on the map", lambda: self.desk.go("drawing"), "draw")
            self.others = ui.element("div").classes("stack vanishing")

    def _offer_others(self) -> None:
        """Every fact that a case may state, and for several substances the limit and the like of each."""
        case = self.dossier.answers
        facts = [name for name, spec in case.knowledge.facts.items() if spec.givable and spec.label and not spec.each]
        own = [name for name in facts if case.knowledge.facts[name].unit_in and case.knowledge.facts[name].question]
        own = [name for name in own if name.partition(".")[0] in case.knowledge.facts[VARIABLES].overrides]
        facts += [f"{VARIABLES}.{one}.{name}" for one in names_of(case) for name in own]
        labels = {fact: widgets.sentence(label_of(case, fact)) for fact in facts if not fact.startswith("results.")}
        self.others.clear()
        with self.others:
            select = ui.select(dict(sorted(labels.items(), key=lambda item: item[1])), label="Search", with_input=True)
            select.props("outlined dense options-dense").on_value_change(lambda event: self._edit(event.value))
        widgets.focus(self.others)

    async def _edit(self, fact: str | None = None) -> None:
        self._remarks = []
        await self._draw(fact)

    async def _answer(self, fact: str, typed: str, is_change: bool = False) -> None:
        save = partial(self.dossier.change if is_change else self.dossier.answer, fact, typed)
        if is_change and typed == self._typed(fact) and not self.standing.error:
            return await self._edit()
        was_open = self.standing.prompt is not None and not is_change
        if await self._carry_out(save, fact) and was_open and not (self.standing.prompt or self.standing.error):
            await self.desk.go("advice")
        return None

    async def _back(self) -> None:
        await self._carry_out(self.dossier.back)

    async def _carry_out(self, save: Callable[[], object], fact: str | None = None) -> bool:
        """Save, and go on to what follows. Gives whether nothing has to be said of it."""
        if self._is_busy:  # a double click must not answer the next question
            return False
        self._is_busy = True
        try:
            before = self.dossier.answers
            await self.desk.run("Saving", save)
            self._remarks = self._remarks_on(fact, before) if fact else self._remarks_on_undoing(before)
            await self._go_on(fact)
        except SondageError as error:
            self._refuse(error)
            return False
        except Cancelled:
            if not self.top.is_deleted:
                await self.desk.go("stopped")
            raise
        finally:
            self._is_busy = False
        return not self._remarks

    async def _go_on(self, fact: str | None) -> None:
        """An answer that the rules cannot work with is taken back, and its error stands at the question."""
        dossier = self.dossier
        standing = await self.desk.run("Working out the next question", look, self.desk, self.site)
        if fact and standing.error and Remedies.of(dossier.answers, standing.error).blame_last_answer(dossier):
            await self.desk.run("Saving", dossier.back, cancellable=False)
            self._remarks = []
            raise standing.error
        self.site.show()
        await self.show(standing)
        self.desk.changed()

    def _refuse(self, error: SondageError) -> None:
        if self.form:
            self.form.refuse(error)
        else:
            self.desk.tell(self.desk.in_words(error))

    def _remarks_on_undoing(self, before: Case) -> list[Remark]:
        case = self.dossier.answers
        gone, again = lost(before, case), None
        if len(gone) == 1 and all(row in answered(before) for row in answered(case)):
            again = "Keep it", partial(self._answer, gone[0].fact, _as_answered(before, gone[0].fact) or UNKNOWN)
        return [(text, again)] if (text := undone_in_words(before, case)) else []

    def _remarks_on(self, fact: str, before: Case) -> list[Remark]:
        case, undo = self.dossier.answers, ("Undo", self._back)
        remarks: list[Remark] = []
        try:
            price = price_to_check(before, case)
            together, reading = planned_together(case, fact), bare_reading(case, fact)
        except SondageError:  # the next question meets it too
            return []
        if together:
            remarks.append((together, None))
        if may_be_several(case, fact):
            several = partial(self._answer, VARIABLES, case.facts[fact], is_change=True)
            remarks.append(("Taken as one variable.", ("They are several", several)))
        if reading:
            remarks.append((f"{widgets.sentence(label_of(case, fact))}: read as {reading}.", undo))
        if price:
            remarks.append((price, ("Change", partial(self._edit, PRICES[0]))))
        if withdrawn := withdrawn_in_words(before, case):
            remarks.append((withdrawn, undo))
        return remarks


def look(desk: Desk, site: SiteLayers) -> Standing:
    """For the worker. A map that cannot be read is taken up at once, though the rules would come to it later."""
    standing, error = standing_of(desk.dossier), site.read()
    standing = replace(standing, findings=[*standing.findings, *site.sketch.remarks])
    return replace(standing, prompt=None, error=error) if error and not standing.error else standing


def _as_answered(case: Case, fact: str) -> str:
    """Of the substances only the names: what each has of its own is changed in its own row."""
    if fact == VARIABLES and fact in case.facts:
        with suppress(SondageError):
            return as_typed(Node([Node(name) for name in names_of(case)]))
    case, fact = about_one(case, fact)
    return as_typed(from_here(case, case.nodes[fact])) if fact in case.facts else ""


def _note(text: str, button: tuple[str, Action] | None) -> None:
    with ui.element("div").classes("note remark"):
        ui.label(text)
        if button:
            widgets.quiet(*button)
