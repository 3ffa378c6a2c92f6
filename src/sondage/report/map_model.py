"""Which model made a map, and why, in a surveyor's words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sondage.geostat.variogram import Variogram
from sondage.inference.data import named
from sondage.report.phrases import percent
from sondage.units import format_number, format_quantity

_DIRECTIONS = (
    "north to south", "north-east to south-west", "east to west", "north-west to south-east",
)  # fmt: skip


def covariates(uses: Sequence[Mapping[str, Any]]) -> str:
    def one(use: Mapping[str, Any]) -> str:
        blurred = f" (with its borders blurred over {format_quantity(use['blur'], 'm')})" * bool(use["blur"])
        return f"{use['name']}{' (by its square root)' * use['root']}{blurred}"

    *others, last = map(one, uses)
    return f"{', '.join(others)} and {last}" if others else last


def account(model: Mapping[str, Any] | None, logarithms: bool, unit: str, will: bool = False) -> list[str]:
    """Nothing where the plain model was never in question."""
    if not model:
        return []
    texts, subject = [], "The map will be" if will else "The map is"
    if model["covariates"]:
        names = named([use["name"] for use in model["covariates"]], len(model["covariates"]))
        follows = "will follow" if will else "follows"
        texts.append(f"The map {follows} {names}, and the samples correct it for what that leaves unexplained.")
    elif model["variograms"]:
        texts.append(f"{subject} made by ordinary kriging, with a variogram fitted by likelihood.")
    if model["anisotropy"]:
        (shape,) = Variogram.from_dict(next(iter(model["variograms"].values()))).structures
        texts.append(
            f"Values stay alike {1 / shape.ratio:.1f} times as far from about "
            f"{_DIRECTIONS[round(shape.azimuth / 45) % 4]} as across that."
        )
    if model["variograms"]:
        after, before = model["error"], model["error_before"]
        scale = " on the scale of logarithms" if logarithms else f" {unit}".rstrip()
        change = f"{percent(1 - after / before)} less than" if after < before else "no less than"
        texts.append(
            f"Each of {model['samples']} samples is then predicted from the others with an error of "
            f"{format_number(after)}{scale}, {change} the {format_number(before)} of plain kriging."
        )
    if dropped := model["dropped"]:
        further = " further" * bool(model["covariates"])
        texts.append(f"Left out, as the samples show no clear{further} gain: {named(dropped, 12)}.")
    return texts


def variograms(model: Mapping[str, Any] | None) -> list[str]:
    """For the reader who wants the figures."""
    if not model:
        return []
    what = "Variogram of what the covariates leave" if model["covariates"] else "Variogram of the map"
    uses = model["covariates"]
    return ([f"The method is kriging with external drift, on {covariates(uses)}."] if uses else []) + [
        f"{what}{f' in {name}' * (len(model['variograms']) > 1)}: {Variogram.from_dict(one).describe()}."
        for name, one in model["variograms"].items()
    ]
