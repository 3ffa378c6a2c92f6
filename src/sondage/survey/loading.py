"""Reads a case with the rules and knowledge that apply to it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from os import PathLike
from pathlib import Path

from sondage.inference import case as answers
from sondage.inference.knowledge import load_knowledge
from sondage.inference.rule_base import RuleBase, load_rules
from sondage.resources import shipped
from sondage.survey.case import Case
from sondage.survey.registry import PROCEDURES

Folders = Iterable[str | PathLike[str]]


def load_rule_base(rules: Folders = (), knowledge: Folders = ()) -> RuleBase:
    """The shipped rules and knowledge, with the user's folders laid over them."""
    rules, knowledge = [Path(folder) for folder in rules], [Path(folder) for folder in knowledge]
    return _load(rules, knowledge) if rules or knowledge else _shipped()


def _load(rules: Sequence[Path], knowledge: Sequence[Path]) -> RuleBase:
    return load_rules(shipped("rules"), rules, load_knowledge([shipped("knowledge"), *knowledge]), PROCEDURES)


@lru_cache(maxsize=1)
def _shipped() -> RuleBase:
    return _load((), ())


def load_case(
    path: str | PathLike[str], *, changes: Sequence[str] = (), rules: Folders = (), knowledge: Folders = ()
) -> Case:
    """Read a case file. `changes` are `FACT=VALUE` texts; `rules` and `knowledge` are folders."""
    rule_base = load_rule_base(rules, knowledge)
    return Case(answers.read_case(Path(path), rule_base.knowledge, changes), rule_base)
