"""What is known of each part of the frame before points are placed: its shape, its variation, its earlier samples."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely

from sondage.arrays import Floats
from sondage.frames.region import Region
from sondage.frames.strata import Frame, Stratum
from sondage.frames.subareas import dimensions, locate
from sondage.geostat.exceedance import from_logarithms
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.observations import Observations
from sondage.geostat.selection import Form
from sondage.geostat.variogram import Structure, Variogram
from sondage.inference.procedure import Inputs
from sondage.survey.prior.laboratory import is_stated, laboratory_variance
from sondage.survey.prior.libraries import total_entry
from sondage.survey.prior.variation import for_stratum, variogram_of
from sondage.survey.site.frame import check_strata

#: The width of the rectangle that stands in for a stratum with only a length, as a share of that length.
_THIN = 1e-4
_LEVEL_NODES, _GAP_NODES, _NEIGHBOURS = 500, 1500, 32
_OWN_LIMITS = ("relative_variance", "kriging_sd", "sd", "relative_sd")


@dataclass(frozen=True, eq=False)
class Logarithms:
    """What the error of a mean depends on where the variogram is one of logarithms."""

    level: float  #: the expected mean, in the unit of the measurements


@dataclass(frozen=True)
class OwnLimit:
    """A precision that is asked of one part."""

    key: str  #: under constraints.by_stratum
    given: float
    measure: str  #: the property of a `Layout` that is held to it
    scale: float = 1.0  #: of the limit, for each unit of the measure

    @property
    def value(self) -> float:
        return self.given / self.scale


@dataclass(frozen=True, eq=False)
class Part:
    """A stratum, which is designed and interpolated on its own. Without a map, `region` is a rectangle of its size."""

    stratum: Stratum
    region: Region
    length: float
    width: float  #: 0 for a stratum that is taken as a line
    azimuth: float
    variogram: Variogram | None
    correlation_distance: float | None
    existing: Floats
    distance_from_variogram: bool  #: the correlation distance is only a summary of the variogram
    local: bool  #: the small surroundings of a harbour, an inlet or the like
    logarithms: Logarithms | None = None
    stretch: tuple[float, float] = (0.0, 1.0)  #: the azimuth of the correlation distance, and its share left across
    least_points: int = 0
    gap_points: int = 0  #: the new points that any precision takes, for ground that the earlier samples leave out
    limits: tuple[OwnLimit, ...] = ()
    earlier: Observations | None = field(default=None, repr=False)  #: the samples at `existing`
    form: Form | None = field(default=None, repr=False)  #: the drift, and then `variogram` is that of what it leaves

    def own_limit(self, measure: str) -> float | None:
        return min((one.value for one in self.limits if one.measure == measure), default=None)

    @property
    def least_for_a_precision(self) -> int:
        return max(self.least_points, self.gap_points)

    @property
    def model(self) -> Variogram:
        """The variogram; for want of one the correlation alone, with a sill of 1."""
        return self.variogram or Variogram(0.0, (self.correlation,))

    def kriging(self, data: Observations) -> KrigingModel:
        return (self.form or Form(self.model)).model(data)

    def with_drift(self, form: Form, least: int) -> Part:
        """It takes the `least` points, old and new, to check a drift. What that explains lifts a lognormal's errors."""
        explained = max(self.model.sill - form.variogram.sill, 0.0)
        logarithms = self.logarithms and Logarithms(self.logarithms.level * math.exp(explained / 2))
        gap_points = max(self.gap_points, least - len(self.existing))
        return replace(self, variogram=form.variogram, form=form, logarithms=logarithms, gap_points=gap_points)

    @property
    def correlation(self) -> Structure:
        """exp(-h/T), as a variogram with a sill of 1."""
        return Structure("exponential", 1.0, self.correlation_distance, azimuth=self.stretch[0], ratio=self.stretch[1])

    @property
    def sides(self) -> list[tuple[float, float]]:
        """The length and any width, each with the correlation distance in its direction."""
        assert self.correlation_distance is not None
        angles = np.radians([self.azimuth, self.azimuth + 90])
        distances = self.correlation_distance / self.correlation.distance(np.sin(angles), np.cos(angles))
        return [(size, float(own)) for size, own in zip((self.length, self.width), distances, strict=True) if size]


