"""Sondage designs sampling surveys of soil and bed sediment, and says why.

The names in `__all__` are the public Python API. Nothing else is.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sondage.errors import InfeasibleError, InputError
    from sondage.frames.cells import compact_strata
    from sondage.geostat.fit import fit_variogram
    from sondage.geostat.kriging import krige
    from sondage.geostat.sample_variogram import sample_variogram
    from sondage.geostat.variogram import Variogram
    from sondage.survey.estimating import estimate
    from sondage.survey.loading import load_case
    from sondage.survey.planning.plan import Plan, plan

__all__ = [
    "InfeasibleError",
    "InputError",
    "Plan",
    "Variogram",
    "compact_strata",
    "estimate",
    "fit_variogram",
    "krige",
    "load_case",
    "plan",
    "sample_variogram",
]

_HOMES = {
    "InfeasibleError": "errors",
    "InputError": "errors",
    "Plan": "survey.planning.plan",
    "Variogram": "geostat.variogram",
    "compact_strata": "frames.cells",
    "estimate": "survey.estimating",
    "fit_variogram": "geostat.fit",
    "krige": "geostat.kriging",
    "load_case": "survey.loading",
    "plan": "survey.planning.plan",
    "sample_variogram": "geostat.sample_variogram",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sondage' has no attribute '{name}'")
    return getattr(import_module(f"sondage.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
