"""The few controls that the steps share. What they are given is shown as text."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from nicegui import ui

Control = TypeVar("Control", bound=ui.element)


def sentence(text: str) -> str:
    """With a capital, unless the first word has its own spelling, as pH has."""
    return text[:1].upper() + text[1:] if text.partition(" ")[0].islower() else text


def heading(text: str, kind: str = "heading") -> ui.label:
    return ui.label(text).classes(kind).props(f"role=heading aria-level={2 if kind == 'title' else 3}")


def once(control: Control, on_click: Callable[[], Any]) -> Control:
    """The second half of a double click would land on whatever has taken the control's place."""
    return control.on("click", on_click, js_handler="(event) => event.detail < 2 && emit()")


def plain_button(kind: str, on_click: Callable[[], Any]) -> ui.element:
    return once(ui.element("button").classes(kind).props("type=button"), on_click)


def option(text: str, detail: str, on_click: Callable[[], Any]) -> ui.element:
    """A button as wide as the panel, with a second line."""
    with plain_button("option", on_click) as button:
        ui.label(text)
        if detail:
            ui.label(detail).classes("muted")
    return button


def chip(text: str, on_click: Callable[[], Any]) -> ui.element:
    with plain_button("chip", on_click) as button:
        ui.label(text)
    return button


def quiet(text: str, on_click: Callable[[], Any], icon: str | None = None) -> ui.button:
    return once(ui.button(text, icon=icon).props("flat no-caps dense padding='4px 10px'"), on_click)


def named(control: Control, name: str) -> Control:
    """For a screen reader."""
    control.props["aria-label"] = name
    return control


def focus(control: ui.element, scroll: bool = False) -> None:
    """Where the keyboard goes on. The control is not in the page until the next update."""
    control.client.run_javascript(
        f"""let tries = 50;
        const attempt = () => {{
          const own = getHtmlElement({control.id});
          const target = own?.matches("button, input, textarea") ? own : own?.querySelector("button, input, textarea");
          if (target) target.focus({{preventScroll: {str(not scroll).lower()}}});
          else if (tries--) setTimeout(attempt, 20);
        }};
        attempt();"""
    )
