"""Turns the ragged pieces of an overlay into tidy polygons that tile an outline."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from sondage.frames.region import polygons_of

#: Corners are rounded to this many metres, so that neighbours share their borders exactly.
PRECISION = 1e-3


def nearest_territories(
    shapes: Sequence[shapely.Geometry], outline: shapely.Geometry, step: float
) -> list[shapely.Geometry]:
    """For each shape, the ground around the outline that is nearer to it than to any other, to about `step`."""
    corners, owners = shapely.get_coordinates(shapely.segmentize(shapes, step), return_index=True)
    corners, first = np.unique(corners.round(3), axis=0, return_index=True)
    cells = shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(corners), extend_to=outline.buffer(step).envelope, ordered=True)
    )
    cells = shapely.make_valid(cells)
    return [shapely.union_all(cells[owners[first] == index], grid_size=PRECISION) for index in range(len(shapes))]


def without_slivers(shape: shapely.Geometry, least_width: float, least_area: float) -> shapely.Geometry:
    """The shape less its tails and parts that are narrower or smaller than this."""
    opened = shape.buffer(-least_width / 2, join_style="mitre").buffer(least_width / 2 * 1.01, join_style="mitre")
    parts = polygons_of(shapely.intersection(shape, opened))
    return shapely.multipolygons(parts[shapely.area(parts) >= least_area]) or shapely.Polygon()


def tidy_tiles(
    outline: shapely.Geometry,
    classes: Sequence[shapely.Geometry],
    zones: Sequence[shapely.Geometry],
    least_width: float,
    least_area: float,
) -> list[tuple[int, shapely.Geometry]]:
    """Connected tiles, each with its index in `classes` followed by `zones`.

    The classes lose their slivers to the nearest class. Zones lie over the classes, the first on top, and keep their
    shape however narrow they are. What they cut off from a class joins its neighbour if it is a sliver.
    """
    cores = [without_slivers(shape, least_width, least_area) for shape in classes]
    if all(core.is_empty for core in cores):
        cores[int(np.argmax(shapely.area(classes)))] = outline
    # Drawn in a little, neighbouring cores have no corner in common.
    inner = shapely.buffer(cores, -least_width / 20, join_style="mitre")
    territories = nearest_territories(list(np.where(shapely.is_empty(inner), cores, inner)), outline, least_width / 2)
    layers = [*zones, *cores, *territories]
    labels = [*range(len(classes), len(classes) + len(zones)), *range(len(classes)), *range(len(classes))]

    borders = [shapely.boundary(polygons_of(shape)) for shape in (outline, *layers)]
    noded = shapely.union_all(np.concatenate(borders), grid_size=PRECISION)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    x, y = shapely.get_coordinates(shapely.point_on_surface(faces)).T
    owner = np.full(len(faces), -1)
    for layer, label in reversed(list(zip(layers, labels, strict=True))):
        owner[shapely.intersects_xy(layer, x, y)] = label
    wet = shapely.intersects_xy(outline, x, y)
    tiles = [
        (int(label), part)
        for label in np.unique(owner[wet])
        for part in polygons_of(shapely.union_all(faces[wet & (owner == label)]))
    ]
    return _absorb_slivers(tiles, len(classes), least_width, least_area)


def _absorb_slivers(
    tiles: list[tuple[int, shapely.Geometry]], classes: int, least_width: float, least_area: float
) -> list[tuple[int, shapely.Geometry]]:
    """Smallest first, a sliver joins the tile with which it shares most border or, lying apart, the nearest."""

    def is_sliver(label: int, shape: shapely.Geometry) -> bool:
        if label >= classes:
            return shape.area < (least_width / 4) ** 2
        return label < 0 or shape.area < least_area or shape.buffer(-least_width / 2).is_empty

    marked = [(label, shape, is_sliver(label, shape)) for label, shape in tiles]
    while len(marked) > 1 and any(sliver for *_, sliver in marked):
        index = min((i for i, tile in enumerate(marked) if tile[2]), key=lambda i: marked[i][1].area)
        _, sliver, _ = marked.pop(index)
        others = np.array([shape for _, shape, _ in marked])
        shared = shapely.length(shapely.intersection(sliver, others))
        # A zone stays as it was drawn if a class can take the sliver.
        in_class = np.array([label < classes for label, *_ in marked])
        shared = shared * in_class if (shared * in_class).any() else shared
        if shared.any() and (in_class[shared.argmax()] or sliver.area < least_width**2):
            index = int(shared.argmax())
        else:
            index = int(np.lexsort((shapely.distance(sliver, others), ~in_class))[0])
        label, shape, was_sliver = marked[index]
        joined = shapely.union(shape, sliver)
        marked[index] = (label, joined, was_sliver and is_sliver(label, joined))
    return [(label, shape) for label, shape, _ in marked]
