"""Positions as people type them, and as map services and GPS receivers show them."""

from __future__ import annotations

import re

import numpy as np

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.frames.crs import Projection, is_degrees

_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"""({_NUMBER})\s*°?\s*(?:({_NUMBER})\s*['′’]\s*)?(?:({_NUMBER})\s*["″”]\s*)?([NSEW])""", re.IGNORECASE
)
#: Web maps end here.
_MOST_LATITUDE = 85


def read_positions(text: str, crs: str = "", is_local: bool = False) -> Floats:
    """One on each line: latitude and longitude; or x and y in `crs` or on a local grid. Gives x or longitude first.

    >>> read_positions("52.5, -5.25\\n52°30'N 5°15'W\\n52,5; -5,25").tolist()
    [[-5.25, 52.5], [-5.25, 52.5], [-5.25, 52.5]]
    >>> read_positions("155000 463000", "EPSG:28992").round(4).tolist()
    [[5.3872, 52.1552]]
    """
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if not lines:
        raise InputError("no position is given", "Write it like 52.0907, 5.1214.")
    in_degrees = not is_local and (not crs.strip() or is_degrees(crs.strip()))
    xy = np.array([_degrees(line) if in_degrees else _pair(line) for line in lines])
    if is_local or not crs.strip():
        return xy
    site = Projection.for_site(xy, crs.strip())
    if not site.has_earth:
        raise InputError(f"'{crs}' has no place on earth", "Name a system such as EPSG:28992.")
    return site.to_lonlat(site.from_crs(xy))


def _pair(line: str) -> tuple[float, float]:
    line = line.replace("\u2212", "-").replace("°", "")
    parts = re.split(r"\s*;\s*|,?\s+", line)
    parts = parts if parts[1:] else line.split(",")
    if len(parts) != 2 or not all(re.fullmatch(f"[-+]?{_NUMBER}", part) for part in parts):
        raise InputError(f"'{line[:60]}' is not a position", "Give two numbers, with a comma or a space between them.")
    first, second = (float(part.replace(",", ".")) for part in parts)
    return first, second


def _degrees(line: str) -> tuple[float, float]:
    angles = {}
    for *parts, side in _ANGLE.findall(line):
        size = sum(float(part.replace(",", ".") or 0) / 60**power for power, part in enumerate(parts))
        angles[side.upper() in "NS"] = -size if side.upper() in "SW" else size
    is_lettered = len(angles) == 2 and not _ANGLE.sub("", line).strip(" ,;\t")
    latitude, longitude = (angles[True], angles[False]) if is_lettered else _pair(line)
    if abs(latitude) > _MOST_LATITUDE or abs(longitude) > 180:
        mend = "Give the latitude first. For x and y, name their coordinate system."
        raise InputError(f"'{line[:60]}' is no latitude and longitude", mend)
    return longitude, latitude
