"""Each model-based design on the whole frame: with a number of points, or with as many as a precision takes."""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from sondage.arrays import Floats, Ints
from sondage.designs.purposive import grid, hot_spot
from sondage.designs.purposive.annealed import annealed_design
from sondage.designs.purposive.coverage import ClosePairs, coverage_design
from sondage.designs.purposive.nested import nested_design, stage_distances
from sondage.designs.purposive.rows import points_in_rows, rows_design
from sondage.errors import InfeasibleError
from sondage.frames.subareas import locate
from sondage.geostat.line_variance import line_variance, points_on_line
from sondage.inference.procedure import Inputs
from sondage.survey.mapping.covering import covering, in_every_class, to_cover, with_class_points
from sondage.survey.mapping.layouts import Layout
from sondage.survey.mapping.parts import Ground, Part
from sondage.survey.site.lakes import bearing

IN_COVARIATES = "covariate-coverage"
KINDS = ("grid", "coverage", "annealed", "nested", "rows", "hot-spot", IN_COVARIATES)
#: The measures of a `Layout` that are the error of a mean.
OF_MEAN = ("sd", "model_sd")
#: The fewest points that meet a limit are sought to within this share, since each try is a whole design.
_NEAR_ENOUGH = 0.04
_MOST_SOUGHT = 5000
#: So many points tell about all that an area can of the process behind it.
_EXHAUSTIVE = 1000
#: Points that join a design are tried in many numbers, so each gets few starts.
_INFILL_STARTS = 2


