"""How the earlier samples best stand for the area: on which scale, and with which weights."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import shapely

from sondage.arrays import Floats
from sondage.frames.region import Region
from sondage.frames.strata import Frame, Stratum
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.scales import compare_scales, logarithms_of, plain_variogram
from sondage.geostat.screening import area_weights
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.model_choice import to_validate
from sondage.survey.analysis.samples import Samples
from sondage.survey.site.evenly import even_points

_NODES_FOR_A_SAMPLE, _MOST_NODES = 60, 60_000


def compare(inputs: Inputs) -> dict[str, Any]:
    """Each subarea is predicted from its own samples; all as one if none has enough."""
    samples: Samples = inputs["work.admission"].samples
    fewest, names = inputs.threshold("points_for_a_variance"), np.array([str(name) for name in samples.strata])
    values = to_validate(samples.xy, samples.raw, names, fewest)
    values = values or to_validate(samples.xy, samples.raw, np.zeros(len(names), dtype=int), fewest)
    if not any(np.ptp(one.values) for one in values):
        return {}
    models = []
    for parts in (values, [logarithms_of(one) for one in values]):
        variogram = plain_variogram(parts)
        models.append([KrigingModel.of(one, variogram) for one in parts])
    found = compare_scales(*models)
    return {"analysis.log_error_ratio": found.error_ratio, "analysis.log_mean_ratio": found.mean_ratio}


def decluster(inputs: Inputs) -> dict[str, Any]:
    """Each sample stands for the ground of its stratum that lies nearest to it.

    Were the samples placed without regard to their values, the weighted mean would differ from the plain one with a
    variance of s² sum (w - 1/n)².
    """
    samples: Samples = inputs["work.admission"].samples
    frame: Frame = inputs["work.frame"]
    weights, plain = np.zeros((2, len(samples.raw)))
    for stratum in frame.strata if frame.whole.mapped else (frame.whole,):
        own = samples.within([stratum.name]) if frame.whole.mapped else np.ones(len(weights), dtype=bool)
        if own.any() and (nodes := _nodes(stratum, samples.xy[own])) is not None:
            weights[own], plain[own] = stratum.area * area_weights(samples.xy[own], nodes), stratum.area / own.sum()
    if not (weights.any() and np.ptp(samples.raw) and samples.raw.min() >= 0):
        return {}
    weights, plain = weights / weights.sum(), plain / plain.sum()
    mean, unweighted = float(weights @ samples.raw), float(plain @ samples.raw)
    chance = samples.raw.std(ddof=1) * math.sqrt(((weights - plain) ** 2).sum())
    if not (chance and mean and unweighted):
        return {}
    return {
        "work.weights": weights,
        "analysis.weighted_mean": mean,
        "analysis.clustering_score": abs(mean - unweighted) / chance,
        "analysis.clustering_ratio": max(mean / unweighted, unweighted / mean),
    }


def _nodes(stratum: Stratum, xy: Floats) -> Floats | None:
    """Evenly spread over the stratum, or without a map over the ground that the samples enclose."""
    count = min(max(_NODES_FOR_A_SAMPLE * len(xy), 2000), _MOST_NODES)
    if stratum.mapped:
        return even_points(stratum, count)
    hull = shapely.multipoints(xy).convex_hull
    return Region(hull).nodes(count) if hull.area and not stratum.linear else None
