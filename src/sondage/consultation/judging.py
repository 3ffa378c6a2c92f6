"""A laboratory's file held against a stored plan, with what the user has said about how to read it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from sondage.consultation.dossier import Dossier
from sondage.consultation.plan_store import edited_files
from sondage.errors import Choice, InputError, SondageError
from sondage.files.atomic import write_text
from sondage.files.exchange import checksum
from sondage.files.json import to_json
from sondage.files.text import existing_file
from sondage.files.yaml import Node
from sondage.files.yaml_edit import flow_text
from sondage.hints import without_hints
from sondage.inference.knowledge import Knowledge
from sondage.report.estimate.page import write_estimate
from sondage.report.output_folder import stored_json
from sondage.survey.estimating import estimation_of
from sondage.survey.estimation.estimate import Estimation
from sondage.survey.estimation.overall import OUTCOMES, UNUSABLE, Overview, listing
from sondage.survey.estimation.tie import OtherPlan
from sondage.units import format_number

_RECORD, _COLUMN = ".reading.json", "results.column"
_OF_SAVED_PLAN = "This is judged by the saved plan, and the case has changed since:"
#: What may be said of any file, also where nothing was refused.
SETTINGS = ("results.sheet", _COLUMN, "results.id", "results.unit", "results.layer", "results.duplicates",
            "results.undetected", "results.captions", "results.all")  # fmt: skip


@dataclass(frozen=True)
class Submission:
    """`said` has the value for each fact and key. It holds for this content of the file alone."""

    file: Path
    plan: Path
    content: str
    plan_content: str
    said: Mapping[tuple[str, str], str] = field(default_factory=dict)

    @classmethod
    def of(cls, file: Path, plan: Path) -> Submission:
        return cls(file, plan, _content(file), _content(plan / "plan.json"))

    @property
    def is_current(self) -> bool:
        return _content(self.file) == self.content

    @property
    def has_its_plan(self) -> bool:
        """False once `sondage plan --force` has put another in the folder."""
        return _content(self.plan / "plan.json") == self.plan_content

    def saying(self, fact: str, key: str, value: str | None) -> Submission:
        """None takes it back."""
        said = {**self.said, (fact, key): value}
        return replace(self, said={name: text for name, text in said.items() if text is not None})


@dataclass(frozen=True)
class Judged:
    found: Estimation | Overview
    files: Mapping[Path, bytes]

    @property
    def outcome(self) -> str:
        """pass, fail or undecided; part where only some of the plan was judged and passed; empty for no test."""
        outcome = self.found.result.get("verdict", {}).get("outcome", "")
        return "part" if outcome == "pass" and "rest_of_plan" in self.found.result else outcome

    @property
    def made(self) -> str:
        """The heading where there is no verdict."""
        if self.faults:
            return "Only a part is estimated"
        return "The map is ready" if self.leading.map else "The estimate is ready"

    @property
    def warnings(self) -> list[str]:
        """Without what is for the terminal, what `faults` tells, and how the case has changed."""
        texts = self.found.result["warnings"]
        return [without_hints(text) for text in texts if UNUSABLE not in text and _OF_SAVED_PLAN not in text]

    @property
    def faults(self) -> list[tuple[str, InputError]]:
        """Which of several substances or layers have no estimate, and why."""
        entries = self.found.entries if isinstance(self.found, Overview) else ()
        faults = {str(one.found): one.found for one in entries if isinstance(one.found, InputError)}
        told = []
        for text, fault in faults.items():
            own = [one for one in entries if not one.estimation and str(one.found) == text]
            layers = listing(dict.fromkeys(one.layer for one in own if one.layer))
            told.append((listing(dict.fromkeys(one.variable for one in own)) + f" in {layers}" * bool(layers), fault))
        return told

    @property
    def each(self) -> dict[str, Estimation]:
        """By substance and layer."""
        if isinstance(self.found, Estimation):
            return {self.found.question.variable: self.found}
        entries = self.found.entries
        return {", ".join(filter(None, (one.variable, one.layer))): one.estimation for one in entries if one.estimation}

    @property
    def leading(self) -> Estimation:
        """The first with the worst verdict."""
        ranks = (*OUTCOMES, None)
        return min(self.each.values(), key=lambda one: ranks.index(one.result.get("verdict", {}).get("outcome")))

    @property
    def readings(self) -> tuple[list[str], list[list[str]]] | None:
        """The heading and the cells of a table of all that was read."""
        rows = [row for one in self.each.values() for row in one.result["readings"]]
        numbers = ["" if row["number"] is None else format_number(row["number"], 8) for row in rows]
        columns = {
            **{key: [str(row[key] or "") for row in rows] for key in ("row", "sample", "substance", "layer")},
            "result": ["<" * row["under_limit"] + number for row, number in zip(rows, numbers, strict=True)],
            "unit": [row["unit"] or "" for row in rows],
            "not counted": [row["apart"] or "" for row in rows],
        }
        columns = {heading: cells for heading, cells in columns.items() if any(cells)}
        return (list(columns), [list(cells) for cells in zip(*columns.values(), strict=True)]) if rows else None


def judge(submission: Submission, root: Path, differences: Sequence[str] = ()) -> Judged:
    """As `sondage estimate FILE --plan DIR`, which writes its report in the plan's folder. `recall` finds it again.

    The `differences` of the case from the plan lead the warnings of the report.
    """
    if not submission.has_its_plan:
        raise InputError("the plan in this folder has been replaced", "Drop the file again.", submission.plan)
    said = [[*name, value] for name, value in submission.said.items()]
    record = {
        "file": Path(os.path.relpath(submission.file, root)).as_posix(),
        "content": submission.content,
        "plan": submission.plan_content,
        "said": said,
    }
    write_text(submission.plan / _RECORD, to_json(record))
    value = submission.said.get((_COLUMN, ""), "value")
    found = estimation_of(submission.file, value, submission.plan, {}, list(_changes(submission)))
    found.result["warnings"][:0] = [f"{_OF_SAVED_PLAN} {text}" for text in differences]
    files = [submission.plan / name for name in write_estimate(found, submission.plan)]
    return Judged(found, {file: file.read_bytes() for file in files})


def plans_fitting(error: SondageError, plans: Sequence[Path]) -> list[Path]:
    """Those that a file may be of, which was refused as being of another plan."""
    return list(filter(error.fits, plans)) if isinstance(error, OtherPlan) else []


def recall(plans: Sequence[Path], root: Path) -> Submission | None:
    """The last file that was held against any of these plans. If it has changed, what was said of it is dropped."""
    with suppress(KeyError, TypeError, ValueError, OSError):
        plan = max((one for one in plans if (one / _RECORD).is_file()), key=lambda one: (one / _RECORD).stat().st_mtime)
        record = stored_json(plan / _RECORD)
        fresh = Submission.of(existing_file(root / record["file"]), plan)
        said = {(str(fact), str(key)): str(value) for fact, key, value in record["said"]}
        if fresh.plan_content == record["plan"]:
            return replace(fresh, said=said) if fresh.content == record["content"] else fresh
    return None


def files_at_hand(dossier: Dossier, plans: Sequence[Path]) -> list[Path]:
    """The results that the case names, and the sheets that were filled in where they lie."""
    files = [plan / name for plan in plans for name in edited_files(plan) if name.startswith("results.")]
    with suppress(KeyError, InputError):
        files.append(existing_file(dossier.answers.facts["results.file"]))
    return files


def label_of(knowledge: Knowledge, fact: str, key: str = "") -> str:
    place = knowledge.locate(fact)
    if place.keys:  # of one substance
        return f"{knowledge.label('.'.join(place.keys[1:]))}: {place.keys[0]}"
    return knowledge.label(fact) + f": {key}" * bool(key)


def meanings(knowledge: Knowledge, choice: Choice) -> dict[str, str]:
    """The values to choose from, each in the words of the knowledge."""
    spec = knowledge.locate(choice.fact).spec
    words = {"yes": "yes", "no": "no"} if spec.type == "boolean" else (spec.of or spec).choices
    return {value: words.get(value) or value for value in choice.values or words}


def _content(file: Path) -> str:
    """Empty for a file that cannot be read, which `judge` then explains."""
    with suppress(InputError, OSError):
        return checksum(existing_file(file))
    return ""


def _changes(submission: Submission) -> Iterator[str]:
    """Quoted, since a column's name may hold any sign."""
    tables: dict[str, dict[str, Node]] = {}
    for (fact, key), value in submission.said.items():
        if key:
            text = Node(value, quoted=True)
            tables.setdefault(fact, {})[key] = Node([text]) if fact.endswith(".where") else text
        elif fact != _COLUMN:
            yield f"{fact}='{value}'" if value[:1] in "[{'\"" else f"{fact}={value}"
    yield from (f"{fact}={flow_text(Node(entries))}" for fact, entries in tables.items())