@dataclass(frozen=True, eq=False)
class Ground:
    parts: tuple[Part, ...]
    region: Region
    measurement_variance: float  #: of one sample's result, on the scale of the variograms
    scale: float | None  #: the result for each unit of the area's mean; None where the result is no such multiple
    level: float | None  #: the expected mean
    of_process: bool  #: the mean that is asked for is the model's, not the area's
    of_total: bool  #: the result grows with the area


def settle(inputs: Inputs) -> dict[str, Any]:
    frame: Frame = inputs["work.frame"]
    for fact in ("prior.by_stratum", "prior.correlation_distance"):
        if isinstance(inputs.get(fact), Mapping):
            check_strata(inputs, fact, inputs[fact], frame.strata)
    samples, regions = inputs.get("work.samples"), _regions(frame)
    kept = samples is not None and frame.whole.mapped and inputs.get("prior.reuse", "mapping.distrusted" not in inputs)
    if kept and "prior.reuse" not in inputs:
        inputs.assume(
            "prior.reuse", True, "The earlier samples that were admitted still hold, so they join the new ones."
        )
    existing = np.asarray(inputs["work.samples"].xy) if kept else np.empty((0, 2))
    whole = regions[0] if len(regions) == 1 else frame.whole.region or Region(_union(regions))
    parts = _parts(inputs, regions, whole, existing)
    laboratory = _laboratory_variance(inputs)
    transform = samples.transform if samples else "none"
    parts = [replace(part, earlier=_earlier(inputs, part)) for part in parts] if kept else parts
    if transform == "log":
        parts = [replace(part, logarithms=_logarithms(inputs, part)) for part in parts]
    variograms = {part.stratum.name: part.variogram for part in parts if part.variogram}
    model: dict[str, Any] = {"transform": transform, "laboratory_variance": laboratory}
    if known := len(variograms) == len(parts):
        model["variograms"] = {name: variogram.to_dict() for name, variogram in variograms.items()}
    if kept:
        model["existing"] = {"x": existing[:, 0], "y": existing[:, 1], "value": inputs["work.samples"].raw}
        model["existing"] |= _undetected_ends(inputs)
    methods = [_analysed(inputs, part.stratum).get("method") for part in parts if not part.local]
    sill = max((variogram.sill for variogram in variograms.values()), default=math.inf)
    unit, scale = _result(inputs, frame.area)
    error = laboratory / inputs.get("laboratory.determinations", 1)
    level = _kriged_level(inputs, parts) if kept and known and "prior.mean" not in inputs else _level(inputs)
    of_process, of_total = inputs.get("aim.mean") == "model", inputs.get("aim.quantity") == "total"
    parts = [
        replace(part, limits=_own_limits(inputs, part, scale), gap_points=_gap_points(inputs, part)) for part in parts
    ]
    return {
        "work.ground": Ground(tuple(parts), whole, error, scale, level, of_process, of_total),
        "predicted.unit": unit,
        "predicted.scale": scale,
        "mapping.level_known": bool(level),
        "design.model": model,
        "mapping.variogram_known": known,
        "mapping.correlation_known": all(part.correlation_distance for part in parts),
        "mapping.kriged_throughout": all(method == "kriging" for method in methods),
        "mapping.borrowed": any(_is_borrowed(inputs, part) for part in parts),
        "mapping.variable_sd": math.sqrt(sill) if math.isfinite(sill) else None,
    }


