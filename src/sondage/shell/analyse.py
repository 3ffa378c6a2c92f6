"""`sondage analyse`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from sondage import progress
from sondage.shell import output
from sondage.shell.options import AsJson, CaseFile, Changes, Knowledge, Out, Packs, Rules, open_case

if TYPE_CHECKING:
    from sondage.inference.procedure import Cache
    from sondage.survey.analysis.task import Analysis

_MOST_LISTED = 12


def analyse(
    case: CaseFile,
    out: Out = None,
    as_json: AsJson = False,
    changes: Changes = None,
    rules: Rules = None,
    knowledge: Knowledge = None,
    packs: Packs = None,
) -> None:
    """Validate earlier measurements, and find their variogram or correlation distance, with maps."""
    folder = out or Path(case.stem)
    with progress.task("Analysing"):
        from sondage.report.analysis.classes import summary, write_classes
        from sondage.report.analysis.page import write_analysis
        from sondage.report.output_folder import folder_names
        from sondage.survey.analysis import task
        from sondage.survey.analysis.classes import joint_classes

        cases = task.cases_to_analyse(open_case(case, changes, rules, knowledge, packs))
        cache: Cache = {}
        analyses = {name: task.analyse(one, cache) for name, one in cases.items()}
        classes = joint_classes(analyses)
        folders = (
            {"": folder} if "" in cases else {name: folder / own for name, own in folder_names(list(cases)).items()}
        )
        files = {name: write_analysis(analysis, folders[name]) for name, analysis in analyses.items()}
        class_files = write_classes(classes, folder) if classes else []
    if as_json:
        facts = {name: analysis.facts for name, analysis in analyses.items()}
        several = {"format": task.FORMAT, "variables": facts} | ({"classes": classes.facts} if classes else {})
        return output.say_json(facts.get("") or several)
    for name, analysis in analyses.items():
        _show(analysis)
        output.labelled("Written", [f"{folders[name]}: {', '.join(files[name])}"])
    if classes:
        output.say("All substances together", bold=True)
        output.labelled("Classes", summary(classes))
        output.labelled("Written", [f"{folder}: {', '.join(class_files)}"])
    return None


def _show(analysis: Analysis) -> None:
    from sondage.report import phrases
    from sondage.report.analysis import wording

    output.say(wording.title(analysis), bold=True)
    for label, texts in (
        ("Rules", phrases.packs(analysis.facts["packs"])),
        ("Read", analysis.get("analysis.read", [])),
        ("Samples", [wording.samples(analysis)]),
        ("Left out", [f"{wording.name(one)}: {one['reason']}" for one in analysis.get("analysis.omitted", [])]),
        ("Scale", [wording.scale(analysis)]),
        ("Subareas", [wording.subarea(analysis, name) for name in analysis.get("analysis.subareas", {})]),
        ("Clusters", [wording.confirmation(analysis)]),
        ("Model", wording.model(analysis)),
        ("Maps", wording.maps(analysis)),
        ("Guides", [wording.guide(one) for one in analysis.get("analysis.guides", [])]),
    ):
        if len(texts) > _MOST_LISTED + 1:
            texts[_MOST_LISTED:] = [f"{len(texts) - _MOST_LISTED} more stand in the report."]
        output.labelled(label, texts)
    output.labelled("Warnings", [warning["text"] for warning in analysis.facts["warnings"]], colour="yellow")
