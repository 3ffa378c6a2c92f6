"""Reads a case with the rules and knowledge that apply to it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from os import PathLike
from pathlib import Path

from sondage.files.yaml import read_yaml
from sondage.inference import case as answers
from sondage.inference.effects import refuse_idle
from sondage.inference.knowledge import load_knowledge
from sondage.inference.packs import Pack, each_once, loose_pack, packs_of_case, packs_of_option
from sondage.inference.rule_base import RuleBase, load_rules
from sondage.resources import shipped
from sondage.survey.case import Case
from sondage.survey.registry import PROCEDURES

Folders = Iterable[str | PathLike[str]]


def load_case(
    path: str | PathLike[str],
    *,
    changes: Sequence[str] = (),
    rules: Folders = (),
    knowledge: Folders = (),
    packs: Folders = (),
) -> Case:
    """Read a case file. `changes` are `FACT=VALUE`; `rules` and `knowledge` are folders; `packs` add to its own."""
    rule_base = rule_base_of(packs_for(Path(path), named_packs(rules, knowledge, packs)))
    return Case(answers.read_case(Path(path), rule_base.knowledge, changes), rule_base)


def load_rule_base(rules: Folders = (), knowledge: Folders = (), packs: Folders = ()) -> RuleBase:
    """The shipped rules and knowledge, with the user's laid over them."""
    return rule_base_of(named_packs(rules, knowledge, packs))


def named_packs(rules: Folders = (), knowledge: Folders = (), packs: Folders = ()) -> list[Pack]:
    """What `--pack`, `--rules` and `--knowledge` name. A folder without any files adds nothing."""
    loose = (*(loose_pack(rules=one) for one in rules), *(loose_pack(knowledge=one) for one in knowledge))
    return [*packs_of_option(packs), *(pack for pack in loose if pack.files)]


def packs_for(case: Path, named: Sequence[Pack]) -> list[Pack]:
    """All that apply to a case, which need not exist yet."""
    return [*packs_of_case(case, read_yaml(case) if case.is_file() else None), *named]


def ranked(packs: Sequence[Pack]) -> tuple[Pack, ...]:
    """From low to high. Loose folders come last, and rank alike."""
    return (*each_once([one for one in packs if not one.loose]), *dict.fromkeys(one for one in packs if one.loose))


def folders_of(packs: Sequence[Pack]) -> tuple[list[list[Path]], list[Path]]:
    """The layers of the user's rules, and all folders of knowledge."""
    packs = ranked(packs)
    layers = [[pack.rules] for pack in packs if pack.rules and not pack.loose]
    layers.append([pack.rules for pack in packs if pack.rules and pack.loose])
    return layers, [shipped("knowledge"), *(pack.knowledge for pack in packs if pack.knowledge)]


def rule_base_of(packs: Sequence[Pack]) -> RuleBase:
    return _load(ranked(packs), Path.cwd() if packs else None)


@lru_cache(maxsize=8)
def _load(packs: tuple[Pack, ...], _: Path | None) -> RuleBase:
    """A pack is known by its content too, and its folder may be named from the working directory."""
    layers, knowledge = folders_of(packs)
    if packs and len(knowledge) == 1:
        builtin = _load((), None)
        rule_base = load_rules(builtin, layers, builtin.knowledge, PROCEDURES)
    else:
        rule_base = load_rules(shipped("rules"), layers, load_knowledge(knowledge), PROCEDURES)
    rule_base = replace(rule_base, packs=packs)
    refuse_idle(rule_base)
    return rule_base