def _parts(inputs: Inputs, regions: list[Region], whole: Region, existing: Floats) -> list[Part]:
    """A part for each stratum; or one for all, where the strata vary alike and a point informs across their borders."""
    frame: Frame = inputs["work.frame"]
    homes = locate(regions, existing)
    local, least = (inputs.get(f"stratum.{key}", {}) for key in ("local", "least_points"))
    limits = any(inputs.get(f"stratum.{key}") for key in _OWN_LIMITS)
    parts = []
    for index, (stratum, region) in enumerate(zip(frame.strata, regions, strict=True)):
        length, width, azimuth = dimensions(region)
        variogram = _variogram(inputs, stratum)
        stated = _stated_distance(inputs, stratum)
        distance = stated or (_where_correlation_fades(variogram) if variogram else None)
        own, width = np.unique(existing[homes == index], axis=0), width if stratum.area else 0.0
        model = variogram, distance, own, not stated
        part = Part(stratum, region, length, width, azimuth, *model, local=local.get(stratum.name, False))
        part = replace(part, least_points=least.get(stratum.name, 0))
        measured = _analysed(inputs, stratum)
        if "across_distance" in measured and distance == measured["correlation_distance"]:
            part = replace(part, stretch=(measured["azimuth"], measured["across_distance"] / distance))
        if variogram and variogram.structures and stated and len(own) and _is_by_distance(inputs, stratum):
            # The earlier samples are weighed by the variogram, so it must not reach farther than the distance does.
            structure = replace(part.correlation, partial_sill=variogram.sill - variogram.nugget)
            part = replace(part, variogram=Variogram(variogram.nugget, (structure,)))
        parts.append(part)
    alike = len({(part.variogram, part.variogram or part.correlation_distance) for part in parts}) == 1
    apart = least or limits or "together.variables" in inputs or inputs.get("frame.kind") == "lake"
    if len(parts) == 1 or not alike or apart or not frame.whole.mapped:
        return parts
    length, width, azimuth = dimensions(whole)
    merged = replace(parts[0], stratum=frame.whole, region=whole, length=length, width=width, azimuth=azimuth)
    return [replace(merged, existing=np.unique(existing, axis=0))]


def _is_by_distance(inputs: Inputs, stratum: Stratum) -> bool:
    """Whether the variogram is only the spread of the earlier samples with a correlation distance."""
    given = "prior.variogram" in inputs or "variogram" in inputs.get("prior.by_stratum", {}).get(stratum.known_as, {})
    return not given and _analysed(inputs, stratum).get("method") in ("autocorrelation", "tabulated")


def _own_limits(inputs: Inputs, part: Part, scale: float | None) -> tuple[OwnLimit, ...]:
    """An SD is that of the stratum's own mean or total."""
    limits = []
    for key in _OWN_LIMITS:
        if (given := inputs.get(f"stratum.{key}", {}).get(part.stratum.name)) is None:
            continue
        of_mean = "model_sd" if inputs.get("aim.mean") == "model" else "sd"
        if key == "sd":
            share = part.stratum.area / inputs["work.frame"].area if inputs.get("aim.quantity") == "total" else 1.0
            limits.append(OwnLimit(key, given, of_mean, (scale or 1.0) * (share or 1.0)))
        elif key != "relative_sd":
            limits.append(OwnLimit(key, given, key))
        elif level := _own_mean(inputs, part) or _kriged_mean(part) or _level(inputs):
            limits.append(OwnLimit(key, given, of_mean, 1 / abs(level)))
        else:
            cause = f"the relative_sd of stratum {part.stratum.name} needs its expected level"
            raise inputs.error("constraints.by_stratum", cause, "Give prior.mean, or its mean under prior.by_stratum.")
    return tuple(limits)


def _gap_points(inputs: Inputs, part: Part) -> int:
    """Kriging takes ground without samples to have the level of the rest, and only samples there can show that.

    A gap is all that lies within an empty circle, whose radius is the correlation distance or more.
    """
    if not len(part.existing):
        return 0
    from scipy.spatial import KDTree

    spacing, nodes = math.sqrt(part.region.area / len(part.existing)), part.region.nodes(_GAP_NODES)
    radius = max(inputs.threshold("gap_in_spacings") * spacing, part.correlation_distance or 0.0)
    centres = nodes[KDTree(part.existing).query(nodes)[0] > radius]
    share = float(np.mean(KDTree(centres).query(nodes)[0] <= radius)) if len(centres) else 0.0
    return int(share * inputs.threshold("points_for_unsampled_ground"))


def _own_mean(inputs: Inputs, part: Part) -> float | None:
    return inputs.get("prior.by_stratum", {}).get(part.stratum.known_as, {}).get("mean")


def _logarithms(inputs: Inputs, part: Part) -> Logarithms:
    given = _own_mean(inputs, part) or inputs.get("prior.mean")
    return Logarithms(float(given or _analysed(inputs, part.stratum).get("mean") or inputs["analysis.mean"]))


