"""What is already mapped, laid on one grid over the frame.

A covariate is constant within a cell and has a value everywhere, since its gaps are filled before anything is drawn.
Its mean over any part of the frame is therefore known exactly, however well or badly it predicts.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from sondage.arrays import Floats, Ints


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
        shapely.prepare(geometry)
        first, last = self.cell_of(np.reshape(geometry.bounds, (2, 2)))
        (low, left), (high, right) = divmod(first, self.columns), divmod(last, self.columns)
        whole: list[Ints] = []
        cut: dict[int, shapely.Geometry] = {}
        self._divide(geometry, (low, high + 1, left, right + 1), whole, cut)
        cells = np.sort(np.concatenate([*whole, np.fromiter(cut, np.intp)]))
        areas = np.full(len(cells), self.width * self.height)
        areas[np.searchsorted(cells, list(cut))] = shapely.area(list(cut.values()))
        return Cover(self, cells, areas, cut)

    def _divide(
        self, part: shapely.Geometry, block: tuple[int, ...], whole: list[Ints], cut: dict[int, shapely.Geometry]
    ) -> None:
        """Halving keeps each intersection small, where an outline has many vertices."""
        low, high, left, right = block
        x, y = self.west + np.array([left, right]) * self.width, self.south + np.array([low, high]) * self.height
        box = shapely.box(x[0], y[0], x[1], y[1])
        part = _polygons(part.intersection(box))
        if part.is_empty:
            return
        full = part.area >= box.area * (1 - 1e-12)
        if not full and (high - low) * (right - left) > 64:
            if high - low > right - left:
                halves = (low, (low + high) // 2, left, right), ((low + high) // 2, high, left, right)
            else:
                halves = (low, high, left, (left + right) // 2), (low, high, (left + right) // 2, right)
            for half in halves:
                self._divide(part, half, whole, cut)
            return
        cells = (np.arange(low, high)[:, None] * self.columns + np.arange(left, right)).ravel()
        if full:
            whole.append(cells)
            return
        boxes = self.boxes(cells)
        shapely.prepare(part)
        inside = shapely.covers(part, boxes)
        whole.append(cells[inside])
        edge = ~inside & shapely.intersects(part, boxes)
        for cell, piece in zip(cells[edge].tolist(), shapely.intersection(part, boxes[edge]), strict=True):
            if piece.area > 1e-9 * self.width * self.height:
                cut[cell] = _polygons(piece)


def _polygons(geometry: shapely.Geometry) -> shapely.Geometry:
    if geometry.geom_type in ("Polygon", "MultiPolygon"):
        return geometry
    return shapely.union_all([part for part in shapely.get_parts(geometry) if part.area > 0])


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
    classes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def only(self, names: Sequence[str]) -> Covariates:
        kept = [self.names.index(name) for name in names]
        classes = {name: labels for name, labels in self.classes.items() if name in names}
        return Covariates(self.grid, tuple(names), self.values[:, kept], self.gaps[:, kept], classes)

    def at(self, xy: ArrayLike) -> Floats:
        return self.values[self.grid.cell_of(xy)]

    def known_at(self, xy: ArrayLike) -> NDArray[np.bool_]:
        """For each point and covariate, whether the value there comes from the source."""
        return self.grid.holds(xy)[:, None] & ~self.gaps[self.grid.cell_of(xy)]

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
