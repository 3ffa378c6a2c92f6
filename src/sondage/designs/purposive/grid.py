"""Regular grids: from a spacing, a number of points, a limit to the kriging SD, or numbers along and across."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import affinity

from sondage.arrays import Floats, Ints
from sondage.designs.purposive.map_error import kriging_variance, map_nodes
from sondage.errors import InfeasibleError, InputError, did_you_mean
from sondage.frames.region import Region, kept_with_region
from sondage.geostat.variogram import Variogram

#: For each pattern, at spacing 1: the step along a row, and the step to the next row.
PATTERNS = {
    "square": np.array([[1.0, 0.0], [0.0, 1.0]]),
    "triangular": np.array([[1.0, 0.0], [0.5, math.sqrt(3) / 2]]),
}
#: More points than any survey takes: a spacing that asks for them is a slip of units.
MOST_POINTS = 50_000
#: The points of an endless grid that count for a prediction are those within this many steps.
_STEPS_AROUND = 5


@dataclass(frozen=True, eq=False)
class Grid:
    """Points row by row, and after them any that were `added` where the grid leaves the edge too uncertain."""

    points: Floats
    pattern: str
    spacing: float  #: between neighbours in a row
    row_spacing: float
    azimuth: float  #: of the rows, clockwise from north
    added: int = 0


def lattice(pattern: str, azimuth: float = 90.0) -> Floats:
    """The two steps that span a grid of spacing 1 whose rows run towards `azimuth`."""
    if pattern not in PATTERNS:
        raise InputError(f"unknown grid pattern '{pattern}'", did_you_mean(pattern, PATTERNS))
    sin, cos = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    return PATTERNS[pattern] @ np.array([[sin, cos], [-cos, sin]])


def cell_area(spacing: float, pattern: str) -> float:
    """The area that one point stands for.

    >>> round(cell_area(100, "triangular"))
    8660
    """
    return spacing**2 * float(lattice(pattern)[1, 1])


def lay_grid(
    region: Region, spacing: float, pattern: str = "square", azimuth: float = 90.0, shift: Floats | None = None
) -> Grid:
    """The grid's points in the region. One lies at the centroid, unless the grid is moved by `shift` steps."""
    if not spacing > 0 or region.area / cell_area(spacing, pattern) > MOST_POINTS:
        raise InputError(
            f"a grid with a spacing of {spacing:.3g} m would have more than {MOST_POINTS:,} points",
            "Check the units, or ask for less precision.",
        )
    steps = spacing * lattice(pattern, azimuth)
    origin = region.centroid + (0 if shift is None else shift @ steps)
    # Each part has its own window, since the empty ground between parts may be vast.
    windows, (hulls, firsts) = [np.empty((0, 2))], _hulls(region)
    corners = (hulls - origin) @ np.linalg.inv(steps)
    lows, highs = np.ceil(np.minimum.reduceat(corners, firsts)), np.floor(np.maximum.reduceat(corners, firsts)) + 1
    for low, high in np.stack([lows, highs], axis=1)[(highs > lows).all(axis=1)]:
        window = np.mgrid[low[1] : high[1], low[0] : high[0]].reshape(2, -1).T
        windows.append(window[region.contains(origin + window[:, ::-1] @ steps)])
    points = origin + np.unique(np.vstack(windows), axis=0)[:, ::-1] @ steps
    return Grid(points, pattern, spacing, cell_area(spacing, pattern) / spacing, azimuth)


@kept_with_region
def _hulls(region: Region) -> tuple[Floats, Ints]:
    """The corners of each part's convex hull, and where each part starts among them."""
    corners, part = shapely.get_coordinates(shapely.convex_hull(shapely.get_parts(region.geometry)), return_index=True)
    return corners, np.unique(part, return_index=True)[1]


