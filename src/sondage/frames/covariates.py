"""What is already mapped, laid on one grid over the frame.

A covariate is constant within a cell and has a value everywhere, since its gaps are filled before anything is drawn.
Its mean over any part of the frame is therefore known exactly, however well or badly it predicts.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from sondage.arrays import Floats, Ints

#: A piece smaller than this share of a cell comes of rounding.
_SHRED = 1e-7


@dataclass(frozen=True)
class Grid:
    """Cells in working metres, numbered row by row from the south-west corner."""

    west: float
    south: float
    width: float  #: of a cell
    height: float
    columns: int
    rows: int

    @property
    def size(self) -> int:
        return self.columns * self.rows

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.west, self.south, self.west + self.columns * self.width, self.south + self.rows * self.height

    def cell_of(self, xy: ArrayLike) -> Ints:
        """The cell of each point; for a point outside, the nearest.

        >>> Grid(0, 0, 10, 10, 3, 2).cell_of([(25, 5), (5, 15), (99, 99)]).tolist()
        [2, 3, 5]
        """
        steps = (np.asarray(xy, dtype=float).reshape(-1, 2) - (self.west, self.south)) / (self.width, self.height)
        column, row = np.clip(np.floor(steps), 0, (self.columns - 1, self.rows - 1)).astype(np.intp).T
        return row * self.columns + column

    def holds(self, xy: ArrayLike) -> NDArray[np.bool_]:
        points = np.asarray(xy, dtype=float).reshape(-1, 2)
        return np.all((points >= self.bounds[:2]) & (points <= self.bounds[2:]), axis=1)

    def centres(self, cells: ArrayLike) -> Floats:
        row, column = np.divmod(np.asarray(cells), self.columns)
        return np.column_stack([self.west + (column + 0.5) * self.width, self.south + (row + 0.5) * self.height])

    def boxes(self, cells: ArrayLike) -> NDArray[np.object_]:
        x, y = self.centres(cells).T
        return shapely.box(x - self.width / 2, y - self.height / 2, x + self.width / 2, y + self.height / 2)

    def cover(self, geometry: shapely.Geometry) -> Cover:
        """The cells that hold some of a polygon, with their exact share of it."""
        return _cover(self, geometry)


@lru_cache(maxsize=16)
def _cover(grid: Grid, geometry: shapely.Geometry) -> Cover:
    """Blocks of cells are quartered until they are full or single, which keeps every intersection small."""
    first, last = grid.cell_of(np.reshape(geometry.bounds, (2, 2))).tolist()
    (low, left), (high, right) = divmod(first, grid.columns), divmod(last, grid.columns)
    side = 1 << max(high - low, right - left).bit_length()
    areas, cell = np.zeros((grid.rows, grid.columns)), grid.width * grid.height
    parts, corners = np.array([geometry]), np.array([(left, low)])
    while True:
        x, y = (corners * (grid.width, grid.height) + (grid.west, grid.south)).T
        parts = _polygons(shapely.intersection(parts, shapely.box(x, y, x + side * grid.width, y + side * grid.height)))
        sizes = np.nan_to_num(shapely.area(parts))
        full = sizes >= (side**2 - _SHRED) * cell
        for column, row in corners[full].tolist():
            areas[row : row + side, column : column + side] = cell
        cut = ~full & (sizes > _SHRED * cell) & (corners < (grid.columns, grid.rows)).all(axis=1)
        parts, corners = parts[cut], corners[cut]
        if side == 1:
            break
        side //= 2
        quarters = side * np.array([(0, 0), (1, 0), (0, 1), (1, 1)])
        parts, corners = np.repeat(parts, 4), (corners[:, None] + quarters).reshape(-1, 2)
    edge, flat = corners[:, 1] * grid.columns + corners[:, 0], areas.ravel()
    flat[edge] = sizes[cut]
    cells = np.flatnonzero(flat)
    return Cover(grid, cells, flat[cells], dict(zip(edge.tolist(), parts, strict=True)))


def _polygons(shapes: NDArray[np.object_]) -> NDArray[np.object_]:
    """Without the lines and points along which they only touched a box."""
    mixed = np.flatnonzero(shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION)
    parts, owners = shapely.get_parts(shapes[mixed], return_index=True)
    solid, kept = shapely.get_dimensions(parts) == 2, shapes.copy()
    kept[mixed] = None
    return shapely.multipolygons(parts[solid], indices=mixed[owners[solid]], out=kept) if solid.any() else kept


@dataclass(frozen=True, eq=False)
class Cover:
    """A polygon as cells of a grid. A cell drawn in proportion to `areas`, then `points_in`, is a uniform point."""

    grid: Grid
    cells: Ints
    areas: Floats
    cut: Mapping[int, shapely.Geometry]  #: for a cell on the edge, the piece that lies in the polygon

    @property
    def xy(self) -> Floats:
        return self.grid.centres(self.cells)

    def points_in(self, cells: ArrayLike, rng: np.random.Generator) -> Floats:
        """A uniform point in the polygon's part of each of these cells of the grid."""
        cells = np.asarray(cells)
        xy = self.grid.centres(cells) + (rng.random((len(cells), 2)) - 0.5) * (self.grid.width, self.grid.height)
        for at, cell in enumerate(cells.tolist()):
            if cell in self.cut:
                xy[at] = _uniform_in(self.cut[cell], rng)
        return xy


