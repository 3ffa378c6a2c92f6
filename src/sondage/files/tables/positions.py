"""Which columns of a table are its coordinates, and in what system."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.files.cells import Exact, name_key, split_unit
from sondage.frames.crs import LONLAT, Projection, within_degrees

_GRID_AFFIX = r"(?:coord(?:inate|inaat|s)?|pos|point|rd(?:new)?|utm\d*n?|m|ft|s?map)*"
_DEGREE_AFFIX = r"(?:decimal|dec|dd|deg(?:rees)?|wgs(?:84)?|gps)*"
_GRID = tuple(re.compile(f"{_GRID_AFFIX}(?:{axis}){_GRID_AFFIX}") for axis in ("x|east(?:ing)?", "y|north(?:ing)?"))
_DEGREES = tuple(
    re.compile(f"{_DEGREE_AFFIX}(?:{axis}){_DEGREE_AFFIX}")
    for axis in ("lon|long|lng|longitude|lengtegraad", "lat|latitude|breedtegraad")
)
_ANGLE = re.compile(
    r"([NSEW-]?)\s*(\d+(?:[.,]\d+)?)\s*[°º]?\s*(?:(\d+(?:[.,]\d+)?)\s*['′’]\s*)?"
    r"(?:(\d+(?:[.,]\d+)?)\s*(?:[\"″”]|'')\s*)?([NSEW]?)",
    re.ASCII,
)
# Points further than this from the map, and than its own size, are taken to be in another system.
_NEAR_METRES = 20_000


def is_coordinate(name: str) -> bool:
    """Whether a column of this name holds a coordinate."""
    return any(_fits(pattern, name) for pattern in (*_GRID, *_DEGREES))


def is_longitude(name: str) -> bool:
    """Whether a column of this name holds degrees east."""
    return _fits(_DEGREES[0], name)


def coordinate_pairs(names: Sequence[str]) -> list[tuple[str, str]]:
    """The columns for x and y, and those for longitude and latitude, as far as the table has them.

    >>> coordinate_pairs(["id", "Latitude", "Longitude", "X_RD (m)", "Y_RD (m)"])
    [('X_RD (m)', 'Y_RD (m)'), ('Longitude', 'Latitude')]
    """
    pairs = []
    for patterns in (_GRID, _DEGREES):
        east, north = ([name for name in names if _fits(pattern, name)] for pattern in patterns)
        # Y is also yttrium, so the partner of "X_RD" is the name that is most like it.
        if east and north:
            first = min(east, key=len)
            pairs.append((first, min(north, key=lambda name: abs(len(name) - len(first)))))
    return pairs


def as_degrees(cell: str) -> str:
    """A longitude or latitude as an exact number, also from minutes and seconds. Other text stays as it is.

    >>> as_degrees("52°30'36\\"N"), as_degrees("5,125 W")
    ('52.51', '-5.125')
    """
    match = _ANGLE.fullmatch(cell) if len(cell) < 40 else None
    if not match:
        return cell
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.group(2, 3, 4))
    if minutes >= 60 or seconds >= 60:
        return cell
    sign = -1 if {match[1], match[5]} & {"-", "S", "W"} else 1
    return Exact(sign * (degrees + minutes / 60 + seconds / 3600))


def unstated_system(xy: Floats, projection: Projection) -> str | None:
    """The system in which x and y fall on or near the map: its own (None), that of its plans, or degrees."""
    systems: list[str | None] = [None]
    span = np.ptp(xy, axis=0).max()
    if within_degrees(xy) and span < 10:
        if not projection.has_earth and 0 < span < 1:
            mend = "State the map's system as frame.crs, or give the points in the map's own grid."
            raise InputError("the points look like degrees, but the map has no coordinate system", mend)
        systems.append(LONLAT)
    elif projection.is_lonlat and np.median(projection.distance_to_site(xy)) == 0:
        return projection.map_crs
    for system in systems:
        if lies_near(xy, system, projection):
            return system
    if any(lies_near(xy[:, ::-1], system, projection) for system in systems):
        raise swapped()
    x, y = np.nanmedian(xy, axis=0)
    cause = f"the points, around ({x:.7g}, {y:.7g}), lie far from the map, so they seem to be in another system"
    raise InputError(cause, "State their system as 'crs' beside 'file' in the case, for example EPSG:28992.")


def lies_near(xy: Floats, system: str | None, projection: Projection) -> bool:
    """Whether most points, read in this system, lie on or near the map."""
    try:
        distances = projection.distance_to_site(projection.from_crs(xy, system))
    except InputError:
        return False
    west, south, east, north = projection.bounds or (0, 0, 0, 0)
    return bool(np.nanmedian(distances) <= max(_NEAR_METRES, east - west, north - south))


def swapped() -> InputError:
    """The error for points that lie on the map only with their coordinates exchanged."""
    return InputError("the two coordinates seem to be swapped", "Exchange the names of their columns.")


def _fits(pattern: re.Pattern[str], name: str) -> bool:
    return len(name) < 60 and bool(pattern.fullmatch(name_key(split_unit(name)[0])))