def _earlier(inputs: Inputs, part: Part) -> Observations | None:
    samples = inputs["work.samples"]
    own = np.isin(samples.xy @ [1, 1j], part.existing @ [1, 1j])
    return samples.observations(own) if own.any() else None


def _undetected_ends(inputs: Inputs) -> dict[str, Floats]:
    """The least and the most that each earlier sample can be; nothing where all were detected."""
    admission, samples = inputs["work.admission"], inputs["work.samples"]
    screened, rows = admission.screened, admission.screened.rows
    if not (hidden := rows.below_limit & admission.admitted).any():
        return {}
    used = np.flatnonzero(admission.admitted)
    location = dict(zip(map(tuple, screened.xy[used]), screened.location[used], strict=True))
    own = [location[tuple(xy)] for xy in samples.xy]
    counts, ends = np.isfinite(rows.determinations[used]).sum(axis=1), {}
    low, high = np.fmin(rows.lowest, rows.values), np.fmax(rows.at_limits(rows.column), rows.values)
    for key, end in (("low", low), ("high", high)):
        gaps = np.bincount(screened.location[used], counts * np.where(hidden, end - rows.values, 0.0)[used])
        ends[key] = samples.raw + gaps[own] / samples.determinations
    return ends


def _kriged_mean(part: Part) -> float | None:
    """Earlier samples often crowd where values are high, and their plain mean would loosen a relative limit."""
    if not (part.earlier and part.variogram):
        return None
    kriged = KrigingModel.of(part.earlier, part.variogram).predict(part.region.nodes(_LEVEL_NODES), _NEIGHBOURS)
    return float((from_logarithms(kriged)[0] if part.logarithms else kriged.prediction).mean())


def _kriged_level(inputs: Inputs, parts: list[Part]) -> float:
    levels = [
        (_own_mean(inputs, part) or inputs["analysis.mean"]) if (own := _kriged_mean(part)) is None else own
        for part in parts
    ]
    return float(np.average(levels, weights=[part.region.area for part in parts]))


def _level(inputs: Inputs) -> float | None:
    return inputs.get("prior.mean", inputs.get("analysis.mean"))


def _result(inputs: Inputs, area: float) -> tuple[str | None, float | None]:
    """The unit of a mean or a total that is asked for, and its size for each unit of the mean."""
    quantity, unit = inputs.get("aim.quantity"), inputs.get("aim.unit", "")
    if inputs.get("aim.question") == "where" or quantity not in ("mean", "total"):
        return None, None
    if quantity == "mean":
        return unit, 1.0
    entry = total_entry(inputs.knowledge, unit)
    return (entry["unit"], entry["factor"] * area) if entry else (f"{unit} x m2", area)


def _union(regions: list[Region]) -> shapely.Geometry:
    return shapely.union_all([region.geometry for region in regions])


def _regions(frame: Frame) -> list[Region]:
    """Each stratum's ground: its polygons, its wetted bed, or a rectangle beside that of the stratum before."""
    regions, south = [], 0.0
    for stratum in frame.strata:
        if stratum.region is not None:
            regions.append(stratum.region)
        elif stratum.network is not None:
            lines, widths = stratum.network.lines[stratum.lines], stratum.network.widths[stratum.lines]
            regions.append(Region(shapely.union_all(shapely.buffer(lines, widths / 2, cap_style="flat"))))
        else:
            length = stratum.length or (stratum.area / stratum.width if stratum.width else math.sqrt(stratum.area))
            width = stratum.area / length or _THIN * length
            regions.append(Region(shapely.box(0, south, length, south + width)))
            south += width
    return regions


def _analysed(inputs: Inputs, stratum: Stratum) -> Mapping[str, Any]:
    table = inputs.get("analysis.subareas", {})
    return table.get(stratum.name) or table.get(stratum.known_as, {})