def _uniform_in(piece: shapely.Geometry, rng: np.random.Generator) -> Floats:
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(piece))
    areas = shapely.area(triangles)
    corners = shapely.get_coordinates(triangles[rng.choice(len(areas), p=areas / areas.sum())])[:3]
    return rng.dirichlet(np.ones(3)) @ corners


@dataclass(frozen=True, eq=False)
class Covariates:
    """`values` and `gaps` have a row for each cell and a column for each name. A class is its place in `classes`."""

    grid: Grid
    names: tuple[str, ...]
    values: Floats
    gaps: NDArray[np.bool_]  #: where the source had nothing, and the value was filled in
    classes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  #: the largest first

    def only(self, names: Sequence[str]) -> Covariates:
        kept = [self.names.index(name) for name in names]
        classes = {name: labels for name, labels in self.classes.items() if name in names}
        return Covariates(self.grid, tuple(names), self.values[:, kept], self.gaps[:, kept], classes)

    def capped(self, limits: Mapping[str, Sequence[float]]) -> Covariates:
        """With the values of some held between a lowest and a highest."""
        if not limits:
            return self
        low, high = np.transpose([limits.get(name, (-np.inf, np.inf)) for name in self.names])
        return replace(self, values=np.clip(self.values, low, high))

    def at(self, xy: ArrayLike) -> Floats:
        return self.values[self.grid.cell_of(xy)]

    def known_at(self, xy: ArrayLike) -> NDArray[np.bool_]:
        """For each point and covariate, whether the value there comes from the source."""
        return self.grid.holds(xy)[:, None] & ~self.gaps[self.grid.cell_of(xy)]

    def means(self, cover: Cover) -> dict[str, float | dict[str, float]]:
        """Over a polygon; for classes, the share of each."""
        found, shares = dict[str, float | dict[str, float]](), cover.areas / cover.areas.sum()
        for name, column in zip(self.names, self.values[cover.cells].T, strict=True):
            if labels := self.classes.get(name):
                found[name] = dict(zip(labels, np.bincount(column.astype(int), shares).tolist(), strict=False))
            else:
                found[name] = float(shares @ column)
        return found

    def terms(self, values: Floats) -> tuple[Floats, tuple[str, ...]]:
        """Rows of values as the terms of a linear model without its constant, and the covariate of each term.

        A number is one term; classes give a 0/1 term for each but the first.
        """
        columns, owners = [np.empty((len(values), 0))], []
        for name, column in zip(self.names, values.T, strict=True):
            block = column[:, None]
            if name in self.classes:
                block = (block == np.arange(1, len(self.classes[name]))).astype(float)
            columns.append(block)
            owners += [name] * block.shape[1]
        return np.hstack(columns), tuple(owners)