def grid_of(region: Region, count: int, pattern: str = "square", azimuth: float = 90.0) -> Grid:
    """A grid with exactly `count` points in the region: of those tried, the one that covers it best."""
    from scipy.spatial import KDTree

    if count < 1:
        raise InputError(f"a grid cannot have {count} points", "Ask for 1 or more.")
    nodes = region.nodes(int(np.clip(8 * count, 1000, 20_000)))
    nominal = math.sqrt(region.area / cell_area(1, pattern) / count)
    candidates = []
    for shift in np.mgrid[:4, :4].reshape(2, -1).T / 4:
        spacing, too_fine, too_coarse = nominal, 0.0, math.inf
        for _ in range(45):
            grid = lay_grid(region, spacing, pattern, azimuth, shift)
            if len(grid.points) >= count:
                too_fine, enough = spacing, grid
            else:
                too_coarse = spacing
            if len(grid.points) == count:
                break
            bracketed = too_fine > 0 and too_coarse < math.inf
            spacing = (too_fine + too_coarse) / 2 if bracketed else spacing * (1.25 if too_fine else 0.8)
        if too_fine:
            candidates.append(_trimmed(enough, region, count))
    return min(candidates, key=lambda grid: np.square(KDTree(grid.points).query(nodes)[0]).mean())


def _trimmed(grid: Grid, region: Region, count: int) -> Grid:
    """Whole rows can cross a straight edge at once, so that no spacing gives the count: drop the outermost points."""
    if len(grid.points) == count:
        return grid
    inward = shapely.distance(shapely.points(grid.points), region.geometry.boundary)
    return replace(grid, points=grid.points[np.sort(np.argsort(-inward, kind="stable")[:count])])


def grid_sd(
    spacing: float,
    variogram: Variogram,
    pattern: str = "square",
    measurement_variance: float = 0.0,
    azimuth: float = 90.0,
) -> float:
    """The largest kriging SD within an endless grid (McBratney et al. 1981, in Brus & Jansen 1998, section 4.3)."""
    steps = spacing * lattice(pattern, azimuth)
    around = np.mgrid[-_STEPS_AROUND : _STEPS_AROUND + 2, -_STEPS_AROUND : _STEPS_AROUND + 2].reshape(2, -1).T
    # Sixths of a step hold the centre of a square and of a triangle, and the middle of each side.
    targets = np.mgrid[:6, :6].reshape(2, -1).T / 6
    return math.sqrt(kriging_variance(around @ steps, targets @ steps, variogram, measurement_variance).max())


def spacing_for_sd(
    limit: float,
    variogram: Variogram,
    widest: float,
    pattern: str = "square",
    measurement_variance: float = 0.0,
    azimuth: float = 90.0,
) -> float:
    """The widest spacing, up to `widest`, at which the kriging SD within an endless grid stays under the limit."""

    def sd(spacing: float) -> float:
        return grid_sd(spacing, variogram, pattern, measurement_variance, azimuth)

    fine, coarse = widest / math.sqrt(MOST_POINTS / 2), widest
    if sd(coarse) <= limit:
        return widest
    if (least := sd(fine)) > limit:
        cause = "the nugget is variation that no map can show" if variogram.nugget else "it would take too many points"
        raise InfeasibleError(
            f"No grid brings the kriging SD down to {limit:.4g}: {cause}. "
            f"Even a spacing of {fine:.3g} m leaves {least:.4g}.",
            {"constraints.kriging_sd": least * 1.02},
        )
    while coarse / fine > 1.0001:
        middle = math.sqrt(fine * coarse)
        fine, coarse = (middle, coarse) if sd(middle) <= limit else (fine, middle)
    return fine


def grid_for_sd(
    region: Region,
    limit: float,
    variogram: Variogram,
    pattern: str = "square",
    measurement_variance: float = 0.0,
    azimuth: float = 90.0,
) -> Grid:
    """A grid whose kriging SD stays under the limit everywhere in the region.

    Near the edge a place has neighbours on one side only, so points are added there until the limit holds. The
    spacing is that of an endless grid, or a little less where that saves more points at the edge than it costs.
    """
    widest = spacing_for_sd(limit, variogram, math.sqrt(region.area), pattern, measurement_variance, azimuth)
    nodes, edge = map_nodes(region, round(region.area / cell_area(widest, pattern)))

    def excess(points: Floats, targets: Floats) -> Floats:
        return kriging_variance(points, targets, variogram, measurement_variance) - limit**2

    grids: list[Grid] = []
    for spacing in widest * np.array([1.0, 0.97, 0.93, 0.88, 0.82]):
        if any(len(grid.points) <= region.area / cell_area(spacing, pattern) for grid in grids):
            break
        grids.append(_mended(_nearest_the_edge(region, edge, float(spacing), pattern, azimuth), nodes, edge, excess))
    return min(grids, key=lambda grid: len(grid.points))


