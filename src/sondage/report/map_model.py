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
_WAYS = {"root": "square root", "log": "logarithm", "square": "square"}
_MISFITS = {
    "worse": "the logarithms are predicted better, but the values themselves worse",
    "negative": "many places are predicted below zero",
}


def covariates(uses: Sequence[Mapping[str, Any]]) -> str:
    def one(use: Mapping[str, Any]) -> str:
        blurred = f" (with its borders blurred over {format_quantity(use['blur'], 'm')})" * bool(use["blur"])
        way = "".join(f" (by its {text})" for key, text in _WAYS.items() if use.get(key))
        return f"{use['name']}{way}{blurred}"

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
    if model.get("errors_grow"):
        texts.append(
            "The errors are larger where the values are high, and the standard deviations and chances follow that."
        )
    misfit = _MISFITS.get(model.get("misfit") or "")
    if misfit and model["covariates"]:
        texts.append(f"With these covariates {misfit}. Do not rely on the mean, the chances or the shares of this map.")
    if misfit and not model["covariates"]:
        texts.append(
            f"The map is made without {named(model['dropped'], 12)}. There is a relation, but with it {misfit}, which "
            "would make the mean and the chances wrong."
        )
    elif dropped := model["dropped"]:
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
