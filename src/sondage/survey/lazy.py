"""Procedures are imported on first use, so that a consultation starts without the numeric libraries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module
from typing import Any

from sondage.inference.procedure import Inputs


def lazily(module: str, function: str) -> Callable[[Inputs], Mapping[str, Any]]:
    """A function of a module within `sondage.survey`. It can be pickled, and so sent to a worker."""
    return partial(_call, module, function)


def _call(module: str, function: str, inputs: Inputs) -> Mapping[str, Any]:
    return getattr(import_module(f"sondage.survey.{module}"), function)(inputs)