def _nearest_the_edge(region: Region, edge: Floats, spacing: float, pattern: str, azimuth: float) -> Grid:
    from scipy.spatial import KDTree

    shifts = np.mgrid[:3, :3].reshape(2, -1).T / 3
    grids = [lay_grid(region, spacing, pattern, azimuth, shift) for shift in shifts]
    return min(grids, key=lambda grid: np.square(KDTree(grid.points).query(edge)[0]).mean())


def _mended(grid: Grid, nodes: Floats, edge: Floats, excess: Callable[[Floats, Floats], Floats]) -> Grid:
    """The grid, with nodes added until no variance is in excess of the limit."""
    from scipy.spatial import KDTree

    points, targets = grid.points if len(grid.points) else nodes[:1], np.vstack([nodes, edge])
    while len(nodes):
        over = excess(points, targets)
        worst_first = np.argsort(-over, kind="stable")[: np.count_nonzero(over > 0)]
        if not len(worst_first):
            return replace(grid, points=points, added=len(points) - len(grid.points))
        targets = targets[worst_first]
        chosen = np.unique(KDTree(nodes).query(_middles_of_gaps(targets, grid.spacing))[1])
        points, nodes = np.vstack([points, nodes[chosen]]), np.delete(nodes, chosen, axis=0)
    raise InfeasibleError("No grid keeps the kriging SD under its limit along the edge. Allow a larger one.")


def _middles_of_gaps(worst_first: Floats, spacing: float) -> Floats:
    """The middle of each patch of uncertain places; patches near a worse one wait, as its point may mend them too."""
    middles = []
    while len(worst_first):
        distance = np.hypot(*(worst_first - worst_first[0]).T)
        middles.append(worst_first[distance < spacing / 2].mean(axis=0))
        worst_first = worst_first[distance > 2 * spacing]
    return np.array(middles)


def fitted_grid(region: Region, counts: tuple[int, int], azimuth: float) -> Grid:
    """`counts` points along and across a region that lies towards `azimuth`, each central in an equal share of it.

    On a rectangle this is the centred grid of equation 12 in Wehrens et al. (1993). On a bent or tapering shape the
    rows follow the shape, and the spacings are means.
    """
    along, across = counts
    origin = tuple(region.centroid)
    level = affinity.rotate(region.geometry, azimuth - 90, origin)
    cells = [[_middle(cell) for cell in _equal_slices(part, across, 1)] for part in _equal_slices(level, along, 0)]
    middles = shapely.multipoints(np.array(cells).T.ravel())
    length = level.bounds[2] - level.bounds[0]
    points = shapely.get_coordinates(affinity.rotate(middles, 90 - azimuth, origin))
    return Grid(points, "rectangular", length / along, region.area / length / across, azimuth)


def _equal_slices(shape: shapely.Geometry, count: int, axis: int) -> list[shapely.Geometry]:
    def between(starts: Floats, ends: Floats) -> list[shapely.Geometry]:
        box = list(shape.bounds)
        box[axis], box[axis + 2] = starts, ends
        return list(shapely.intersection(shape, shapely.box(*box)))

    cuts = np.linspace(shape.bounds[axis], shape.bounds[axis + 2], 2 * count + 33)
    running = np.concatenate([[0.0], np.cumsum(shapely.area(between(cuts[:-1], cuts[1:])))])
    cuts = np.interp(np.linspace(0, running[-1], count + 1), running, cuts)
    return between(cuts[:-1], cuts[1:])


def _middle(cell: shapely.Geometry) -> shapely.Point:
    return cell.centroid if cell.contains(cell.centroid) else cell.representative_point()
