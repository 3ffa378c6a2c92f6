"""Procedures are imported on first use, so that a consultation starts without the numeric libraries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from sondage.inference.procedure import Inputs


def lazily(module: str, function: str) -> Callable[[Inputs], Mapping[str, Any]]:
    """A function of a module within `sondage.survey`."""
    return lambda inputs: getattr(import_module(f"sondage.survey.{module}"), function)(inputs)
