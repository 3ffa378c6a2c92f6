"""Estimates and a map from a model-based plan, by kriging within each stratum."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import shapely

from sondage.arrays import Floats
from sondage.errors import InputError
from sondage.estimators.quantities import Estimate
from sondage.files.tables.table import Table
from sondage.frames.crs import Projection
from sondage.frames.region import Region
from sondage.frames.subareas import locate
from sondage.geostat.cross_validation import CrossValidation, leave_one_out
from sondage.geostat.exceedance import from_logarithms, normal_exceedance
from sondage.geostat.fit import fit_variogram
from sondage.geostat.observations import Observations
from sondage.geostat.sample_variogram import sample_variogram
from sondage.geostat.scales import in_own_unit, mean_ratio, plain_variogram
from sondage.geostat.unknown_ground import is_unknown
from sondage.geostat.variogram import Variogram
from sondage.hints import hinted
from sondage.inference.data import named
from sondage.inference.knowledge import Knowledge
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.unknown_ground import UnknownGround, unknown_in
from sondage.survey.estimation.counting import LEFT_OUT
from sondage.survey.estimation.earlier import check_same_scale, earlier_samples
from sondage.survey.estimation.fieldwork import Fieldwork
from sondage.survey.estimation.guide_results import is_borne_out, usable_guide
from sondage.survey.estimation.kriged_checks import with_levels_compared, with_spread_checked
from sondage.survey.estimation.kriged_model import FIRST_FIT, with_best_model
from sondage.survey.estimation.kriged_part import Part
from sondage.survey.estimation.kriged_spread import Spread, result_areas
from sondage.survey.estimation.moved import positions
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.question import OF_SPREAD, Question
from sondage.survey.estimation.result import entry
from sondage.survey.estimation.returned import GONE, resolution
from sondage.survey.estimation.stored import StoredPlan, strata_of
from sondage.survey.estimation.unsampled import could_overturn
from sondage.survey.estimation.verdict import hold_against_limit
from sondage.units import format_number

_MAP_CELLS = 10_000
#: The number of highest results that a survey of places names.
_HIGHEST = 3
#: The samples from which each is predicted to check the scale.
_NEAREST = 64


@dataclass(frozen=True, eq=False)
class KrigedMap:
    """Square cells in working metres: x, y, prediction, sd and, given a limit, probability_above.

    With mapped classes, `within_reach` is false in those that the samples cannot speak for, which get no probability.
    """

    cells: pd.DataFrame
    side: float
    shapes: tuple[Any, ...]
    samples: Floats
    projection: Projection


def from_model(
    work: Fieldwork, table: Table, plan: StoredPlan, question: Question, inputs: Inputs, notes: Notes
) -> tuple[dict[str, Any], KrigedMap]:
    """The figures of the area and its strata, and the map."""
    if question.quantity == "fraction" and question.threshold is None:
        raise InputError("a fraction needs a limit", "Give it with --threshold.")
    projection, knowledge = Projection.from_dict(plan.get("site.projection")), inputs.knowledge
    shapes = _shapes(plan, projection)
    samples = work.samples[work.samples["value"].notna()]
    x, y = positions(samples, table, projection, notes).T
    fewest = knowledge.threshold("points_for_a_rough_variogram")
    data = samples.assign(x=x, y=y, earlier=False)
    if question.planned and plan.get("design.model.existing"):
        earlier = earlier_samples(plan, notes)
        check_same_scale(earlier, data, knowledge.threshold("earlier_samples_apart"), table)
        data = pd.concat([data, earlier], ignore_index=True)
    undetected = data.loc[data["low"] < data["high"], "high"]
    parts = _on_a_fit_scale(_parts(data, shapes, plan, question, fewest, notes), knowledge, notes)
    parts, choice = with_best_model(parts, plan, question.planned, inputs, notes)
    parts = with_spread_checked(with_levels_compared(parts, knowledge), question.chance, notes)
    if classed := bool(plan.covariates and plan.covariates.classes):
        unknown = unknown_in(inputs, {name: part.model() for name, part in parts.items()}, plan.covariates)
        parts = {name: replace(part, unknown=unknown[name]) for name, part in parts.items()}
    if "guide" in work.samples:
        parts = _guided(parts, work.samples, table, plan, knowledge, notes)
    notes.caveats.append("This rests on the variogram, not on a random draw.")
    notes.caveats += ["It holds only for the strata with results."] * (len(parts) < len(plan.strata))
    of_process, least = plan.get("aim.mean") == "model", resolution(samples["high"]) / math.sqrt(12)
    positive = all(part.positive for part in parts.values())
    columns = ("value", "low", "high") if len(undetected) else ("value",)
    spread = Spread(question, columns, resolution(samples["high"]))

    def figures(pieces: list[tuple[Part, Region]]) -> dict[str, Any]:
        areas, means = np.array([region.area for _, region in pieces]), {}
        for column in columns:
            mean, variance = np.array([part.mean(region, column, of_process) for part, region in pieces]).T
            shares = areas / areas.sum()
            terms = shares**2 * variance * [part.widening for part, _ in pieces]
            # Either batch may be the right one, so the error takes in the way to the new results alone.
            alone = [
                part.only(earlier=False).mean(region, column, of_process)[0] if part.contradicted else own
                for (part, region), own in zip(pieces, mean, strict=True)
            ]
            se = math.hypot(math.sqrt(terms.sum()), shares @ (alone - mean))
            count, floor = sum(len(part.data) for part, _ in pieces), 0.0 if positive else -math.inf
            unsure = float(terms**2 @ [1 / part.df for part, _ in pieces])
            most = sum(len(part.data) - 1 for part in parts.values())
            means[column] = Estimate(
                max(float(shares @ mean), floor),
                se if se > 1e-9 * least else least,
                min(float(terms.sum()) ** 2 / unsure, most) if unsure else math.inf,
                ("kriging",),
                by=question.limits.of_sample(count, count),
                floor=floor,
            )
        area = float(areas.sum())

        def times(factor: float) -> dict[str, Any]:
            value, *ends = (one.times(factor) for one in means.values())
            return entry(value, question.confidence, ends)

        found: dict[str, Any] = {"area": area, "mean": times(1.0)}
        if question.total:
            found["total"] = times(question.total[0] * area) | {"unit": question.total[1]}
        found |= spread.figures(pieces)
        if question.planned and plan.get("design.model.existing"):
            found["result_areas"] = np.hstack([result_areas(part.model(), region) for part, region in pieces])
        scale = question.total[0] * area if question.total and question.quantity == "total" else 1.0
        if question.quantity in OF_SPREAD:
            test = hold_against_limit(question, partial(spread.estimate, pieces, question.quantity))
        else:
            test = hold_against_limit(question, lambda end: means.get(end, means["value"]).times(scale))
        if (ground := UnknownGround.of((part.unknown, region) for part, region in pieces)).share:
            overturns = could_overturn(ground.share, test, question, knowledge)
            found["unknown_ground"] = {"share": ground.share, "classes": ground.words, "could_overturn": overturns}
        return found | {"test": test}

    whole = [(part, part.region) for part in parts.values()]
    found = figures(whole)
    if question.quantity in OF_SPREAD:
        found |= spread.distribution(whole, min(undetected, default=-math.inf))
    if len(shapes) > 1 and (len(plan.strata) > 1 or not of_process):
        owners = {name: parts.get(name if name in plan.strata else next(iter(plan.strata))) for name in shapes}
        homes = locate(
            list(shapes.values()), projection.from_crs(work.samples[["x", "y"]].to_numpy(), projection.map_crs)
        )
        found["strata"] = {
            name: figures([(part, shapes[name])])
            | {"members": (work.samples["part"] == name).to_numpy() if name in plan.strata else homes == index}
            for index, (name, part) in enumerate(owners.items())
            if part
        }
    found["results"] = sum(len(part.data) for part in parts.values())
    found["kriging"] = {
        "mean": "model" if of_process else "spatial",
        "transform": "log" if any(part.logarithms for part in parts.values()) else "none",
        "earlier_samples": found["results"] - len(samples),
        "variograms": {name: part.variogram.to_dict() for name, part in parts.items()},
    }
    if choice:
        found["kriging"]["model"] = choice
    if contradicted := [name for name, part in parts.items() if part.contradicted]:
        found["kriging"]["contradicted"] = contradicted
    if any(part.guide for part in parts.values()):
        found["kriging"]["guide"] = plan.get("design.guide.compound")
    notes.assumptions.append("The figures are kriged: they hold as far as the variogram does.")
    highest = samples[samples["low"] == samples["high"]].nlargest(_HIGHEST, "value")
    if plan.get("aim.question") == "where":
        found["highest"] = highest[["sample", "value"]].to_dict("records")
    if plan.get("design.type") == "hot-spot":
        notes.assumptions.append("A hot spot shows in single results. The mean and the map smooth it away.")
    return found, _map(list(parts.values()), question.threshold, classed, projection, knowledge)


def _shapes(plan: StoredPlan, projection: Projection) -> dict[str, Region]:
    shapes = strata_of(plan, projection)
    if not all(shape.area for shape in shapes.values()):
        raise InputError("kriging on water courses is not offered", "Plan a design-based survey for their mean.")
    return {name: Region(shape) for name, shape in shapes.items()}


def _parts(
    data: pd.DataFrame,
    shapes: Mapping[str, Region],
    plan: StoredPlan,
    question: Question,
    fewest_to_fit: float,
    notes: Notes,
) -> dict[str, Part]:
    model = plan.get("design.model", {}) if question.planned else {}
    regions = {
        name: shapes.get(name) or Region(shapely.union_all([shape.geometry for shape in shapes.values()]))
        for name in plan.strata
    }
    data = data.assign(error=model.get("laboratory_variance", 0.0) / data["determinations"])
    if (earlier := data["earlier"]).any():
        homes = np.array([*regions, ""])[locate(list(regions.values()), data.loc[earlier, ["x", "y"]].to_numpy())]
        data.loc[earlier, "part"] = homes if len(regions) > 1 else next(iter(regions))
    if logarithms := model.get("transform") == "log":
        if len(unfit := data.loc[data["value"] <= 0, "sample"]):
            cause = f"the plan kriges logarithms, and the result of {named(unfit)} is not above 0"
            raise InputError(cause, "Write a result under the detection limit like <0.5.")
        # 0 has no logarithm, so half the detection limit is the lowest that an undetected result can count for.
        data["low"] = data["low"].where(data["low"] > 0, data["value"])
        data[["low", "value", "high"]] = np.log(data[["low", "value", "high"]].to_numpy())
    if "variograms" in model:
        variograms = {name: Variogram.from_dict(model["variograms"][name]) for name in regions}
    else:
        variograms = dict.fromkeys(regions, _fitted(data, fewest_to_fit, notes))
        data["error"] = 0.0  # it is part of the fitted nugget
    if empty := sorted(set(regions) - set(data["part"])):
        notes.warnings.append(f"No results from stratum {named(empty)}: all figures leave it out.")
    return {
        name: Part(region, variograms[name], data[data["part"] == name], logarithms)
        for name, region in regions.items()
        if name not in empty
    }


def _on_a_fit_scale(parts: dict[str, Part], knowledge: Knowledge, notes: Notes) -> dict[str, Part]:
    """The plan's logarithms are given up if, with the results, they miss the level of the samples."""
    enough = [part for part in parts.values() if len(part.data) >= knowledge.threshold("points_for_a_variance")]
    if not any(part.logarithms for part in enough):
        return parts
    ratio = mean_ratio(in_own_unit(CrossValidation.joined(leave_one_out(part.model(), _NEAREST) for part in enough)))
    if abs(math.log(ratio)) <= 2 * math.log(knowledge.threshold("back_transform_bias")):
        return parts
    notes.warnings.append(
        f"The plan's logarithms would predict {format_number(ratio, 2)} times the level of the samples, so the values "
        "themselves are kriged, with a variogram fitted to them."
    )
    plain = {}
    for name, part in parts.items():
        data = part.data.assign(**{key: np.exp(part.data[key]) for key in ("low", "value", "high")}, error=0.0)
        plain[name] = replace(part, data=data, logarithms=False)
    variogram = plain_variogram(part.model().data for part in plain.values())
    return {name: replace(part, variogram=variogram) for name, part in plain.items()}


