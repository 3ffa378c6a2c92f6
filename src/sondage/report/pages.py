"""Self-contained HTML pages from the templates. Everything is escaped, so users' text stays text."""

from __future__ import annotations

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from sondage.hints import without_hints
from sondage.report import formulas, glossary, phrases
from sondage.units import count, format_number, format_quantity

#: The packages that have templates.
_PAGES = ("", ".plan", ".field", ".analysis", ".estimate")


def _for_a_client(value: Any) -> Any:
    """No text on a page keeps its hint."""
    return without_hints(value) if isinstance(value, str) and not hasattr(value, "__html__") else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(f"sondage.report{page}") for page in _PAGES]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_for_a_client,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # compiling takes longer than rendering
    )
    environment.filters.update(number=format_number, quantity=format_quantity, percent=phrases.percent, count=count)
    environment.globals.update(phrases=phrases, formulas=formulas)
    environment.globals.update(hard_terms=glossary.hard_terms, all_terms=glossary.all_terms)
    return environment


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(**context)
