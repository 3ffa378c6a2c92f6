"""The points of one part that cover its covariates."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from sondage.arrays import Floats
from sondage.designs.purposive.annealed import annealed_design
from sondage.designs.purposive.covariate_coverage import POINTS_FOR_A_CLASS, anchors, outliers, spread_over
from sondage.designs.purposive.coverage import ClosePairs, coverage_design, with_partners
from sondage.designs.purposive.map_error import map_nodes
from sondage.geostat.drift import PLACES_FOR_A_DRIFT, Mapped
from sondage.geostat.unknown_ground import UnknownClass
from sondage.inference.data import named
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.map_model import usable
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.parts import Part

#: Unless the worst place counts, a class with less than this share of the area gets no points of its own.
_NEGLIGIBLE = 0.005


def to_cover(inputs: Inputs) -> dict[str, Mapped]:
    covariates = usable(inputs, inputs.get("work.covariates"))
    return {name: covariates.only([name]) for name in covariates.names} if covariates else {}


def short_classes(part: Part, points: Floats, covariates: Iterable[Mapped], least: int) -> list[UnknownClass]:
    """Those with fewer points, old and new, than the `least`."""
    found = []
    for own in (one for one in covariates if one.classes):
        cloud, had = part.region.cloud(PLACES_FOR_A_DRIFT), own.at(np.vstack([part.existing, points]))[:, 0]
        sizes = np.bincount(own.at(cloud)[own.known_at(cloud)].astype(int))
        counts = {int(code): int(np.sum(had == code)) for code in np.flatnonzero(sizes > _NEGLIGIBLE * len(cloud))}
        found += [UnknownClass(own, code, count) for code, count in counts.items() if count < least]
    return found


def with_class_points(part: Part, covariates: Iterable[Mapped]) -> Part:
    """No precision is reached while the earlier samples pass a class over."""
    missed = short_classes(part, part.existing[:0], covariates, 1) if len(part.existing) else []
    return replace(part, gap_points=max(part.gap_points, POINTS_FOR_A_CLASS * len(missed))) if missed else part


def tell_missed(inputs: Inputs, layouts: Sequence[Layout]) -> None:
    covariates = to_cover(inputs).values()
    if missed := {one.name: None for own in layouts for one in short_classes(own.part, own.points, covariates, 1)}:
        inputs.warn(
            f"No point lies in {named(missed, 6)}{' in one stratum or more' * (len(layouts) > 1)}. The samples may "
            "then not speak for that ground, and it can stand in the way of a pass. Take more points, and spread them "
            "over the classes.",
            "The design.type covariate-coverage does that.",
        )


def in_every_class(
    part: Part,
    count: int,
    covariates: Iterable[Mapped],
    place: Callable[[int, Floats, ClosePairs | None], Floats],
    pairs: ClosePairs | None,
    rng: np.random.Generator,
) -> Floats:
    """What `place` makes of so many points among fixed ones; with anchors first, if it would pass a class over."""
    points, classed = place(count, part.existing, pairs), [own for own in covariates if own.classes]
    total = count + len(part.existing)
    # Few points cannot give every class a level, and are worth more evenly spread.
    plenty = all(total >= 3 * POINTS_FOR_A_CLASS * len(labels) for own in classed for labels in own.classes.values())
    if not short_classes(part, points, classed, POINTS_FOR_A_CLASS if plenty else 1):
        return points
    nodes = np.vstack([map_nodes(part.region, total)[0], outliers(part.region, classed)])
    spacing, paired = math.sqrt(part.region.area / total), pairs.among(count) if pairs else 0
    first = anchors(nodes, classed, count - paired, part.existing, spacing, _NEGLIGIBLE / 2)
    free = count - paired - len(first)
    points = np.vstack([first, place(free, np.vstack([part.existing, first]), None)]) if free else first
    return with_partners(part.region, points, paired, pairs.distance, rng) if pairs else points


def covering(
    inputs: Inputs,
    part: Part,
    count: int,
    covariates: Sequence[Mapped],
    pairs: ClosePairs | None,
    rng: np.random.Generator,
) -> Floats:
    """Where the worst place counts, annealing looks after the edge."""
    region, total, paired = part.region, count + len(part.existing), pairs.among(count) if pairs else 0
    worst = bool(part.variogram) and (inputs.get("design.criterion") == "maximum" or bool(part.own_limit("kriging_sd")))
    nodes, edge = map_nodes(region, total)
    # Until a covariate is known to help, only its classes are worth a place outside the even spread.
    anchored = [own for own in covariates if part.form or own.classes]
    nodes = np.vstack([nodes, outliers(region, anchored), edge if worst else edge[:0]])
    spacing = math.sqrt(region.area / total)
    first = anchors(nodes, anchored, count - paired, part.existing, spacing, 0.0 if worst else _NEGLIGIBLE / 2)
    fixed, free = np.vstack([part.existing, first]), count - paired - len(first)
    if not free:
        points: Floats = np.empty((0, 2))
    elif (
        worst and free <= inputs.threshold("most_points_to_anneal") and "annealed" not in inputs.excluded("design.type")
    ):
        error = inputs["work.ground"].measurement_variance
        points = annealed_design(region, free, part.model, rng, fixed, None, "maximum", error).points
    else:
        points = coverage_design(region, free, rng, fixed).points
        points = points if worst or not covariates else spread_over(region, points, covariates, fixed, rng)
    points = np.vstack([first, points])
    return with_partners(region, points, paired, pairs.distance, rng) if pairs else points
