"""The subareas that have a variogram, each kriged from its own samples, with their validation and their means."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from sondage.arrays import Bools, Floats
from sondage.errors import InputError
from sondage.files.cells import find_name
from sondage.frames.region import Region
from sondage.geostat import exceedance
from sondage.geostat.cokriging import Coregionalisation, cokrige
from sondage.geostat.covariance import Block
from sondage.geostat.cross_validation import CrossValidation, leave_one_out, leave_place_out
from sondage.geostat.drift import PLACES_FOR_A_DRIFT, DriftModel
from sondage.geostat.fit import without_error
from sondage.geostat.kriging import Kriged, KrigingModel, area_mean, model_mean
from sondage.geostat.lognormal import log_of_block_mean, mean_of_cells
from sondage.geostat.observations import Observations
from sondage.geostat.sample_variogram import sample_variogram
from sondage.geostat.scales import in_own_unit, logarithms_of, mean_ratio
from sondage.geostat.selection import Form
from sondage.geostat.transformed import antilog_variogram
from sondage.geostat.variogram import Variogram
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.evidence import Evidence
from sondage.survey.analysis.samples import Admission, Samples
from sondage.survey.analysis.sparse_map import Surface
from sondage.survey.analysis.subarea import Subarea
from sondage.survey.analysis.variograms import Variography
from sondage.survey.prior.variation import for_stratum

_NODES_FOR_A_MEAN = 2000
#: The mean of an area needs all its samples in one system of equations.
_MOST_FOR_A_MEAN = 4000
_AZIMUTHS = (0, 45, 90, 135)
_TRENDS = {"none": 0, "linear": 1, "quadratic": 2}


def krige_subareas(
    inputs: Inputs, subareas: list[tuple[Subarea, Region, Evidence, Floats]], limits: list[float]
) -> tuple[list[Surface], CrossValidation, dict[str, Any]]:
    """For each subarea the surface on its cells; and the validation and the facts of all of them."""
    samples: Samples = inputs["work.samples"]
    variography = Variography(inputs, samples, inputs["work.studied"])
    mappers = [_Mapper(inputs, variography, subarea, region, evidence) for subarea, region, evidence, _ in subareas]
    surfaces = [mapper.map(cells, limits) for mapper, (*_, cells) in zip(mappers, subareas, strict=True)]
    validation = CrossValidation.joined(leave_place_out(mapper.model, mapper.neighbours) for mapper in mappers)
    read, factor = validation, None
    if samples.transform == "log":
        read = in_own_unit(validation)
        # The map has the help of close neighbours, so its level is checked with them too.
        singly = CrossValidation.joined(leave_one_out(mapper.model, mapper.neighbours) for mapper in mappers)
        if abs(math.log(ratio := mean_ratio(in_own_unit(singly)))) > math.log(inputs.threshold("back_transform_bias")):
            factor = 1 / ratio
            surfaces = [replace(one, prediction=one.prediction * factor, sd=one.sd * factor) for one in surfaces]
            read = replace(read, residual=read.observed - read.prediction * factor)
    beyond = [
        mapper.model.doubts(cells).any(axis=1)
        for mapper, (*_, cells) in zip(mappers, subareas, strict=True)
        if len(cells)
    ]
    means = {
        mapper.subarea.name: mapper.means(factor or 1.0)
        for mapper in mappers
        if mapper.subarea.count <= _MOST_FOR_A_MEAN
    }
    gaps = [
        abs(mapper.known_mean - own["model"]["estimate"]) / own["model"]["sd"]
        for mapper in mappers
        if mapper.known_mean is not None and (own := means.get(mapper.subarea.name))
    ]
    facts = {
        "analysis.known_mean_gap": max(gaps, default=None),
        "analysis.validation": {
            "samples": len(validation.residual),
            "mean_error": validation.mean_error,
            "root_mean_squared_error": validation.root_mean_squared_error,
            "in_own_unit": {"mean_error": read.mean_error, "root_mean_squared_error": read.root_mean_squared_error},
        },
        "analysis.variance_ratio": validation.mean_squared_deviation_ratio,
        "analysis.variance_explained": read.variance_explained,
        "analysis.map_scaled_by": factor,
        "analysis.beyond_samples": float(np.concatenate(beyond).mean()) or None if beyond else None,
        "analysis.means": means,
        "analysis.area_mean": _of_whole(mappers, means) if len(means) == len(variography.subareas) else None,
        "analysis.directional": {mapper.subarea.name: mapper.directional() for mapper in mappers},
    }
    return surfaces, validation, facts


def form_of(inputs: Inputs, subarea: Subarea) -> Form | None:
    """The model that has taken the place of the subarea's plain variogram."""
    return inputs["work.map_model"].forms.get(subarea.name) if "work.map_model" in inputs else None


