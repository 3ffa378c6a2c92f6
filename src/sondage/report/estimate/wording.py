"""Estimates in a surveyor's words, for the terminal and the report."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from sondage.inference.data import named
from sondage.report import extent, map_model
from sondage.survey.estimation.estimate import Estimation
from sondage.units import count, format_number

Figure = Mapping[str, Any]
UNCORRECTED = (
    "The plan provides for a correction by covariates, which is not made here. The estimate is the mean of the "
    "results, each weighted by the area that it stands for, and its error follows from how they differ."
)


def quantities(estimation: Estimation) -> dict[str, str]:
    """The heading of each quantity that was estimated, the one that was asked for first."""
    question, result = estimation.question, estimation.result
    headings = {
        "mean": "Model mean" if result.get("kriging", {}).get("mean") == "model" else "Mean",
        "total": "Volume" if question.total and question.total[1] == "m3" else "Total",
        "fraction": f"Share above {question.in_unit(question.threshold or 0, digits=8)}",
        "percentile": f"Percentile {question.percentile or 0:g}",
    }
    if "in_class" in result:
        mixed = ", by mixed samples" * result["samples"]["composites"]
        headings = {
            name: heading + (" in the class" if name == "total" else ", with 0 outside the class") + mixed
            for name, heading in headings.items()
        }
    return {
        name: headings[name] for name in sorted(headings, key=lambda name: name != question.quantity) if name in result
    }


def area(estimation: Estimation) -> str:
    """Empty unless the plan left part of its map out."""
    plan = estimation.plan
    return extent.area(plan.get) if plan and plan.get("site.whole_area") else ""


def highest(estimation: Estimation) -> str:
    """What a survey of places found at most; empty for any other."""
    if (rows := estimation.result.get("highest")) is None:
        return ""
    found = [f"{estimation.question.in_unit(row['value'], digits=4)} at {row['sample']}" for row in rows]
    return f"Highest result{'s' * (len(found) > 1)}: {'; '.join(found)}." if found else "Nothing was detected."


def cells(quantity: str, figure: Figure) -> tuple[str, str, str, str]:
    """The estimate, standard error, interval and degrees of freedom, to the second digit of the standard error."""
    factor, sign = (100, "%") if quantity == "fraction" else (1, "")

    def shown(value: float) -> str:
        if not figure["se"]:
            return format_number(factor * value, 4) + sign
        decimals = 1 - math.floor(math.log10(factor * figure["se"]))
        return f"{round(factor * value, decimals) + 0.0:,.{max(decimals, 0)}f}{sign}"

    lower, upper = figure["interval"]
    if lower is None:
        interval = "not known" if upper is None else f"up to {shown(upper)}"
    else:
        interval = f"{shown(lower)} or more" if upper is None else f"{shown(lower)} to {shown(upper)}"
    se = shown(figure["se"]) if figure["se"] else "not known"
    return (
        "<" * figure.get("under_limit", False) + shown(figure["estimate"]),
        se,
        interval,
        format_number(figure["df"], 2) if figure["df"] else "",
    )


def unit(estimation: Estimation, quantity: str) -> str:
    return {"total": estimation.result.get("total", {}).get("unit", ""), "fraction": "of the area"}.get(
        quantity, estimation.question.unit
    )


def sentence(estimation: Estimation, quantity: str) -> str:
    return _sentence(estimation, quantity, technical=True)


def brief(estimation: Estimation, quantity: str) -> str:
    """The estimate and its interval, without the statistics."""
    return _sentence(estimation, quantity, technical=False)


def _sentence(estimation: Estimation, quantity: str, technical: bool) -> str:
    figure = estimation.result[quantity]
    value, se, interval, df = cells(quantity, figure)
    text = f"{quantities(estimation)[quantity]}: {value} {unit(estimation, quantity)}".strip()
    if estimation.question.incomplete:
        text += ", of the members that were measured"
    if figure.get("under_limit"):
        return f"{text}, among the undetected results; {100 * estimation.question.confidence:g}% interval {interval}."
    if figure["se"] is None:
        return f"{text}; its error is not known."
    kind = (
        ""
        if figure["unbiased_variance"]
        else next(
            (
                f"{word} "
                for word, method in (
                    ("predicted", "prediction"),
                    ("kriging", "kriging"),
                    ("Kaplan-Meier", "kaplan-meier"),
                )
                if method in figure["variance"]
            ),
            "approximate ",
        )
    )
    freedom = f", {df} degree{'s' * (df != '1')} of freedom" if df else ""
    confidence = f"{100 * estimation.question.confidence:g}%"
    if technical:
        text += f"; {confidence} interval {interval} ({kind}standard error {se}{freedom})."
    elif interval == "not known":
        text += "; the samples set no bounds to it."
    else:
        where = (
            f"lies between {interval.replace(' to ', ' and ')}" if None not in figure["interval"] else f"is {interval}"
        )
        text += f". With {'about ' * bool(kind)}{confidence} confidence, the truth {where}."
    if len(set(ends := figure.get("undetected_range", ()))) > 1:
        low, high = (cells(quantity, {**figure, "estimate": end})[0] for end in ends)
        doubt = estimation.result.get("in_class", {}).get("in_doubt")
        cause = "samples whose class is not known" if doubt else "results under the detection limit"
        text += f" The {cause} allow an estimate from {low} to {high}."
    return text


def all_sediment(estimation: Estimation) -> str:
    """Empty unless the estimates are of one class."""
    if not (whole := estimation.result.get("all_sediment")):
        return ""
    quantity = "total" if "total" in whole else "mean"
    value, _, interval, _ = cells(quantity, whole[quantity])
    text = f"All sediment{', mean' * (quantity == 'mean')}: {value} {unit(estimation, quantity)}".strip()
    text += f"; {100 * estimation.question.confidence:g}% interval {interval}."
    if whole[quantity]["estimate"] > 0:
        text += (
            f" Of that, {estimation.result[quantity]['estimate'] / whole[quantity]['estimate']:.0%} is in the class."
        )
    return text


def precision(estimation: Estimation) -> str:
    """Empty where the standard error is no check on the prediction."""
    account, question = estimation.result.get("precision"), estimation.question
    if not account or account["consistent"] is None:
        return ""
    achieved, predicted = (
        question.in_unit(account[key], question.quantity, 2) for key in ("achieved_sd", "predicted_sd")
    )
    text = f"The standard error is {achieved} where the plan predicted {predicted}"
    if account["consistent"]:
        return f"{text}; chance explains such a difference."
    return f"{text}: the results vary {'more' if account['ratio'] > 1 else 'less'} than the plan assumed."


def correction(estimation: Estimation) -> str:
    """What covariates did to the mean; empty where they did nothing."""
    account, question = estimation.result.get("regression"), estimation.question
    if not account or not account["used"]:
        return ""
    mean, plain = estimation.result["mean"], account["plain"]
    value = f"{cells('mean', {**mean, 'estimate': plain['estimate']})[0]} {question.unit}".strip()
    text = f"The mean is corrected for how the samples differ from the whole area in {named(account['covariates'])}. "
    text += f"Uncorrected it is {value}"
    if plain["se"] and mean["se"]:
        text += f", with a standard error of {cells('mean', {**mean, **plain})[1]}"
    counted = " Shares and percentiles are counted without it." * ("percentiles" in estimation.result)
    return f"{text}.{counted}"


def model(estimation: Estimation) -> list[str]:
    kriging = estimation.result.get("kriging", {})
    return map_model.account(kriging.get("model"), kriging.get("transform") == "log", unit(estimation, "mean"))


def model_variograms(estimation: Estimation) -> list[str]:
    return map_model.variograms(estimation.result.get("kriging", {}).get("model"))


def samples(estimation: Estimation) -> str:
    account, question = estimation.result["samples"], estimation.question
    counted = estimation.fieldwork.samples
    filled = (counted["value"].notna() & counted["reported"].isna()).any()  # by a rule
    used = count(account["used"], "composite" if account["composites"] else "sample")
    parts = [f"{used} with a {'value' if filled else 'result'}"]
    if earlier := estimation.result.get("kriging", {}).get("earlier_samples"):
        parts.append(count(earlier, "earlier sample"))
    for key, words in (
        ("replaced", "replaced by a reserve"),
        ("lost", "lost"),
        ("refused", "refused"),
        ("outside", "outside the area"),
        ("left_out", "left out by a rule"),
        ("undetected", "under the detection limit"),
    ):
        if account[key]:
            parts.append(f"{len(account[key]):,} {words}")
    sides = {"inside": "in the class", "outside": "outside it", "in_doubt": "of unknown class"}
    parts += [f"{len(ids):,} {sides[key]}" for key, ids in estimation.result.get("in_class", {}).items() if ids]
    text = f"{'; '.join(parts)}."
    if laboratory := account.get("laboratory"):
        text += (
            f" Repeated determinations differ with a standard deviation of "
            f"{question.in_unit(laboratory['sd'], digits=2)} "
            f"({count(laboratory['df'], 'degree')} of freedom)."
        )
    return text


def parts_table(estimation: Estimation, key: str, quantity: str) -> tuple[list[str], list[list[str]]]:
    """The heading and rows for the `strata` or the `domains`."""
    parts = estimation.result[key]
    tested = quantity == estimation.question.quantity and "verdict" in estimation.result
    header = ["Stratum" if key == "strata" else "Domain", quantities(estimation)[quantity], "Standard error"]
    header += [f"{100 * estimation.question.confidence:g}% interval", *["Test"] * tested]
    rows = [
        [name, *cells(quantity, part[quantity])[:3], *([part.get("verdict", {}).get("outcome", "")] if tested else [])]
        for name, part in parts.items()
    ]
    if quantity in estimation.result.get("all_sediment", ()):
        header.append("All sediment")
        for row, part in zip(rows, parts.values(), strict=True):
            row.append(cells(quantity, part["all_sediment"][quantity])[0])
    if quantity == estimation.question.quantity and any("class" in part for part in parts.values()):
        return [*header, "Class"], [
            [*row, part.get("class", "")] for row, part in zip(rows, parts.values(), strict=True)
        ]
    return header, rows


def ruled_parts(estimation: Estimation, key: str) -> list[str]:
    """The verdicts on strata or domains that their figures do not explain."""
    verdicts = ((name, part.get("verdict")) for name, part in estimation.result[key].items())
    return [f"{name}: {one['text']}" for name, one in verdicts if one and one["rule"] not in estimation.proofs]


def divisions(estimation: Estimation) -> list[str]:
    """Of `domains` and `strata`, those that there are and that differ."""
    result = estimation.result
    keys = [key for key in ("domains", "strata") if key in result]
    return keys[:1] if len(keys) == 2 and result["domains"].keys() == result["strata"].keys() else keys
