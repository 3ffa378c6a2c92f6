"""The analysis of earlier measurements in a surveyor's words, for the terminal and the report alike."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sondage.geostat.variogram import Variogram
from sondage.hints import hinted
from sondage.report import map_model
from sondage.report.phrases import percent
from sondage.survey.analysis.task import Analysis
from sondage.units import count, format_number, format_quantity

DIRECTIONS = {"from_source": "by distance to the source", "along": "lengthwise", "across": "crosswise"}


def title(analysis: Analysis) -> str:
    column = analysis.get("analysis.column")
    return analysis.get("title") or (
        f"What earlier samples show of {column}" if column else "What is known of the area"
    )


def in_unit(analysis: Analysis, value: float) -> str:
    return f"{format_number(value)} {analysis.get('analysis.unit', '')}".strip()


def name(row: Mapping[str, Any]) -> str:
    place = f"row {row['row']}"
    return place if row["id"] == place else f"{row['id']} ({place})"


def samples(analysis: Analysis) -> str:
    get = analysis.get
    if get("analysis.samples") is None:
        return "There are no earlier measurements."
    around = get("work.around")
    more = (
        f" {count(get('analysis.around'), 'sample')} from around the area only help with the variogram."
        if around
        else ""
    )
    if not get("analysis.samples"):
        return f"No earlier sample lies in the area.{more}"
    used = get("analysis.rows") - get("analysis.left_out") - (int(around.rows.sum()) if around else 0)
    places = f", at {count(get('analysis.samples'), 'location')}" if used != get("analysis.samples") else ""
    return (
        f"{used} of {count(get('analysis.rows'), 'row')} can be used{places}. Their {get('analysis.column')} runs from "
        f"{format_number(get('analysis.minimum'))} to {in_unit(analysis, get('analysis.maximum'))}, with mean "
        f"{format_number(get('analysis.mean'))}, median {format_number(get('analysis.median'))} and standard deviation "
        f"{format_number(get('analysis.sd'))}.{more}"
    )


def scale(analysis: Analysis) -> str:
    get = analysis.get
    if not get("analysis.samples"):
        return ""
    logarithmic = get("prior.data.transform") == "log"
    text = f"The skewness is {get('analysis.skewness'):z.1f}. Variograms are of "
    text += "the natural logarithms." if logarithmic else "the values themselves."
    if variance := get("analysis.laboratory_variance"):
        size = percent(variance**0.5) if logarithmic else in_unit(analysis, variance**0.5)
        repeats = count(get("analysis.duplicates"), "repeated determination")
        origin = f"by {repeats}" if get("analysis.duplicate_variance") else "as given"
        text += f" The laboratory's standard deviation, {size} {origin}, is taken off."
    return text


def subarea(analysis: Analysis, name: str) -> str:
    subareas = analysis.get("analysis.subareas")
    entry = subareas[name]
    about = [analysis.get("lake.subareas", {}).get(name, {}).get("description"), count(entry["samples"], "sample")]
    start = f"{name if len(subareas) > 1 else 'The whole area'} ({'; '.join(filter(None, about))})"
    return f"{start}: {finding(entry)}"


def finding(entry: Mapping[str, Any]) -> str:
    """A subarea's method with its result."""
    method = entry["method"]
    if method in ("kriging", "variogram"):
        variogram = Variogram.from_dict(entry["variogram"]).describe()
        pooled = "pooled " * (entry["pooled"] or "around" in entry)
        return (
            f"kriging. The {pooled}variogram: {variogram}."
            if method == "kriging"
            else f"{pooled}variogram: {variogram}."
        )
    if method == "none":
        return "nothing can be said of how alike neighbours are."
    how = f"autocorrelation {DIRECTIONS[entry['direction']]}" if method == "autocorrelation" else "tabulated"
    distance, least = (
        format_quantity(float(f"{entry[key]:.2g}"), "m")
        for key in ("correlation_distance", "least_correlation_distance")
    )
    across = entry.get("across_distance")
    crosswise = f" Crosswise it is taken as {format_quantity(float(f'{across:.2g}'), 'm')}." if across else ""
    return f"{how}. The correlation distance is {distance}, with lower limit {least}.{crosswise}"


def confirmation(analysis: Analysis) -> str:
    groups = analysis.get("lake.groups_named", "")
    if not (clusters := analysis.get("lake.confirmation")):
        return groups
    text = (
        f"A cluster analysis of {count(clusters['samples'], 'sample')} "
        f"{'confirms' if analysis.get('lake.confirmed') else 'does not confirm'} the subareas: "
        f"{percent(clusters['agreement'])} of them fall in their own subarea's cluster"
        f"{', but a group stands out' if analysis.get('work.groups') else ''}."
    )
    return f"{text} {groups}".strip() + (
        f" Unlike their subarea: {analysis.get('lake.dissenters')}." if analysis.get("lake.dissenters") else ""
    )


