"""Coordinate systems. All planning is done in a working system whose metres are metres on the ground."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.frames.datum import shift_fault

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

LONLAT = "EPSG:4326"
LOCAL = "local"
"""What a user states as the system of a grid in metres that is tied to no place on earth."""

# A map's own system is kept within these errors. They admit a whole UTM zone, where areas err by up to 0.2%.
AREA_TOLERANCE = 0.003
LENGTH_TOLERANCE = 0.005
# Maps and compass directions take the y axis for north. This admits the usual turn of a national grid.
NORTH_TOLERANCE_DEGREES = 10
# Systems are used somewhat beyond their official bounds (one UTM zone for a whole country), but not this far.
ABSURD_METRES = 600_000
# At this distance from its centre, an equal-area projection stretches lengths by 3%.
WIDEST_RADIUS = 3_000_000
# Edges are cut to this length before they are reprojected, which leaves them within a centimetre of their course.
EDGE_METRES = 500
METRES_PER_DEGREE = 111_000

_STATE_IT = "State the system as 'crs' beside 'file' in the case: a code like EPSG:28992, or 'local' for a local grid."
_NAMES_A_FILE = re.compile(r"(grids|file|init)\s*=\s*\S*[/\\]|PARAMETERFILE\s*[\[(][^\])]*[/\\]", re.IGNORECASE)


@dataclass(frozen=True)
class Projection:
    """How working coordinates relate to the map and to the earth. `Projection()` is a local grid in metres.

    >>> site = Projection.for_site([[155_000, 463_000], [155_200, 463_100]], "EPSG:28992")
    >>> site.label
    'Amersfoort / RD New (EPSG:28992)'
    >>> site.to_lonlat([[155_000, 463_000]]).round(4).tolist()
    [[5.3872, 52.1552]]
    """

    own_crs: str | None = None
    """The map's own system as WKT; None for a local grid."""
    centre: tuple[float, float] | None = None
    """Longitude and latitude of the local equal-area projection; None if the map's own system serves."""
    metres_per_unit: float = 1.0
    bounds: tuple[float, float, float, float] | None = None
    """Where the site lies, in working metres."""
    notes: tuple[str, ...] = ()

    @classmethod
    def for_site(cls, xy: ArrayLike, crs: str | int | None, unit: float | None = None) -> Projection:
        """The working system for a site with these coordinates in `crs` (None if the map states no system).

        `unit` is the metres in one unit of a local grid, where the map tells that.
        """
        points = _pairs(xy)
        system = None if crs is None or is_local(crs) else parse_crs(crs)
        if system is None or system.is_engineering:
            projection = _local_grid(points, system, unit, stated=crs is not None)
        else:
            projection = _on_earth(_outline(points), system)
        working = projection.from_crs(points)
        west, south, east, north = map(float, np.concatenate([working.min(axis=0), working.max(axis=0)]))
        return replace(projection, bounds=(west, south, east, north))

    def to_dict(self) -> dict[str, Any]:
        """Plain values, fit for JSON."""
        return {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Projection:
        """The projection that `to_dict` stored."""
        fields: dict[str, Any] = {key: tuple(item) if isinstance(item, list) else item for key, item in stored.items()}
        try:
            return cls(**fields)
        except TypeError:
            raise InputError("the stored coordinate system is damaged", "Make the plan again.") from None

    @property
    def has_earth(self) -> bool:
        """Whether the site has a known place on earth, so that GPS files can be written."""
        return self.own_crs is not None

    @property
    def is_lonlat(self) -> bool:
        """Whether the map itself is in degrees."""
        return self.own_crs is not None and is_degrees(self.own_crs)

    @property
    def map_crs(self) -> str | None:
        """The system of `to_map`, as WKT."""
        return parse_crs(self._working_crs).to_wkt() if self.is_lonlat else self.own_crs

    @property
    def label(self) -> str:
        """The system of `to_map`, for people."""
        if self.own_crs is None:
            unit = f" in units of {self.metres_per_unit:g} m" * (self.metres_per_unit != 1)
            return f"a local grid{unit}, with no known place on earth"
        if self.centre and self.is_lonlat:
            return f"a local equal-area grid in metres, centred on {_place(*self.centre)}"
        return crs_name(self.own_crs)

    def to_map(self, xy: ArrayLike) -> Floats:
        """Working coordinates in the map's own system and units; for a map in degrees they stay as they are."""
        if self.own_crs and self.centre and not self.is_lonlat:
            return _transform(self.to_lonlat(xy), LONLAT, self.own_crs)
        return _pairs(xy) / self.metres_per_unit

    def to_lonlat(self, xy: ArrayLike) -> Floats:
        """Working coordinates as longitude and latitude in WGS 84."""
        return _transform(_pairs(xy) / self.metres_per_unit, self._working_crs, LONLAT)

    def from_crs(self, xy: ArrayLike, crs: str | int | None = None) -> Floats:
        """Working coordinates from x and y (or longitude and latitude) in `crs`, or else in the map's own system."""
        points = _pairs(xy)
        source = self._source(crs)
        if source is None or (source == self.own_crs and self.centre is None):
            return points * self.metres_per_unit
        if is_degrees(source) and not within_degrees(points):
            raise _not_degrees(points, source)
        lonlat = _transform(points, source, LONLAT)
        working = _transform(lonlat, LONLAT, self._working_crs) * self.metres_per_unit
        if not np.isfinite(working[np.isfinite(points).all(axis=1)]).all():
            raise InputError(f"in {crs_name(source)} these coordinates lie nowhere near the map", _STATE_IT)
        return working

    def to_crs(self, xy: ArrayLike, crs: str | int | None = None) -> Floats:
        """The inverse of `from_crs`. Places that the system cannot hold are infinite."""
        source = self._source(crs)
        if source is None or (source == self.own_crs and self.centre is None):
            return _pairs(xy) / self.metres_per_unit
        return _transform(self.to_lonlat(xy), LONLAT, source)

    def geometry_to_map(self, geometry: Any) -> Any:
        """`to_map` for a geometry, or an array of them."""
        bends = self.centre is not None and not self.is_lonlat
        return _reproject(geometry, self.to_map, EDGE_METRES if bends else None)

    def geometry_to_lonlat(self, geometry: Any) -> Any:
        """`to_lonlat` for a geometry, or an array of them."""
        return _reproject(geometry, self.to_lonlat, EDGE_METRES)

    def geometry_from_crs(self, geometry: Any, crs: str | int | None = None) -> Any:
        """`from_crs` for a geometry, or an array of them."""
        source, step = self._source(crs), None
        if source is not None and (source != self.own_crs or self.centre is not None):
            step = EDGE_METRES / METRES_PER_DEGREE if is_degrees(source) else EDGE_METRES
        return _reproject(geometry, lambda xy: self.from_crs(xy, crs), step)

    def distance_to_site(self, xy: ArrayLike) -> Floats:
        """Metres from each working point to the rectangle round the site."""
        points = _pairs(xy)
        nearest = np.clip(points, self.bounds[:2], self.bounds[2:]) if self.bounds else points
        return np.hypot(*(points - nearest).T)

    @property
    def _working_crs(self) -> str:
        if self.own_crs is None:
            mend = "State the map's system as frame.crs, for example EPSG:28992."
            raise InputError("the map has no coordinate system, so its place on earth is unknown", mend)
        return _equal_area(*self.centre) if self.centre else self.own_crs

    def _source(self, crs: str | int | None) -> str | None:
        """The WKT to transform from. A local grid can only be taken for the map's own."""
        if crs is None:
            return self.own_crs
        if is_local(crs) or parse_crs(crs).is_engineering:
            return None
        if self.own_crs and parse_crs(crs).equals(parse_crs(self.own_crs), ignore_axis_order=True):
            return self.own_crs
        return parse_crs(crs).to_wkt()


def is_local(crs: str | int) -> bool:
    """Whether the user says that the coordinates are a local grid."""
    return str(crs).strip().lower() in (LOCAL, "local grid", "none")


def is_degrees(crs: str | int) -> bool:
    """Whether the system has longitude and latitude."""
    return not is_local(crs) and parse_crs(crs).is_geographic


def within_degrees(xy: Floats) -> bool:
    """Whether the numbers could be longitudes (also counted from 0 to 360) and latitudes."""
    return not ((xy[:, 0] < -180.001) | (xy[:, 0] > 360) | (np.abs(xy[:, 1]) > 90)).any()


@lru_cache(maxsize=64)
def parse_crs(crs: str | int) -> CRS:
    """The horizontal system that a code, a name, WKT or a PROJ string stands for."""
    import pyproj

    text = re.sub(r"^epsg[\s:]*(?=\d+$)|^(?=\d+$)", "EPSG:", str(crs).strip(), flags=re.IGNORECASE)
    if _NAMES_A_FILE.search(text):
        raise InputError("the coordinate system refers to another file or an address", _STATE_IT)
    try:
        system = pyproj.CRS.from_user_input(text)
    except (pyproj.exceptions.CRSError, ValueError, RecursionError):
        raise InputError(f"{text[:60]!r} is not a known coordinate system", _STATE_IT) from None
    # PROJ answers any words with the nearest name it has, which may be another system altogether.
    given, found = (re.sub(r"[\W_]", "", name).lower() for name in (text, system.name))
    if given != found and not re.search(r"[:=\[{]", text):
        mend = f"Give its code. Did you mean {_name(system)}?"
        raise InputError(f"{text[:60]!r} is not the full name of a coordinate system", mend)
    if system.is_compound:
        system = system.sub_crs_list[0]
    if not (system.is_projected or system.is_geographic or system.is_engineering):
        raise InputError(f"{_name(system)} is not a system for maps", _STATE_IT)
    return system.to_2d() if len(system.axis_info) > 2 else system


def crs_name(crs: str | int) -> str:
    """The name of a system, with its code if it has one."""
    return "a local grid" if is_local(crs) else _name(parse_crs(crs))


def _name(system: CRS) -> str:
    code = system.to_json_dict().get("id")
    name = "the map's own system" if system.name == "unknown" else system.name
    return f"{name} ({code['authority']}:{code['code']})" if code else name


def _local_grid(points: Floats, system: CRS | None, unit: float | None, stated: bool) -> Projection:
    grid = "a local grid" if unit else "a local grid in metres"
    note = f"The map has no coordinate system. It is taken as {grid}, so no GPS files can be written. {_STATE_IT}"
    if stated:
        note = "The map is on a local grid, so no GPS files can be written."
    elif within_degrees(points) and not unit:
        # No survey covers under ten metres, and few cover over ten degrees.
        if np.ptp(points, axis=0).max() < 10:
            mend = "State crs: EPSG:4326 if they are, or crs: local if they are metres."
            raise InputError("no coordinate system is stated, and the coordinates look like degrees", mend)
        note += " Its coordinates could also be degrees: if they are, state crs: EPSG:4326."
    unit = unit or (system.axis_info[0].unit_conversion_factor if system else 1.0)
    return Projection(metres_per_unit=unit, notes=(note,))


def _on_earth(points: Floats, system: CRS) -> Projection:
    wkt, name = system.to_wkt(), _name(system)
    if system.is_geographic and not within_degrees(points):
        raise _not_degrees(points, wkt)
    if system.is_projected and within_degrees(points) and 0 < np.ptp(points, axis=0).max() < 3:
        mend = "State crs: EPSG:4326 if they are longitude and latitude."
        raise InputError(f"the stated system is {name}, but the coordinates look like degrees", mend)
    lonlat = _transform(points, wkt, LONLAT)
    if not np.isfinite(lonlat).all() or np.abs(_transform(lonlat, LONLAT, wkt) - points).max() > 1000:
        raise InputError(f"in {name} these coordinates lie nowhere on earth", _STATE_IT)
    lon, lat = centre = _centre(lonlat)
    notes = _check_place(system, lon, lat)
    if _ground_vectors(np.tile(centre, (len(lonlat), 1)), lonlat)[1].max() > WIDEST_RADIUS:
        raise InputError(f"in {name} the map is over {2 * WIDEST_RADIUS // 1000:,} km across", _STATE_IT)
    notes += shift_notes(points, wkt, "GPS positions")
    if system.is_geographic:
        return Projection(wkt, centre, notes=notes)
    unit = system.axis_info[0].unit_conversion_factor
    jacobians = _jacobians(points, wkt, unit)
    scales = np.maximum(np.linalg.svd(jacobians, compute_uv=False), 1e-9)
    area_error = np.abs(1 / scales.prod(axis=1) - 1).max()
    length_error = np.abs(1 / scales - 1).max()
    if area_error <= AREA_TOLERANCE and length_error <= LENGTH_TOLERANCE:
        turn = np.degrees(np.abs(np.arctan2(jacobians[:, 0, 1], jacobians[:, 1, 1]))).max()
        if turn > NORTH_TOLERANCE_DEGREES or (np.linalg.det(jacobians) < 0).any():
            return Projection(wkt, centre, notes=notes)
        return Projection(wkt, metres_per_unit=unit, notes=notes)
    note = (
        f"At this site {name} distorts areas by up to {area_error:.1%} and lengths by up to {length_error:.1%}. "
        "The plan uses true areas and lengths."
    )
    return Projection(wkt, centre, notes=(*notes, note))


def shift_notes(xy: Floats, crs: str | int, what: str) -> tuple[str, ...]:
    """A remark, if `what` is made from coordinates in this system by a shift that errs by more than a few metres."""
    system = parse_crs(crs)
    fault = shift_fault(_transformer(system.to_wkt(), LONLAT), system, xy)
    return (f"The shift from {_name(system)} to WGS 84 {fault[0]}, so {what} may be {fault[1]} off.",) if fault else ()


def is_at_home(xy: Floats, crs: str | int) -> bool:
    """Whether these coordinates lie in the part of the earth that the system is made for."""
    system = parse_crs(crs)
    lonlat = _transform(_outline(xy), system.to_wkt(), LONLAT)
    try:
        return bool(np.isfinite(lonlat).all()) and not _check_place(system, *_centre(lonlat))
    except InputError:
        return False


def _check_place(system: CRS, lon: float, lat: float) -> tuple[str, ...]:
    """Refuse a site far outside the part of the earth that the system is made for; remark on one just outside."""
    area = system.area_of_use
    west, south, east, north = area.bounds if area else (-180, -85, 180, 85)
    inside = (lon - west) % 360 <= (east - west if east >= west else east - west + 360)
    edges = np.array([[edge, np.clip(lat, south, north)] for edge in ([lon] if inside else [west, east])])
    metres = _ground_vectors(np.tile([lon, lat], (len(edges), 1)), edges)[1].min()
    if metres < 50_000:
        return ()
    cause = f"puts the site at {_place(lon, lat)}, {metres / 1000:,.0f} km outside the area that it is made for"
    if metres > ABSURD_METRES or abs(lat) > 85:
        raise InputError(f"{_name(system)} {cause}", _STATE_IT)
    return (f"{_name(system)} {cause}. Check that this is the right system.",)


def _jacobians(points: Floats, wkt: str, unit: float) -> Floats:
    """At each point, the ground metres east and north (rows) in a map metre along x and y (columns).

    They are measured along geodesics, since PROJ's own scale factors take Web Mercator's sphere for the earth.
    """
    step = 10.0
    start = _transform(points, wkt, LONLAT)
    columns = []
    for offset in np.eye(2) * step / unit:
        azimuth, metres = _ground_vectors(start, _transform(points + offset, wkt, LONLAT))
        columns.append(np.column_stack([np.sin(azimuth), np.cos(azimuth)]) * metres[:, None] / step)
    return np.nan_to_num(np.stack(columns, axis=-1))


def _ground_vectors(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Azimuth in radians and length in metres of the geodesics between longitudes and latitudes."""
    from pyproj import Geod

    azimuth, _, metres = Geod(ellps="WGS84").inv(*start.T.tolist(), *end.T.tolist())
    return np.radians(azimuth), np.asarray(metres)


def _outline(points: Floats) -> Floats:
    """The corners of the convex hull: few points, the same in any row order, where distortion is at its worst."""
    return shapely.get_coordinates(shapely.convex_hull(shapely.linestrings(np.vstack([points, points[:1]]))))


def _centre(lonlat: Floats) -> tuple[float, float]:
    """The middle of the site, also if it lies across the 180th meridian."""
    lon = min((lonlat[:, 0] + 180) % 360 - 180, lonlat[:, 0] % 360, key=lambda values: round(np.ptp(values), 6))
    middle = ((lon.min() + lon.max()) / 2 + 180) % 360 - 180
    return round(float(middle), 3), round(float(lonlat[:, 1].min() + lonlat[:, 1].max()) / 2, 3)


def _equal_area(lon: float, lat: float) -> str:
    return f"+proj=laea +lon_0={lon} +lat_0={lat} +datum=WGS84 +units=m +type=crs"


def _place(lon: float, lat: float) -> str:
    return f"{abs(lat):.3f}°{'N' if lat >= 0 else 'S'} {abs(lon):.3f}°{'E' if lon >= 0 else 'W'}"


def _not_degrees(points: Floats, crs: str) -> InputError:
    x, y = points[np.nanargmax(np.abs(points[:, 1]))]
    return InputError(f"{crs_name(crs)} is in degrees, but ({x:.8g}, {y:.8g}) is no longitude and latitude", _STATE_IT)


def _pairs(xy: ArrayLike) -> Floats:
    return np.asarray(xy, dtype=float).reshape(-1, 2)


@lru_cache(maxsize=64)
def _transformer(source: str, target: str) -> Transformer:
    import pyproj

    # PROJ would otherwise fetch datum grids if the environment asks for it, and a plan would depend on the network.
    pyproj.network.set_network_enabled(False)
    try:
        return pyproj.Transformer.from_crs(parse_crs(source), parse_crs(target), always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"{crs_name(source)} cannot be converted to {crs_name(target)}", _STATE_IT) from None


def _transform(xy: Floats, source: str, target: str) -> Floats:
    return np.column_stack(_transformer(source, target).transform(xy[:, 0].tolist(), xy[:, 1].tolist()))


def _reproject(geometry: Any, convert: Callable[[Floats], Floats], step: float | None) -> Any:
    """Convert every vertex, after cutting edges longer than `step`, since a straight edge bends in another system."""
    shapes = np.array(geometry, dtype=object, ndmin=1)
    if step is not None and len(shapes):
        length = np.nan_to_num(shapely.length(shapes))
        west, _, east, _ = shapely.bounds(shapes).T
        # What spans half the globe jumps the 180th meridian, and must not be filled in the long way round.
        jumps = east - west > 180 * METRES_PER_DEGREE / EDGE_METRES * step
        step = max(step, length.sum() / 1e6)
        long = (length > step) & ~jumps & shapely.is_valid(shapes)
        shapes[long] = shapely.segmentize(shapes[long], step)
    converted = shapely.transform(shapes, convert)
    return converted[0] if isinstance(geometry, shapely.Geometry) else converted
