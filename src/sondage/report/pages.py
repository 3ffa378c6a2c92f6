"""Self-contained HTML pages from the templates. Everything is escaped, so users' text stays text."""

from __future__ import annotations

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from sondage.report import wording
from sondage.units import format_number, format_quantity


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("sondage.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=format_number, quantity=format_quantity, percent=wording.percent, count=wording.count
    )
    environment.globals["wording"] = wording
    return environment


def render(template: str, **context: Any) -> str:
    return _environment().get_template(template).render(**context)
