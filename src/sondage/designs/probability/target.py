"""The variogram of the target variable: the prior's own, or that of thickness times a quality indicator."""

from __future__ import annotations

import math

from sondage.designs.base import NotOffered, Prior
from sondage.errors import InputError
from sondage.geostat.product import ProductVariogram
from sondage.geostat.variogram import Variogram

Target = Variogram | ProductVariogram


def target_variogram(prior: Prior, across: bool = False) -> Target:
    """On land or along a water course; or else across one."""
    if prior.variogram is None:
        raise NotOffered("the precision of this design follows only from a variogram", "Give prior.variogram.")
    variogram = (prior.across if across else None) or prior.variogram
    if prior.quality is None:
        return variogram
    reason = "the product of thickness and quality needs the variance of the thickness"
    variance = max(finite_sill(part, reason) for part in (prior.variogram, prior.across) if part is not None)
    return ProductVariogram(variogram, *prior.quality, variance)


def finite_sill(variogram: Target, reason: str) -> float:
    """The sill, or an error that says why there must be one."""
    if math.isinf(variogram.sill):
        raise InputError(
            f"the variogram has no sill, and {reason}",
            "Give prior.levels_off: the distance beyond which values differ no further.",
        )
    return variogram.sill
