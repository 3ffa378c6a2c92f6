"""`sondage rules`: for those who write rules and knowledge."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sondage.errors import InputError, did_you_mean
from sondage.resources import shipped
from sondage.shell import output
from sondage.shell.options import AsJson, Knowledge, Rules

if TYPE_CHECKING:
    from sondage.inference.rule import Rule
    from sondage.inference.rule_base import RuleBase

app = typer.Typer(help="Check, list and show the rules and knowledge.", no_args_is_help=True, rich_markup_mode=None)


class FileKind(StrEnum):
    CASE = "case"
    RULES = "rules"


@app.command()
def check(
    folders: Annotated[
        list[Path] | None, typer.Argument(metavar="[DIR]...", help="Folders of rules, as with --rules.")
    ] = None,
    as_json: AsJson = False,
    rules: Rules = None,
    knowledge: Knowledge = None,
) -> None:
    """Report every fault in the rule and knowledge files, with file and line."""
    from sondage.inference.check import check_rules
    from sondage.survey.registry import PROCEDURES

    own = [*(rules or ()), *(folders or ())]
    report = check_rules(shipped("rules"), own, [shipped("knowledge"), *(knowledge or ())], PROCEDURES)
    count, faults = len(report.rule_base.rules), len(report.findings)
    if as_json:
        findings = [
            {"file": one.file and str(one.file), "line": one.place, "cause": one.cause, "mend": one.mend}
            for one in report.findings
        ]
        output.say_json({"rules": count, "findings": findings})
    else:
        for finding in report.findings:
            output.say(str(finding))
        output.say(f"{count} rules read, {faults or 'no'} fault{'s' * (faults != 1)} found.", bold=True)
    raise typer.Exit(InputError.exit_status if faults else 0)


@app.command("list")
def list_rules(
    word: Annotated[str, typer.Argument(help="Only rules that mention this, such as a fact.", show_default=False)] = "",
    as_json: AsJson = False,
    rules: Rules = None,
    knowledge: Knowledge = None,
) -> None:
    """List the rules, file by file."""
    rule_base = _load(rules, knowledge)
    entries = [_entry(rule, rule_base) for rule in rule_base.by_id.values()]
    found = [
        entry
        for entry in entries
        if word.lower() in " ".join((entry["id"], entry["if"], *entry["then"], entry["because"])).lower()
    ]
    if as_json:
        return output.say_json(found)
    rows = ((one["id"], f"{Path(one['file']).name}:{one['line']}", one["source"]) for one in found)
    return output.table(["Rule", "Place", "Source"], rows)


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A rule, a fact or a threshold.")],
    as_json: AsJson = False,
    rules: Rules = None,
    knowledge: Knowledge = None,
) -> None:
    """Show a rule in words, or a fact or threshold with the rules that use it."""
    rule_base = _load(rules, knowledge)
    if name in rule_base.by_id:
        entry = _entry(rule_base.by_id[name], rule_base)
    elif name in rule_base.knowledge.facts:
        entry = _fact(name, rule_base)
    elif name in rule_base.knowledge.thresholds:
        entry = _threshold(name, rule_base)
    else:
        names = [*rule_base.by_id, *rule_base.knowledge.facts, *rule_base.knowledge.thresholds]
        raise InputError(f"there is no rule, fact or threshold '{name}'", did_you_mean(name, names))
    if as_json:
        return output.say_json(entry)
    for key, value in entry.items():
        texts = value if isinstance(value, list) else [str(value)] * bool(value)
        output.labelled(key.replace("_", " ").capitalize(), texts)
    return None


@app.command()
def schema(
    kind: Annotated[FileKind, typer.Argument(help="The kind of file.")],
    rules: Rules = None,
    knowledge: Knowledge = None,
) -> None:
    """Print the JSON Schema of a case file or a rule file, for an editor."""
    from sondage.inference.schema import case_schema, rule_schema

    base = _load(rules, knowledge)
    output.say_json(
        case_schema(base.knowledge) if kind is FileKind.CASE else rule_schema(base.knowledge, base.procedures)
    )


@app.command()
def catalogue(rules: Rules = None, knowledge: Knowledge = None) -> None:
    """Print all rules, facts, thresholds and sources as one Markdown page."""
    from sondage.inference.catalogue import catalogue as page

    output.say(page(_load(rules, knowledge)).rstrip("\n"))


def _load(rules: Rules, knowledge: Knowledge) -> RuleBase:
    from sondage.survey.loading import load_rule_base

    return load_rule_base(rules or (), knowledge or ())


def _entry(rule: Rule, rule_base: RuleBase) -> dict[str, Any]:
    from sondage.inference.wording import actions_in_words, condition_in_words

    knowledge = rule_base.knowledge
    return {
        "id": rule.id,
        "if": condition_in_words(rule.condition, knowledge),
        "then": actions_in_words(rule, knowledge),
        "because": rule.because,
        "source": knowledge.cite(rule.source),
        "priority": rule.priority,
        "file": str(rule.file),
        "line": rule.line,
    }


def _fact(name: str, rule_base: RuleBase) -> dict[str, Any]:
    from sondage.inference.catalogue import type_in_words
    from sondage.inference.conditions import atoms

    spec, rules = rule_base.knowledge.facts[name], rule_base.by_id.values()

    def reads(rule: Rule) -> bool:
        tested = (one.fact for atom in atoms(rule.condition) for one in atom.references)
        return name in (*rule.reads, *rule.hears, *tested)

    return {
        "fact": name,
        "label": spec.label,
        "question": spec.question,
        "help": spec.help,
        "value": type_in_words(spec).replace("`", ""),
        "set_by": [rule.id for rule in rules if name in rule.writes or name in rule.proposes],
        "read_by": [rule.id for rule in rules if reads(rule)],
        "file": str(spec.file),
        "line": spec.line,
    }


def _threshold(name: str, rule_base: RuleBase) -> dict[str, Any]:
    from sondage.inference.conditions import atoms

    threshold, rules = rule_base.knowledge.thresholds[name], rule_base.by_id.values()
    return {
        "threshold": name,
        "value": threshold.value,
        "unit": threshold.unit,
        "because": threshold.because,
        "source": rule_base.knowledge.cite(threshold.source),
        "read_by": [rule.id for rule in rules if any(atom.threshold == name for atom in atoms(rule.condition))],
    }
