"""Cases run again, against what they expect and against the shipped rules."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from sondage.errors import InputError, SondageError
from sondage.inference.case import read_case
from sondage.inference.expect import Check, check
from sondage.inference.rule_base import RuleBase
from sondage.progress import track
from sondage.survey.case import Case
from sondage.survey.loading import load_rule_base
from sondage.survey.planning.plan import Plan, make_plan

#: What an expert is shown of the difference that their own rules and knowledge make.
_HEADLINES = (
    "design.approach", "design.type", "design.compositing", "design.points", "design.samples", "predicted.sd",
    "predicted.cost.total",
)  # fmt: skip


@dataclass(frozen=True)
class Replayed:
    path: str
    checks: Sequence[Check] = ()
    error: str | None = None
    exit_status: int = 0
    fired: Sequence[str] = ()
    differences: dict[str, tuple[Any, Any]] = field(default_factory=dict)

    @property
    def passed(self) -> bool:
        return self.exit_status == 0


@dataclass(frozen=True)
class Replay:
    cases: Sequence[Replayed]
    unfired: Sequence[str]
    own_rules: Sequence[str]

    @property
    def exit_status(self) -> int:
        return max(case.exit_status for case in self.cases)

    def to_dict(self) -> dict[str, Any]:
        cases = [
            {
                "path": case.path,
                "passed": case.passed,
                "error": case.error,
                "checks": [asdict(each) for each in case.checks],
                "differences": case.differences,
            }
            for case in self.cases
        ]
        return {"passed": self.exit_status == 0, "cases": cases, "unfired": list(self.unfired)}


def replay_cases(
    paths: Sequence[Path], changes: Sequence[str] = (), rules: Sequence[Path] = (), knowledge: Sequence[Path] = ()
) -> Replay:
    """A case that cannot be read or planned fails, and stops no other."""
    rule_base = load_rule_base(rules, knowledge)
    files = [file for path in paths for file in _case_files(path)]
    cases = [_replay(file, rule_base, changes, compare=bool(rules or knowledge)) for file in track(files, "Replaying")]
    fired = {rule for case in cases for rule in case.fired}
    return Replay(
        cases,
        [rule.id for rule in rule_base.rules if rule.id not in fired],
        [rule.id for rule in rule_base.rules if rule.user],
    )


def _case_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = sorted(file for file in path.rglob("*") if file.suffix.lower() in (".yaml", ".yml"))
    if not files:
        raise InputError(
            "the folder holds no case files", "Name a folder with .yaml files, or the files themselves.", path
        )
    return files


def _replay(path: Path, rule_base: RuleBase, changes: Sequence[str], compare: bool) -> Replayed:
    try:
        plan = make_plan(Case(read_case(path, rule_base.knowledge, changes), rule_base))
    except SondageError as error:
        return Replayed(str(path), error=str(error), exit_status=2 if isinstance(error, InputError) else 1)
    checks = check(plan.case.answers.expect, plan.facts)
    return Replayed(
        str(path),
        checks,
        exit_status=0 if all(each.passed for each in checks) else 1,
        fired=[firing["rule"] for firing in plan.facts["reasoning"]],
        differences=_differences(path, [*changes, f"seed={plan.get('seed')}"], plan) if compare else {},
    )


def _differences(path: Path, changes: Sequence[str], plan: Plan) -> dict[str, tuple[Any, Any]]:
    shipped = load_rule_base()
    try:
        before = make_plan(Case(read_case(path, shipped.knowledge, changes), shipped))
    except SondageError:  # the case needs the user's own facts or rules, so there is nothing to compare with
        return {}
    return {name: (before.get(name), plan.get(name)) for name in _HEADLINES if before.get(name) != plan.get(name)}
