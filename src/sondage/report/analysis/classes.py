"""The pollution class of several substances together: its page, its cells, and its summary."""

from __future__ import annotations

from pathlib import Path

import pandas as pd

from sondage.files.atomic import write_text
from sondage.files.geotiff import bands_of, write_geotiff
from sondage.files.writers import write_csv
from sondage.inference.data import named
from sondage.report.analysis import figures
from sondage.report.case_inputs import inputs_of
from sondage.report.output_folder import rendered, store_report
from sondage.report.pages import render
from sondage.report.phrases import percent
from sondage.survey.analysis.classes import Classes

_FILES = ("analysis-classes.html", "analysis-classes.csv", "analysis-classes.tif")


def summary(classes: Classes) -> list[str]:
    facts = classes.facts
    shares = ", ".join(f"{percent(share)} in class {number}" for number, share in enumerate(facts["class_shares"]))
    deciding = sorted(facts["decided_by"].items(), key=lambda item: -item[1])
    texts = [
        f"By the worst of {', '.join(classes.own)}, the classed area is expected to have {shares}.",
        f"The class shown for a place is right with a chance of {percent(facts['mean_probability'])} on average.",
    ]
    if told := [f"{name} in {percent(share)}" for name, share in deciding if share]:
        texts.append(f"It is decided by {', '.join(told)} of the area.")
    if share := classes.partly_known_share:
        texts.append(f"In {percent(share)} of it not every substance is known, but the others settle the class.")
    if share := classes.unclassed_share:
        texts.append(f"{percent(share)} of the map has no class, as the samples of some substance cannot tell it.")
    if blank := classes.unclassed:
        texts.append(f"For want of samples there is no class in {', '.join(blank)}.")
    if classes.without:
        texts.append(
            f"Without a map or class limits, and so not counted: {', '.join(classes.without)}. The class may be higher."
        )
    return texts


def write_classes(classes: Classes, folder: Path) -> list[str]:
    first, maps = classes.first, classes.maps
    likeliest, chance = classes.likeliest
    frame, samples = first.get("work.frame"), first.get("work.samples")
    page = render(
        "classes.html",
        title=first.get("title") or f"Pollution classes by {named(classes.own, 5)}",
        facts=first.facts,
        summary=summary(classes),
        classes=classes,
        maps=[
            (
                figures.cell_map(frame, maps, samples, 1.0 * likeliest, "class", "YlOrRd", "classes"),
                "The likeliest class.",
            ),
            (
                figures.cell_map(frame, maps, samples, chance, "probability", "Blues", "probability"),
                "The chance that it is right. More samples help most where that is low.",
            ),
        ],
    )
    projection = first.get("work.rows").places.projection
    x, y = projection.to_map(maps.xy).round(2).T
    columns = {"x": x, "y": y, "subarea": maps.subarea, "class": likeliest, "class_probability": chance.round(4)}
    columns["decided_by"] = classes.deciding
    columns |= {f"class_{number}_or_higher": above.round(4) for number, above in enumerate(classes.above.T, 1)}

    def write(scratch: Path) -> None:
        write_text(scratch / _FILES[0], page)
        write_csv(scratch / _FILES[1], table := pd.DataFrame(columns))
        write_geotiff(scratch / _FILES[2], maps.xy, maps.size, bands_of(table, ""), projection)

    inputs = inputs_of(first.case.answers, first.outcome.facts, first.case.rule_base.packs)
    store_report(rendered(write), _FILES, folder, "classes", inputs)
    return list(_FILES)
