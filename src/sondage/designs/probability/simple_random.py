"""Simple random sampling: every point independent and uniform, analysed singly or mixed into composites."""

from __future__ import annotations

from dataclasses import replace
from typing import ClassVar

import numpy as np

from sondage.arrays import Floats
from sondage.designs.base import Design, Draw, Estimator, NotOffered, Prior, Scheme
from sondage.designs.listing import point_table, spare
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability import courses, land
from sondage.frames.strata import Stratum, equally_large


class SimpleRandom(Design):
    """n points, with variance G/n; or n composites of m cores, with variance G/(n m).

    Composites across the strata of a map take the same number of cores from each, and G is the mean of theirs.
    """

    name: ClassVar[str] = "simple-random"
    compositing: ClassVar[dict[str, int]] = {"none": 3, "across-strata": 1}

    def __init__(self, stratum: Stratum, scheme: Scheme) -> None:
        super().__init__(stratum, scheme)
        self._mixed = scheme.compositing == "across-strata"
        self._linear = stratum.linear or stratum.network is not None
        self._parts = stratum.parts if self._mixed and scheme.type == "stratified-random" else ()
        areas = [part.area for part in self._parts]
        if areas and not equally_large(areas):
            raise NotOffered(
                f"cores can be mixed across strata only if those are equal in area, and these run from "
                f"{min(areas):,.0f} to {max(areas):,.0f} m2",
                "Set design.compositing to none, or design.type to compact-strata.",
            )

    def model(self, prior: Prior) -> StageModel:
        stratum, spread, step = self.stratum, self._spread(prior), len(self._parts) or 1
        model = StageModel(stratum.name, stratum.area, (spread, 0.0, 0.0), stratum.domain, extent=stratum.extent)
        if self._mixed:
            return replace(
                model, components=(0.0, spread, 0.0), least=(1, step, 1), most=(None, None, 1), step=step, sampled_at=1
            )
        if self._linear:
            # Each point takes the crew to a water course, at the same cost as in a multi-stage design.
            return replace(model, clustered=True, probabilities=courses.Courses.of(stratum).shares)
        return model

    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        draws, cores, _ = sizes
        parts = len(self._parts) or 1
        if cores % parts:
            raise NotOffered(
                f"a composite of {cores} cores cannot take as many from each of {parts} strata",
                f"Give a multiple of {parts} cores.",
            )
        each = cores // parts
        extra = spare(draws * each, reserves)
        # `rank` counts the points of one part: `each` to a draw, and then its reserves.
        rank, part = np.divmod(np.arange((draws * each + extra) * parts), parts)
        main = rank < draws * each
        xy = self._points(rng.random((len(rank), 2)), parts)
        draw = rank // each + 1
        return Draw(
            point_table(
                xy,
                draw=draw,
                cell=part + 1 if self._parts else 0,
                sample=draw * main,
                replaces=np.where(main, "", "point"),
                weight=main * self.stratum.area / (draws * cores),
            ),
            cells=tuple(region.geometry for region in self._parts),
        )

    def estimator(self, sizes: Sizes) -> Estimator:
        if sizes[0] == 1:
            return Estimator(
                "prediction",
                "The result of the one laboratory sample estimates the mean without bias. One result shows no spread, "
                "so its standard error is the predicted one.",
            )
        return Estimator(
            "draws",
            f"The mean is the plain mean of the {'composites' if self._mixed else 'points'}, each of which is a draw. "
            "Its variance follows from the spread of their results. Both estimators are unbiased.",
        )

    def _spread(self, prior: Prior) -> float:
        if self._linear:
            return courses.mean_semivariance(self.stratum, prior, self.scheme.distance)
        if self._parts and prior.components is None:
            return float(np.mean([land.over_region(part, prior) for part in self._parts]))
        return land.over_stratum(self.stratum, prior)

    def _points(self, u: Floats, parts: int) -> Floats:
        """Uniform points, from each of the parts in turn."""
        if self.stratum.network is not None:
            network, lines = courses.lines_of(self.stratum)
            return network.locate(*network.at(lines, u))
        if self.stratum.region is None:
            raise NotOffered(f"stratum '{self.stratum.name}' has no map to draw points on", "Give frame.file.")
        xy = np.empty_like(u)
        for index, region in enumerate(self._parts or (self.stratum.region,)):
            xy[index::parts] = region.at(u[index::parts])
        return xy
