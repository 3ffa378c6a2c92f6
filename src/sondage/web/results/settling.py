"""Settling the doubts about a laboratory's file."""

from __future__ import annotations

import re
from collections.abc import Awaitable, Callable
from functools import partial
from itertools import takewhile

from nicegui import ui

from sondage.consultation.judging import SETTINGS, Submission, label_of, meanings
from sondage.errors import Choice, InputError, SondageError
from sondage.hints import without_hints
from sondage.web.advice.parts import box, folded
from sondage.web.desk import Desk
from sondage.web.widgets import heading, named, option, sentence

#: Takes the fact, its key and its value, or None to take that back.
Say = Callable[[str, str, str | None], Awaitable[None]]
_MOST_BUTTONS = 8


def refusal(desk: Desk, error: SondageError, say: Say) -> None:
    """With its choices in the place of what the mend says of the command line."""
    if not isinstance(error, InputError):
        desk.fault(SondageError(without_hints(str(error))))
        return
    sentences = re.split(r"(?<=[.?]) (?=[A-Z])", without_hints(error.mend))[: 1 if error.choices else None]
    mend = " ".join(takewhile(lambda text: "--" not in text, sentences))
    mend = "" if error.choices and mend.startswith("Choose from") else mend
    desk.fault(InputError(without_hints(error.cause), mend, error.file, error.place))
    for choice in error.choices:
        _offer(desk, choice, say)
    if mend != error.mend:
        with folded("Other ways to mend it" if mend or error.choices else "How to mend it"):
            ui.label(desk.in_words(SondageError(error.mend))).classes("muted")


def settled(desk: Desk, submission: Submission, say: Say) -> None:
    """What the user has said stays in view, since it may change the verdict."""
    knowledge = desk.dossier.knowledge
    if submission.said:
        heading("What you said of this file")
    for (fact, key), value in submission.said.items():
        label = label_of(knowledge, fact, key)
        with box("said"):
            ui.label(f"{sentence(label)} \N{EM DASH} {meanings(knowledge, Choice(fact, [value]))[value]}")
            named(ui.button("Undo", on_click=partial(say, fact, key, None)), f"Undo {label}").props(
                "flat dense no-caps"
            )


def other_settings(desk: Desk, say: Say) -> None:
    def offer() -> None:
        with place.clear():
            _offer(desk, Choice(which.value), say)

    with folded("Read the file in another way"):
        options = {fact: sentence(label_of(desk.dossier.knowledge, fact)) for fact in SETTINGS}
        which = ui.select(options, label="What to set", on_change=offer).props("dense outlined options-dense")
        place = box()


def _offer(desk: Desk, choice: Choice, say: Say) -> None:
    knowledge, choose = desk.dossier.knowledge, partial(say, choice.fact, choice.key)
    label, options = sentence(label_of(knowledge, choice.fact, choice.key)), meanings(knowledge, choice)
    if not options:
        with box("line"):
            typed = ui.input(label).props("dense outlined").classes("grow")

            async def use() -> None:
                await choose(typed.value.strip() or None)

            typed.on("keydown.enter", use, [])
            ui.button("Use", on_click=use).props("outline no-caps")
    elif len(options) > _MOST_BUTTONS:
        select = ui.select(options, label=label, with_input=True, on_change=lambda event: choose(event.value))
        select.props("dense outlined options-dense")
    else:
        ui.label(label).classes("text-weight-medium")
        with named(box("stack options"), label).props("role=group"):
            for value, meaning in options.items():
                option(meaning, "", partial(choose, value))
