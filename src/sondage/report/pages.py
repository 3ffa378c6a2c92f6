"""Self-contained HTML pages from the templates. Everything is escaped, so users' text stays text."""

from __future__ import annotations

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from sondage.report import phrases
from sondage.units import count, format_number, format_quantity

#: The packages that have templates.
_PAGES = ("", ".plan", ".field", ".analysis", ".estimate")


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(f"sondage.report{page}") for page in _PAGES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # compiling takes longer than rendering
    )
    environment.filters.update(number=format_number, quantity=format_quantity, percent=phrases.percent, count=count)
    environment.globals["phrases"] = phrases
    return environment


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(**context)