class Placer:
    """Lays out designs with the options of one case. Every method gives a layout for each part."""

    def __init__(self, inputs: Inputs, helped: bool = False) -> None:
        self.inputs, self.method = inputs, inputs["mapping.method"]
        self.ground: Ground = inputs["work.ground"]
        # Rows, nests and a search need their own pattern, to which the earlier samples add nothing.
        infill = self.method in ("kriging", "distance", "autocorrelation")
        self.parts = [
            part if infill else replace(part, existing=part.existing[:0], earlier=None) for part in self.ground.parts
        ]
        if helped and "work.drifts" in inputs:
            least, forms = round(inputs.threshold("samples_for_a_drift")), inputs["work.drifts"]
            self.parts = [
                one.with_drift(form, least) if form else one for one, form in zip(self.parts, forms, strict=True)
            ]
        self.covariates = to_cover(inputs)
        if self.method == "kriging":
            self.parts = [with_class_points(part, self.covariates.values()) for part in self.parts]
        self.most = math.inf  #: new points in a part, beyond which a design is of no interest
        self._own: dict[Part, Layout] = {}
        self.pattern, self.azimuth = inputs.get("design.pattern", "square"), inputs.get("design.azimuth", 90.0)

    def counts_on(self, covariate: str) -> bool:
        return any(use.name == covariate for part in self.parts if part.form for use in part.form.uses)

    def shares(self, count: int) -> list[int]:
        """New points for each part, none of which is left without.

        Old and new together lie equally dense; where each part's mean counts, they are shared as by equation 12.
        """
        old, by_means = np.array([len(part.existing) for part in self.parts]), self.method == "autocorrelation"
        if by_means and not (old.any() and self.inputs.get("aim.question") == "where"):
            usual = self.inputs.threshold("usual_relative_variance")
            claims = np.array([math.prod(self.line_counts(part, usual)) for part in self.parts])
        else:
            claims = np.array([part.region.area for part in self.parts])
        if by_means and old.any():
            due = (count + old.sum()) * claims / claims.sum()
            old = np.array([_worth(part, own) for part, own in zip(self.parts, due, strict=True)])
        new = np.array(self.floors)
        for _ in range(count - new.sum()):
            new[np.argmax(claims / (old + new + 0.5))] += 1
        return new.tolist()

    @cached_property
    def floors(self) -> list[int]:
        """The fewest new points in each part: one if it has no old ones, or what its own limits take."""
        return [
            max(int(not len(part.existing)), part.least_points, len(self.own(part).points) if part.limits else 0)
            for part in self.parts
        ]

    def own(self, part: Part) -> Layout:
        """The fewest points that keep the limits of the part itself."""
        if part not in self._own:
            layout = self._layout(part, np.empty((0, 2)))
            for limit in part.limits:
                kind = IN_COVARIATES if part.form else "coverage" if limit.measure in OF_MEAN else "grid"
                try:
                    if layout.held(limit.measure) > limit.value:
                        alone = replace(part, limits=(limit,))
                        found = replace(self._to_meet(kind, alone, limit.measure, math.inf), part=part)
                        layout = found if self.keeps_own(found) or not len(layout.points) else self.mended(layout)
                except InfeasibleError as error:
                    fact = f"constraints.by_stratum.{part.stratum.name}.{limit.key}"
                    would_do = dict.fromkeys([fact], *error.would_do.values()) if error.would_do else {}
                    raise InfeasibleError(
                        f"In stratum {part.stratum.name} ({fact}): {error.message}", would_do
                    ) from None
            self._own[part] = layout
        return self._own[part]

    def keeps_own(self, layout: Layout) -> bool:
        return all(layout.held(one.measure) <= one.value * (1 + 1e-9) for one in layout.part.limits)

    def mended(self, layout: Layout) -> Layout:
        """With as few points added as the limits of its part take."""
        if self.keeps_own(layout):
            return layout
        return _search(partial(self.added_to, layout), self.keeps_own, max(len(layout.points) // 4, 1))

    def added_to(self, layout: Layout, count: int) -> Layout:
        """With more points in its gaps."""
        if not count:
            return layout
        if len(layout.points) + count > self.most:
            raise InfeasibleError(f"The precision that is asked takes over {self.most:,} points.")
        part, fixed = layout.part, np.vstack([layout.part.existing, layout.points])
        added = coverage_design(part.region, count, self._rng(part.stratum.name), fixed, starts=_INFILL_STARTS).points
        return self._layout(part, np.vstack([layout.points, added]))

    @property
    def least(self) -> int:
        return max(1, sum(self.floors))

    def of_size(self, kind: str, count: int) -> list[Layout]:
        """Exactly `count` new points."""
        if kind == "nested":
            return self._nested(count)
        if kind == "hot-spot":
            return self._searching(grid.grid_of(self.ground.region, count, self.pattern, self.azimuth))
        if count < self.least:
            need = "a point" if max(self.floors) <= 1 else "its least number of points"
            need = "the points that its own limit takes" if any(part.limits for part in self.parts) else need
            raise InfeasibleError(
                f"Each stratum needs {need}, so take at least {self.least}.", {"design.points": self.least}
            )
        return [self.spread(kind, part, size) for part, size in zip(self.parts, self.shares(count), strict=True)]

    def to_meet(self, kind: str, measure: str, limit: float) -> list[Layout]:
        """The fewest points for which a property of `Layout`, or `hit_probability`, meets the limit."""
        if measure == "hit_probability":
            region, rng = self.ground.region, self._rng("")
            return self._searching(hot_spot.hot_spot_design(region, self.spot, limit, rng, self.pattern, self.azimuth))
        return [self._to_meet(kind, part, measure, limit) for part in self.parts]

    def _to_meet(self, kind: str, part: Part, measure: str, limit: float) -> Layout:
        if kind != "grid" or measure in OF_MEAN or part.form:
            return self._fewest(kind, part, measure, limit)
        if len(part.existing) and self.meets(as_it_is := self.spread(kind, part, 0), measure, limit):
            return as_it_is
        if measure == "relative_variance":
            laid = self._by_equation_12(part, limit)
        else:
            laid = self._grid_for_sd(part, self.limit_in(part, measure, limit))
        if len(laid.points) < part.least_for_a_precision:
            return self._fewest(kind, part, measure, limit)
        if not self.keeps_own(laid) and math.isfinite(limit):
            return own if self.meets(own := self.own(part), measure, limit) else self.mended(laid)
        if len(part.existing) and len(laid.points) > 1 and (self.method == "autocorrelation" or math.isinf(limit)):
            meets, most = partial(self.meets, measure=measure, limit=limit), len(laid.points) - 1
            if meets(fewer := self.spread("coverage", part, most)):
                return _search(partial(self.spread, "coverage", part), meets, math.ceil(most / 2), fewer)
        return laid

    def guess(self, part: Part, measure: str, limit: float) -> int:
        """Roughly the points, old and new, that a part needs."""
        if measure == "relative_variance":
            return math.prod(self.line_counts(part, limit))
        assert part.variogram is not None
        if measure in OF_MEAN:  # as for a random sample, of which an even spread saves about half
            spread = float(part.variogram(math.sqrt(part.region.area) / 2)) + self.ground.measurement_variance
            spread *= part.logarithms.level**2 if part.logarithms else 1.0
            return math.ceil(spread / self.limit_in(part, measure, limit) ** 2 / 2)
        widest, limit = math.sqrt(part.region.area), self.limit_in(part, measure, limit)
        spacing = grid.spacing_for_sd(limit, part.variogram, widest, "square", self.ground.measurement_variance)
        return math.ceil(part.region.area / spacing**2 + part.region.perimeter / spacing / 4)

    def least_model_sd(self) -> float:
        """The finest limit on the model mean that is worth seeking."""
        return max(
            self._layout(part, part.region.nodes(_EXHAUSTIVE)).model_sd
            * math.sqrt(part.region.area / self.ground.region.area)
            for part in self.parts
        )

    def line_counts(self, part: Part, relative_variance: float) -> tuple[int, int]:
        """Points along and across, by equation 12 of Wehrens et al. (1993) for each direction in turn.

        Where a map is made as fine as a budget allows, `relative_variance` is that of the largest part. A smaller one
        is held to more in proportion, up to the usual limit, or an inlet would get as many points as the open water.
        """
        if own := part.own_limit("relative_variance"):
            relative_variance = own
        elif self.inputs.get("aim.question") == "where" and "constraints.relative_variance" not in self.inputs:
            eased = relative_variance * max(one.stratum.area for one in self.parts) / (part.stratum.area or math.inf)
            relative_variance = max(relative_variance, min(eased, self.inputs.threshold("usual_relative_variance")))
        counts = [points_on_line(size, distance, relative_variance) for size, distance in part.sides]
        while math.prod(counts) < part.least_points:  # a further point where they lie farthest apart
            gaps = [size / distance / count for (size, distance), count in zip(part.sides, counts, strict=True)]
            counts[gaps.index(max(gaps))] += 1
        return counts[0], math.prod(counts[1:])

    def by_equation_12(self, relative_variance: float) -> list[Layout]:
        return [self._by_equation_12(part, relative_variance) for part in self.parts]

    def _by_equation_12(self, part: Part, relative_variance: float) -> Layout:
        along, across = self.line_counts(part, relative_variance)
        if along * across > grid.MOST_POINTS:
            asked = part.own_limit("relative_variance") or relative_variance
            raise InfeasibleError(f"A relative variance of {asked:g} takes over {grid.MOST_POINTS:,} points.")
        laid = grid.fitted_grid(part.region, (along, across), part.azimuth)
        variances = [line_variance(count, *side) for count, side in zip((along, across), part.sides, strict=False)]
        facts = {**_grid_facts(laid), "grid": [along, across], "line_variance": variances}
        facts["row_spacing"] = laid.row_spacing if across > 1 else None
        return self._layout(part, laid.points, facts)

    def rows(self) -> list[Layout]:
        """Rows in each part: crossed, and along the current, where the part is wide enough.

        Local parts get none; nor do those that have a variogram, as long as another has not.
        """
        wanted = [part for part in self.parts if not part.local] or self.parts
        wanted = [part for part in wanted if not part.distance_from_variogram] or wanted
        intervals = round(self.inputs.threshold("row_length") / self.inputs.threshold("row_step"))
        layouts = []
        for part in self.parts:
            if part not in wanted:
                layouts.append(self._layout(part, np.empty((0, 2))))
                continue
            assert part.correlation_distance is not None
            spacing = part.correlation_distance * self.inputs.threshold("row_step")
            crossed = part.width >= part.correlation_distance * self.inputs.threshold("narrowest_for_two_rows")
            current = self.inputs.get("lake.current_direction") if crossed and part.stratum.mapped else None
            azimuth = self.inputs.get("design.azimuth", part.azimuth if current is None else bearing(current) % 180)
            laid = rows_design(part.region, spacing, intervals, azimuth, crossed)
            facts = {"spacing": spacing, "azimuth": azimuth, "rows": int(laid.rows.max())}
            facts["full_rows"] = points_in_rows(intervals, crossed) if laid.missing else None
            layouts.append(self._layout(part, laid.points, facts, laid.rows))
        return layouts

    @property
    def spot(self) -> hot_spot.HotSpot:
        length, width = self.inputs["aim.hot_spot.length"], self.inputs["aim.hot_spot.width"]
        return hot_spot.HotSpot(length, width, self.inputs.get("aim.hot_spot.azimuth"))

    def hit_probability(self, spacing: float) -> float:
        return hot_spot.hit_probability(self.spot, spacing, self.pattern, self.azimuth)

    def spread(self, kind: str, part: Part, count: int) -> Layout:
        if not count:
            return self._layout(part, np.empty((0, 2)))
        if count > self.most:
            raise InfeasibleError(f"The precision that is asked takes over {self.most:,} points.")
        if kind == "grid" and self.method == "autocorrelation" and len(part.existing):
            kind = "coverage"  # a grid would not heed the gaps between the earlier samples
        if kind == "grid":
            laid = grid.grid_of(part.region, count, self.pattern, self.azimuth)
            return self._layout(part, laid.points, _grid_facts(laid))
        rng, pairs = self._rng(part.stratum.name), None
        if share := self.inputs.get("design.close_pairs"):
            spacing = math.sqrt(part.region.area / (count + len(part.existing)))
            usual = spacing * self.inputs.threshold("pair_share_of_spacing")
            pairs = ClosePairs(share, self.inputs.get("design.pair_distance", usual))
        if kind == IN_COVARIATES:
            points = covering(self.inputs, part, count, list(self.covariates.values()), pairs, rng)
        else:
            points = in_every_class(
                part, count, self.covariates.values(), partial(self._placed, kind, part, rng), pairs, rng
            )
        paired = pairs and pairs.among(count)
        facts = {"close_pairs": paired, "pair_distance": pairs.distance} if pairs and paired else {}
        return self._layout(part, points, facts)

    def _placed(
        self, kind: str, part: Part, rng: np.random.Generator, count: int, fixed: Floats, pairs: ClosePairs | None
    ) -> Floats:
        if kind == "coverage":
            return coverage_design(part.region, count, rng, fixed, pairs).points
        assert part.variogram is not None
        options = self.inputs.get("design.criterion", "mean"), self.ground.measurement_variance
        return annealed_design(part.region, count, part.variogram, rng, fixed, pairs, *options).points

    def limit_in(self, part: Part, measure: str, limit: float) -> float:
        """For the overall mean, a part with share w of the area may have variance limit^2 / w: these add up.

        Its own limit on a mean comes on top of that; any other takes the place of the common one.
        """
        if measure not in OF_MEAN:
            return part.own_limit(measure) or limit
        return min(limit * math.sqrt(self.ground.region.area / part.region.area), part.own_limit(measure) or math.inf)

    def meets(self, layout: Layout, measure: str, limit: float) -> bool:
        """Whether this part does its share of a limit, and keeps its own."""
        enough = len(layout.points) >= layout.part.least_for_a_precision
        return enough and layout.held(measure) <= self.limit_in(layout.part, measure, limit) and self.keeps_own(layout)

    def _fewest(self, kind: str, part: Part, measure: str, limit: float) -> Layout:
        meets = partial(self.meets, measure=measure, limit=limit)
        if len(part.existing) and meets(as_it_is := self.spread(kind, part, 0)):
            return as_it_is
        total = self.guess(part, measure, limit)
        first = max(total - len(part.existing), math.ceil(total / 10), part.least_for_a_precision)
        return _search(lambda count: self.spread(kind, part, count), meets, first)

    def _grid_for_sd(self, part: Part, limit: float) -> Layout:
        assert part.variogram is not None
        options = self.pattern, self.ground.measurement_variance, self.azimuth
        laid = grid.grid_for_sd(part.region, limit, part.variogram, *options)
        return self._layout(part, laid.points, {**_grid_facts(laid), "edge_points": laid.added})

    def _searching(self, laid: grid.Grid) -> list[Layout]:
        return self._split(laid.points, {**_grid_facts(laid), "hit_probability": self.hit_probability(laid.spacing)})

    def _nested(self, count: int) -> list[Layout]:
        stages, ratio = round(self.inputs.threshold("nested_stages")), self.inputs.threshold("nested_ratio")
        if count < (least := 2 * (len(self.inputs.get("design.nested_distances", range(stages))) + 1)):
            raise InfeasibleError(f"A nested design takes at least {least} points.", {"design.points": least})
        between_stations = math.sqrt(self.ground.region.area * (stages + 1) / count)
        distances = self.inputs.get("design.nested_distances") or stage_distances(
            between_stations / ratio, ratio, stages
        )
        laid = nested_design(self.ground.region, count, distances, self._rng(""))
        if laid.shortened:
            self.inputs.warn(f"{laid.shortened} steps of the nested design are shortened, as the area is too narrow.")
        return self._split(laid.points, {"distances": list(laid.distances)}, laid.stations)

    def _split(self, points: Floats, facts: dict[str, Any], groups: Ints | None = None) -> list[Layout]:
        """One design over all strata, told by stratum."""
        homes = locate([part.region for part in self.parts], points)
        return [
            self._layout(part, points[homes == index], facts, None if groups is None else groups[homes == index])
            for index, part in enumerate(self.parts)
        ]

    def _layout(
        self, part: Part, points: Floats, facts: dict[str, Any] | None = None, groups: Ints | None = None
    ) -> Layout:
        return Layout(part, points, self.ground.measurement_variance, facts or {}, groups)

    def _rng(self, name: str) -> np.random.Generator:
        return np.random.default_rng([self.inputs.get("seed", 0), zlib.crc32(name.encode())])


def count_of(layouts: Sequence[Layout]) -> int:
    return sum(len(layout.points) for layout in layouts)


def _worth(part: Part, due: float) -> int:
    """The earlier samples, of which those count as one that share a cell of a grid with `due` points."""
    return len(np.unique(part.existing // math.sqrt(part.region.area / due), axis=0))


def _grid_facts(laid: grid.Grid) -> dict[str, Any]:
    return {"pattern": laid.pattern, "spacing": laid.spacing, "row_spacing": laid.row_spacing, "azimuth": laid.azimuth}


def _search(
    make: Callable[[int], Layout], meets: Callable[[Layout], bool], count: int, enough: Layout | None = None
) -> Layout:
    """The smallest layout that meets the limit, by stepping out from a first count and then halving."""
    too_few, fewest = 0, len(enough.points) if enough else 0
    while enough is None or fewest - too_few > max(1, _NEAR_ENOUGH * too_few):
        if count > _MOST_SOUGHT:
            raise InfeasibleError(f"The precision that is asked takes over {_MOST_SOUGHT:,} points. Ask for less.")
        if meets(layout := make(count)):
            enough, fewest = layout, count
        else:
            too_few = count
        if enough is None:
            count = math.ceil(1.3 * count)
        elif too_few:
            count = (too_few + fewest) // 2
        else:
            count = int(0.75 * count)
    return enough