def _guided(
    parts: dict[str, Part], samples: pd.DataFrame, table: Table, plan: StoredPlan, knowledge: Knowledge, notes: Notes
) -> dict[str, Part]:
    """The strata in which the plan has a guide are co-kriged, as long as they are on the plan's scale."""
    logarithms = plan.get("design.model.transform") == "log"
    if any(part.logarithms != logarithms for part in parts.values()):
        return parts
    samples = samples[samples["value"].notna() | ~samples["status"].isin([*GONE, LEFT_OUT])]
    x, y = positions(samples, table, Projection.from_dict(plan.get("site.projection")), Notes()).T
    if not (
        found := usable_guide(samples.assign(x=x, y=y), plan, logarithms, knowledge.threshold("guide_strays"), notes)
    ):
        return parts
    link, values = found
    homes, guided = locate([part.region for part in parts.values()], values[["x", "y"]].to_numpy()), dict(parts)
    strata = []
    for index, (name, part) in enumerate(parts.items()):
        if plan.strata[name].get("guide_only") and len(own := values[homes == index]):
            guided[name] = replace(part, guide=(link, Observations.merged(own[["x", "y"]].to_numpy(), own["value"])))
            strata.append((own, link.split(part.variogram)[0].scaled(link.slope**-2)))
    name = plan.get("design.guide.compound")
    if not is_borne_out(name, values, strata, logarithms, knowledge, notes):
        return parts
    notes.assumptions.append(f"Co-kriged with {name}, which is taken to follow as closely as in the earlier samples.")
    return guided