def _of_whole(mappers: list[_Mapper], means: dict[str, Any]) -> dict[str, float]:
    """Subareas are taken as independent, which is also why each is kriged by itself."""
    areas = np.array([mapper.region.area * mapper.reached[1] for mapper in mappers])
    shares = areas / areas.sum()
    estimates, sds = np.array([[one["area"]["estimate"], one["area"]["sd"]] for one in means.values()]).T
    return {"estimate": float(shares @ estimates), "sd": float(np.linalg.norm(shares * sds))}


@dataclass(frozen=True)
class _Mapper:
    inputs: Inputs
    variography: Variography
    subarea: Subarea
    region: Region
    evidence: Evidence

    @cached_property
    def reached(self) -> tuple[Floats, float]:
        """Nodes over the ground that the samples reach, and its share of the region."""
        nodes = self.region.nodes(_NODES_FOR_A_MEAN)
        within = self.evidence.reaches(nodes)
        return nodes[within] if within.any() else self.evidence.xy, max(int(within.sum()), 1) / len(nodes)

    @property
    def samples(self) -> Samples:
        return self.variography.samples

    @property
    def data(self) -> Observations:
        return self.samples.observations(self.subarea.rows)

    @property
    def variogram(self) -> Variogram:
        assert self.subarea.variogram is not None
        return self.subarea.variogram

    @property
    def neighbours(self) -> int | None:
        return self.inputs.get("analysis.neighbours")

    @property
    def known_mean(self) -> float | None:
        return for_stratum(self.inputs.get("analysis.known_mean"), self.subarea.name)

    @property
    def form(self) -> Form | None:
        return form_of(self.inputs, self.subarea)

    @cached_property
    def model(self) -> KrigingModel:
        """With a trend or a drift, the variogram is that of the residuals."""
        if self.form:
            return self.form.model(self.data)
        if not (trend := _TRENDS[self.inputs.get("analysis.trend", "none")]):
            return KrigingModel.of(self.data, self.variogram, self._scaled_mean())
        variogram = without_error(self._fit(self.samples.values, trend), float(self.samples.error.mean()))
        return KrigingModel.of(self.data, variogram, trend=trend)

    def map(self, cells: Floats, limits: list[float]) -> Surface:
        logarithmic = self.samples.transform == "log"
        kriged = self._cokriged(cells) or self._kriged(cells, self.model, logarithmic)
        surface = Surface.of(kriged, logarithmic, limits)
        if not (limits and len(cells)):
            return surface
        scaled = [(math.log(limit) if limit > 0 else -math.inf) for limit in limits] if logarithmic else limits
        values, method = self.samples.values, self.inputs["analysis.probability"]
        even = self.form if self.form and self.form.uses and not self.form.growth else None
        if method == "normal" and even and self.inputs.get("analysis.chances_from_logarithms"):
            data = logarithms_of(self.data)
            kriged = self._kriged(cells, even.refitted(data).model(data), True)
            return surface.with_chances(Surface.of(kriged, True, limits).above, limits)
        above = surface.above
        # Indicators and ranks know nothing beyond the samples' extremes, and would call any value there impossible.
        own = values[self.subarea.rows]
        spanned = [own.min() <= limit < own.max() for limit in scaled]
        inner = list(compress(scaled, spanned))
        if inner and method == "indicator":
            variograms = [self._fit((values > limit).astype(float)) for limit in inner]
            above[:, spanned] = exceedance.indicator_exceedance(self.data, cells, inner, variograms, self.neighbours)
        elif inner and method == "disjunctive":
            scores = np.zeros(len(values))
            scores[self.subarea.rows] = exceedance.normal_scores(own)
            variogram = self._fit(scores)
            above[:, spanned] = exceedance.disjunctive_exceedance(self.data, cells, inner, variogram, self.neighbours)
        # Neither sees how far a sample lies above a limit, so both can miss a hot spot that the map shows plainly.
        return surface.with_chances(above, limits)

    def means(self, factor: float) -> dict[str, dict[str, float]]:
        """Of the measurements themselves: block kriging of logarithms would give a geometric mean.

        With a drift it is the mean of the map, which has been multiplied by `factor`.
        """
        rows, data, variogram = self.subarea.rows, self.data, self.variogram
        if self.samples.transform == "log":
            raw = self.samples.raw[rows]
            data = Observations.merged(
                self.samples.xy[rows], raw, -np.expm1(-self.samples.error[rows]) * np.mean(raw**2)
            )
            variogram = antilog_variogram(variogram, float(raw.mean()), raw, self.inputs.threshold("lognormal_excess"))
        if isinstance(self.model, DriftModel):
            fine = self.region.cloud(PLACES_FOR_A_DRIFT)
            fine = fine[within] if (within := self.evidence.reaches(fine)).any() else self.reached[0]
            mean, variance = mean_of_cells(self.model, self.reached[0], self.samples.transform == "log", fine)
            results = {"area": (factor * mean, factor**2 * variance)}
        elif self.form and self.samples.transform != "log":
            results = {"area": area_mean(self.model, self.reached[0])}
        else:
            results = {"area": area_mean(KrigingModel.of(data, variogram, self.known_mean), self.reached[0])}
        if math.isfinite(variogram.sill):
            results["model"] = model_mean(data, variogram)
        return {name: {"estimate": mean, "sd": math.sqrt(variance)} for name, (mean, variance) in results.items()}

    def directional(self) -> dict[str, Any]:
        """Sample variograms by azimuth, in classes twice as wide, for each holds only a quarter of the pairs."""
        assert self.subarea.fitted is not None
        data, classes = self.data, self.subarea.fitted.sample["distance"]
        cutoff = float(classes.max())
        tables = (
            sample_variogram(data.xy, data.values, cutoff, 2 * cutoff / len(classes), azimuth=one) for one in _AZIMUTHS
        )
        return {str(azimuth): table.to_dict("records") for azimuth, table in zip(_AZIMUTHS, tables, strict=True)}

    def _scaled_mean(self) -> float | None:
        """Values with mean m, whose logarithms have variance s², have a mean logarithm of ln(m) - s²/2."""
        if self.known_mean is None or self.samples.transform != "log":
            return self.known_mean
        if self.known_mean <= 0:
            raise self.inputs.error(
                "analysis.known_mean", "the mean is not above 0", "Give it in the measurements' unit."
            )
        return math.log(self.known_mean) - self.variogram.sill / 2

    def _kriged(self, cells: Floats, model: KrigingModel, logarithmic: bool) -> Kriged:
        """At points, or for square blocks with some nodes between one sample and the next."""
        if not (side := self.inputs.get("analysis.block")):
            return model.predict(cells, self.neighbours)
        spacing = math.sqrt(self.region.area / self.subarea.count)
        block = Block.rectangle(side, side, int(np.clip(6 * side / spacing, 4, 24)))
        kriged = model.predict(cells, self.neighbours, block)
        kriged = replace(kriged, variance=kriged.variance + model.unseen(cells))  # a block may be too small to hide it
        if logarithmic and isinstance(model, DriftModel):
            kriged = replace(kriged, prediction=kriged.prediction + model.within(cells, block) / 2)
        return log_of_block_mean(kriged, model, block) if logarithmic else kriged

    def _fit(self, values: Floats, trend: int = 0) -> Variogram:
        """Of residuals from a trend, or of indicators or scores, which are bounded and so have a sill."""
        if fitted := self.variography.fit(self.subarea.rows, values, trend, bounded=not trend):
            return fitted.fits[0].variogram
        raise InputError(
            f"subarea '{self.subarea.name}' has too few samples for a variogram of its own",
            "Leave out analysis.trend, and set analysis.probability: normal.",
        )

    def _cokriged(self, cells: Floats) -> Kriged | None:
        """With the help of a compound that was also measured where the mapped one was not; None if that cannot be."""
        if "analysis.covariable" not in self.inputs or not self.variogram.structures:
            return None
        admission: Admission = self.inputs["work.admission"]
        screened, own = admission.screened, self.subarea.rows
        name = find_name(self.inputs["analysis.covariable"], list(screened.rows.compounds), "other compound")
        strata = {stratum.name for stratum in self.subarea.strata}
        more: Bools = admission.unmeasured & np.array([name in strata for name in screened.strata])
        xy = np.concatenate([self.samples.xy[own], screened.xy[more]])
        guide = np.concatenate([self.samples.table[name].to_numpy()[own], screened.rows.compounds[name][more]])
        known = np.isfinite(guide)
        if self.samples.transform == "log" and (guide[known] > 0).all():
            guide = np.log(guide)
        both = np.flatnonzero(known[: self.subarea.count])
        if len(both) < self.inputs.threshold("points_for_a_variance"):
            self.inputs.warn(f"Subarea '{self.subarea.name}' has too few samples with {name} for co-kriging.")
            return None
        pairs = np.column_stack([self.samples.values[own][both], guide[both]])
        model = Coregionalisation.fitted(xy[both], pairs, self.variogram.structures[0])
        # The fitted nugget holds the laboratory's error already.
        data = Observations.merged(self.data.xy, self.data.values)
        return cokrige([data, Observations.merged(xy[known], guide[known])], cells, model)