def _variogram(inputs: Inputs, stratum: Stratum) -> Variogram | None:
    """As given; else from the earlier samples; else the exponential one of a given spread and correlation distance."""
    own = inputs.get("prior.by_stratum", {}).get(stratum.known_as, {})
    mean = own.get("mean", _level(inputs))
    if "variogram" in own:
        return variogram_of(inputs, own["variogram"], mean, "prior.by_stratum")
    if "prior.variogram" in inputs:
        common = variogram_of(inputs, inputs["prior.variogram"], mean, "prior.variogram")
        return _with_own_spread(inputs, stratum, common)
    learned = inputs.get("work.learned_model")
    if learned and not learned.uses and stratum.known_as in learned.forms:
        return _with_own_spread(inputs, stratum, learned.forms[stratum.known_as].variogram)
    if "work.variograms" in inputs:
        return _with_own_spread(inputs, stratum, inputs["work.variograms"][stratum.known_as])
    if "work.samples" in inputs and inputs["work.samples"].transform != "none":
        return None  # a spread in the unit of the measurements is not that of their logarithms
    sd = own.get("sd") or inputs.get("prior.sd") or own.get("cv", inputs.get("prior.cv", 0)) * abs(mean or 0)
    distance = _stated_distance(inputs, stratum)
    return Variogram(0.0, (Structure("exponential", sd**2, distance),)) if sd and distance else None


def _with_own_spread(inputs: Inputs, stratum: Stratum, variogram: Variogram | None) -> Variogram | None:
    """A spread that is given for the stratum sets the sill. That of logarithms is log(1 + CV²)."""
    own = inputs.get("prior.by_stratum", {}).get(stratum.known_as, {})
    if variogram is None or not own.keys() & {"sd", "cv"}:
        return variogram
    mean = abs(own.get("mean") or _analysed(inputs, stratum).get("mean") or _level(inputs) or 0.0)
    logarithms = "work.samples" in inputs and inputs["work.samples"].transform == "log"
    if not mean and (logarithms or "sd" not in own):
        raise inputs.error("prior.by_stratum", f"the spread of stratum {stratum.name} needs its mean", "Give that too.")
    if not 0 < variogram.sill < math.inf:
        cause = f"the spread of stratum {stratum.name} cannot be set, as its variogram has no sill"
        raise inputs.error("prior.by_stratum", cause, "Give the stratum a variogram instead.")
    sd = own.get("sd") or own["cv"] * mean
    return variogram.scaled((math.log1p((sd / mean) ** 2) if logarithms else sd**2) / variogram.sill)


def _stated_distance(inputs: Inputs, stratum: Stratum) -> float | None:
    """The correlation distance as given; else as measured or tabulated, unless a variogram says more."""
    analysed = _analysed(inputs, stratum)
    outranked = "prior.variogram" in inputs or analysed.get("method") in ("kriging", "variogram")
    given = for_stratum(inputs.get("prior.correlation_distance"), stratum.known_as)
    return given or (None if outranked else analysed.get("correlation_distance"))


def _where_correlation_fades(variogram: Variogram) -> float | None:
    """The distance at which the correlation falls to 1/e; where the nugget leaves less, that of the rest."""
    if not variogram.nugget < variogram.sill < math.inf:
        return None
    level = variogram.sill * (1 - math.exp(-1))
    if variogram.nugget >= level:
        return _where_correlation_fades(replace(variogram, nugget=0.0))
    distances = np.linspace(0, variogram.practical_range, 2001)
    return float(np.interp(level, variogram.between(distances), distances))


def _is_borrowed(inputs: Inputs, part: Part) -> bool:
    given = for_stratum(inputs.get("prior.correlation_distance"), part.stratum.known_as) or "prior.variogram" in inputs
    return not (given or part.local) and _analysed(inputs, part.stratum).get("method") == "tabulated"


def _laboratory_variance(inputs: Inputs) -> float:
    if "work.samples" in inputs:
        return inputs.get("analysis.laboratory_variance", 0.0)
    if is_stated(inputs):
        own, overall = inputs.get("prior.by_stratum", {}), inputs.get("prior.mean")
        levels = {own.get(stratum.known_as, {}).get("mean", overall) for stratum in inputs["work.frame"].strata}
        # The model has one error, so a relative one counts as at the highest level.
        return laboratory_variance(inputs, max(levels - {None}, key=abs, default=None))
    return 0.0