def _fitted(data: pd.DataFrame, fewest: float, notes: Notes) -> Variogram:
    if len(data) < 2:
        raise InputError("one result and no variogram tell nothing of the area", "Add the other results.")
    if len(data) < fewest:
        notes.warnings.append(
            f"The plan has no variogram for this variable, and {len(data)} results are too few to fit one. They are "
            "taken as independent, so the map shows only the mean of each stratum."
        )
        return Variogram(float(data["value"].var()))
    variogram = fit_variogram(sample_variogram(data[["x", "y"]].to_numpy(), data["value"].to_numpy()))
    notes.warnings.append(
        hinted(
            f"{FIRST_FIT} to the {len(data)} results: {variogram.describe()}. Its own error is not in the intervals.",
            "`sondage analyse` shows how good it is.",
        )
    )
    return variogram


def _map(
    parts: list[Part], threshold: float | None, classed: bool, projection: Projection, knowledge: Knowledge
) -> KrigedMap:
    shapes = tuple(part.region.geometry for part in parts)
    west, south, east, north = shapely.total_bounds(shapes)
    # Scattered parts must not ask for a raster of their whole surroundings.
    area = max(sum(part.region.area for part in parts), (east - west) * (north - south) / 100)
    side = float(f"{math.sqrt(area / _MAP_CELLS):.2g}")
    grid = np.stack(np.meshgrid(np.arange(west + side / 2, east, side), np.arange(south + side / 2, north, side)), -1)
    tables = []
    for part in parts:
        xy = grid[part.region.contains(grid)]
        many = len(part.data) > knowledge.threshold("points_for_a_neighbourhood")
        kriged = part.model().predict(xy, int(knowledge.threshold("kriging_neighbours")) if many else None)
        prediction, sd = from_logarithms(kriged) if part.logarithms else (kriged.prediction, np.sqrt(kriged.variance))
        prediction = np.maximum(prediction, 0.0) if part.positive else prediction
        tables.append(pd.DataFrame({"x": xy[:, 0], "y": xy[:, 1], "prediction": prediction, "sd": sd}))
        if threshold is not None:
            limit = threshold if not part.logarithms else math.log(threshold) if threshold > 0 else -math.inf
            tables[-1]["probability_above"] = normal_exceedance(kriged, [limit])[:, 0]
        if classed:
            tables[-1]["within_reach"] = reached = ~is_unknown(part.unknown, xy)
            if threshold is not None:
                tables[-1].loc[~reached, "probability_above"] = np.nan
    samples = np.vstack([part.data[["x", "y"]].to_numpy() for part in parts])
    return KrigedMap(
        pd.concat(tables).drop_duplicates(["x", "y"], ignore_index=True), side, shapes, samples, projection
    )