def maps(analysis: Analysis) -> list[str]:
    get = analysis.get
    if not (summary := get("analysis.map")):
        possible = get("analysis.full") and get("work.variograms") and get("work.samples")
        possible = possible and get("frame.kind") != "network"
        fewest = analysis.case.rule_base.knowledge.threshold("points_for_a_variance")
        if possible and get("analysis.most_in_a_subarea") < fewest:
            return [f"None: even a rough map needs {fewest:g} samples within one subarea."]
        overrule = hinted(
            "None: no subarea has the samples for kriging.", "Set prior.data.method: kriging to have rough ones."
        )
        return [overrule] if possible and get("prior.data.method") is None else []
    support = f"on cells of {format_quantity(summary['cell_size'], 'm')}"
    if block := get("analysis.block"):
        support = f"as means of blocks of {format_quantity(block, 'm')} square"
    texts = _kriged(analysis, support)
    if sparse := _mapped_by(analysis, "correlation-distance"):
        sds = ", ".join(f"{name} {format_number(entry['mean_sd'])}" for name, entry in sparse.items())
        texts.append(
            f"From few samples and a correlation distance{f', {support}' * (not texts)}. The mean standard deviations, "
            f"with the doubt about that distance, are: {sds} {get('analysis.unit', '')}".rstrip()
            + "."
        )
    texts += filter(None, [unsampled(analysis)])
    if share := summary["out_of_reach"]:
        texts.append(
            f"{percent(share)} of the map lies beyond the reach of the samples, and is hatched. The prediction there "
            "can be out severalfold. It gives no class or chance, and counts in no share or mean."
        )
    if share := summary["undecided"]:
        texts.append(
            f"In {percent(share)} of the map the nearest sample is under a detection limit that is higher than a limit "
            "of yours. That ground gets no chance or class by that limit, and counts in no share. It takes a more "
            "sensitive analysis."
        )
    if mean := get("analysis.area_mean"):
        texts.append(
            f"The mean of the area{' within reach' * bool(summary['out_of_reach'])} is "
            f"{in_unit(analysis, mean['estimate'])}, with standard deviation "
            f"{format_number(mean['sd'], 2)} if the variogram holds."
        )
    if "share_above_threshold" in summary:
        limit = in_unit(analysis, get("aim.threshold"))
        share = f"About {percent(above)}" if (above := summary["share_above_threshold"]) >= 1e-4 else "Under 0.01%"
        rest = ", where the samples can tell" * bool(summary["out_of_reach"] or summary["undecided"])
        texts.append(f"{share} of the {'blocks have a mean' if block else 'mapped area is'} above {limit}{rest}.")
    return texts


def model(analysis: Analysis) -> list[str]:
    get = analysis.get
    return map_model.account(get("analysis.model"), get("prior.data.transform") == "log", get("analysis.unit", ""))


def model_variograms(analysis: Analysis) -> list[str]:
    texts = map_model.variograms(analysis.get("analysis.model"))
    if (ratio := analysis.get("analysis.variance_ratio")) is not None:
        texts.append(f"In cross-validation the squared errors are {ratio:.2f} times the kriging variances; 1 is ideal.")
    return texts


def _mapped_by(analysis: Analysis, method: str) -> dict[str, Any]:
    return {
        name: entry for name, entry in analysis.get("analysis.map")["subareas"].items() if entry["method"] == method
    }


def _kriged(analysis: Analysis, support: str) -> list[str]:
    get = analysis.get
    if not (kriged := _mapped_by(analysis, "kriging")):
        return []
    helped = f", with the help of {get('analysis.covariable')}" if get("analysis.covariable") else ""
    only = "Only of " * (not get("analysis.maps_all_subareas"))
    start = "Kriged" if len(kriged) == len(get("analysis.subareas")) else f"{only}{', '.join(kriged)}: kriged"
    support += ", from the known mean" * (get("analysis.known_mean") is not None)
    sd = sum(one["mean_sd"] * one["cells"] for one in kriged.values()) / sum(one["cells"] for one in kriged.values())
    return [
        f"{start} {support}{helped}, with a mean standard deviation of {in_unit(analysis, sd)}.",
        f"Predicting each sample from the others{' (without that help)' * bool(helped)} accounts for "
        f"{percent(max(get('analysis.variance_explained'), 0.0))} of the variance. "
        + _honesty(get("analysis.variance_ratio") ** 0.5),
    ]


def _honesty(ratio: float) -> str:
    if abs(ratio - 1) < 0.1:
        return "The errors are about as large as the map states."
    return f"The errors are {percent(abs(ratio - 1))} {'larger' if ratio > 1 else 'smaller'} than the map states."


def unsampled(analysis: Analysis) -> str:
    if not (names := _mapped_by(analysis, "unsampled")):
        return ""
    return (
        f"No sample counts in {', '.join(names)}, hatched on the maps. The prediction there is only the level of the "
        "other subareas, and can be out severalfold. It gives no class, and counts in no share or mean."
    )


def guide(entry: Mapping[str, Any]) -> str:
    text = f"{entry['guide']} can stand in for {entry['compound']} (correlation {entry['correlation']:.2f})"
    if "saved" not in entry:
        ratio = percent(entry["break_even_price_ratio"])
        return f"{text}. That pays if a sample with it costs under {ratio} of the analysis that it spares."
    if not entry["saved"]:
        return f"{text}, but saves nothing at these prices."
    return (
        f"{text}. Take {entry['more_samples']:.1f} times as many samples and analyse {entry['compound']} in "
        f"{percent(entry['dear_share'])} of them: the mean is as precise for {percent(entry['saved'])} less."
    )
