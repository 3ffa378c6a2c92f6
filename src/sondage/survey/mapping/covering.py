"""The points of one part that cover its covariates."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from sondage.arrays import Floats
from sondage.designs.purposive.annealed import annealed_design
from sondage.designs.purposive.covariate_coverage import anchors, outliers, spread_over
from sondage.designs.purposive.coverage import ClosePairs, coverage_design, with_partners
from sondage.designs.purposive.map_error import map_nodes
from sondage.geostat.drift import Mapped
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.map_model import usable
from sondage.survey.mapping.parts import Part

#: Unless the worst place counts, a class with less than this share of the area gets no points of its own.
_NEGLIGIBLE = 0.005


def to_cover(inputs: Inputs) -> dict[str, Mapped]:
    covariates = usable(inputs, inputs.get("work.covariates"))
    return {name: covariates.only([name]) for name in covariates.names} if covariates else {}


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
    first = anchors(nodes, anchored, count - paired, part.existing, spacing, 0.0 if worst else _NEGLIGIBLE)
    fixed, free = np.vstack([part.existing, first]), count - paired - len(first)
    if worst and free <= inputs.threshold("most_points_to_anneal") and "annealed" not in inputs.excluded("design.type"):
        error = inputs["work.ground"].measurement_variance
        points = annealed_design(region, free, part.model, rng, fixed, None, "maximum", error).points
    else:
        points = coverage_design(region, free, rng, fixed).points
        points = points if worst or not covariates else spread_over(region, points, covariates, fixed, rng)
    points = np.vstack([first, points])
    return with_partners(region, points, paired, pairs.distance, rng) if pairs else points
