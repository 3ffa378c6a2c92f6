"""The unit of a drawing. Its header often keeps that of a template, so it counts only where it makes sense."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import shapely

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.files.layers.layer import RawLayer
from sondage.frames.crs import Projection, crs_name, is_at_home, is_local, parse_crs
from sondage.hints import hinted
from sondage.units import format_quantity

#: By the name that a user gives it: the code in $INSUNITS, the metres, and the word.
UNITS = {
    "in": (1, 0.0254, "inches"),
    "ft": (2, 0.3048, "feet"),
    "mm": (4, 0.001, "millimetres"),
    "cm": (5, 0.01, "centimetres"),
    "m": (6, 1.0, "metres"),
    "km": (7, 1000.0, "kilometres"),
    "yd": (10, 0.9144, "yards"),
    "dm": (14, 0.1, "decimetres"),
    "us-ft": (21, 1200 / 3937, "US survey feet"),
}
# A site on a local grid is between these metres across. One of 10 m that is drawn in millimetres seems 10 km.
_SMALLEST, _LARGEST = 5, 10_000
# Eastings and northings of national grids, in metres.
_NATIONAL_GRID = (1e5, 1e7)
# What is drawn beside a site, such as a building or a cable, is at least this many metres across.
_SMALLEST_THING = 0.5
_IF_NOT = hinted("Check that.", "If it is not, give frame.drawing_unit.")


def header_unit(raw: RawLayer) -> str | None:
    """The unit that the file states."""
    code = raw.drawing.unit_code if raw.drawing else 0
    return next((name for name, (own, _, _) in UNITS.items() if own == code), None)


def with_unit(raw: RawLayer, given: str | None, crs: str | int | None, projection: Projection | None) -> RawLayer:
    """The drawing on a local grid with its `unit`, or scaled to the system that it is said or taken to be in."""
    xy, unit = shapely.get_coordinates(raw.geometries), given or header_unit(raw)
    system = None if crs is None or is_local(crs) else parse_crs(crs)
    if system is None and projection is None:
        return _on_local_grid(raw, xy, given, said_local=crs is not None)
    if system is None and projection and projection.own_crs and crs is None:
        system = parse_crs(projection.own_crs)
    if unit is None or (system and system.is_geographic):
        return raw
    metres = system.axis_info[0].unit_conversion_factor if system else (projection or Projection()).metres_per_unit
    factor, word = UNITS[unit][1] / metres, UNITS[unit][2]
    # The two kinds of foot are mixed up everywhere, and the system knows best.
    if math.isclose(factor, 1, rel_tol=1e-5):
        return raw
    scaled = replace(raw, geometries=shapely.transform(raw.geometries, lambda points: points * factor))
    if given:
        return scaled
    if projection:
        as_drawn, as_stated = (_meets_site(xy * scale, crs, projection) for scale in (1, factor))
        is_tiny = 0 < np.ptp(xy, axis=0).max() * UNITS[unit][1] < _SMALLEST_THING
        as_drawn, place = as_drawn and (is_tiny or not as_stated), "the main map"
        as_stated |= not as_drawn  # it then misses the site either way, which the caller tells
    else:
        assert crs is not None
        as_drawn, as_stated, place = is_at_home(xy, crs), is_at_home(xy * factor, crs), crs_name(crs)
    if as_drawn == as_stated:
        cause = f"the drawing says that it is in {word}, which is not the unit of {place}"
        raise InputError(cause, _state_it(projection))
    if as_stated:
        return scaled.noting(f"The drawing is in {word}, as it says, and was converted.")
    return raw.noting(f"The drawing says that it is in {word}, but its coordinates fit {place} as they are.")


def _on_local_grid(raw: RawLayer, xy: Floats, given: str | None, said_local: bool) -> RawLayer:
    if given:
        return replace(raw, unit=UNITS[given][1])
    assert raw.drawing is not None
    unit, across = header_unit(raw), float(np.ptp(xy, axis=0).max())
    if unit is None and raw.drawing.unit_code:
        raise InputError(f"the drawing's unit ($INSUNITS {raw.drawing.unit_code}) is none for a site", _state_it())
    _, metres, word = UNITS[unit or "m"]
    offsets = np.abs(xy).min(axis=0)
    is_national = _NATIONAL_GRID[0] <= offsets.max() <= _NATIONAL_GRID[1] and offsets.min() > 10 * across
    size = format_quantity(across * metres, "m")
    says = f"the drawing says that it is in {word}" if unit else "the drawing states no unit"
    too_large = across * metres > _LARGEST and not (metres == 1 and (said_local or is_national))
    if too_large or (unit and across * metres < _SMALLEST and not (metres == 1 and said_local)):
        raise InputError(f"{says}, and in {word} the site would be {size} across", _state_it())
    if metres < 0.1 and is_national and across < _LARGEST:
        raise InputError(f"{says}, but its coordinates look like those of a national grid in metres", _state_it())
    if unit is None:
        return raw.noting(f"The drawing states no unit. In metres the site is {size} across. {_IF_NOT}")
    notes = [f"The drawing is in {word}, as it says, and so are x and y. The site is {size} across."] * (metres != 1)
    return replace(raw, unit=metres).noting(*notes)


def _meets_site(xy: Floats, crs: str | int | None, projection: Projection) -> bool:
    try:
        working = projection.from_crs(xy, crs)
    except InputError:
        return False
    around = shapely.box(*working.min(axis=0), *working.max(axis=0)).envelope
    return projection.bounds is None or around.intersects(shapely.box(*projection.bounds))


def _state_it(projection: Projection | None = None) -> str:
    name = "'drawing_unit' beside 'file'" if projection else "frame.drawing_unit"
    return f"Give the true unit as {name}: m, cm, mm, ft or in."
