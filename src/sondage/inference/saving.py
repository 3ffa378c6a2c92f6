"""Saves answers to a case file one at a time. Comments and layout stay, and a write is whole or not at all."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from sondage.errors import InputError
from sondage.files.atomic import write_text
from sondage.files.yaml import Node, parse_yaml, read_source
from sondage.files.yaml_edit import flow_text, with_entry, without_entry
from sondage.inference.case import PACKS, Case, parse_case
from sondage.inference.formats import FORMAT
from sondage.inference.knowledge import Knowledge


def open_case(path: str | PathLike[str], knowledge: Knowledge) -> Case:
    """The case in a file; an empty one if the file is not there yet."""
    return _open(Path(path), knowledge)[1]


def set_fact(path: str | PathLike[str], knowledge: Knowledge, name: str, answer: str) -> Case:
    """Save an answer as it was typed, and give the case as it now stands. A file that is not there is started.

    A faulty answer is refused before anything is written.
    """
    text, case = _open(Path(path), knowledge)
    changed = case.with_answer(name, answer)
    fact = knowledge.locate(name).fact
    value = "unknown" if fact in changed.unknown else flow_text(changed.nodes[fact])
    return _save(Path(path), with_entry(text, fact, value, _comment(knowledge, fact)), changed, fact)


def set_packs(path: str | PathLike[str], knowledge: Knowledge, names: Sequence[str]) -> Case:
    """Save the list of the case's packs."""
    text, case = _open(Path(path), knowledge)
    listed = flow_text(Node([Node(name) for name in names]))
    return _save(Path(path), with_entry(text, PACKS, listed, "The packs of rules that apply"), case, PACKS)


def unset_fact(path: str | PathLike[str], knowledge: Knowledge, name: str) -> Case:
    """Take an answer out, so that it counts as never asked."""
    text, case = _open(Path(path), knowledge)
    if knowledge.locate(name).keys:
        return set_fact(path, knowledge, name, "unknown")
    return _save(Path(path), without_entry(text, name, _comment(knowledge, name)), case.without([name]), name)


def _open(path: Path, knowledge: Knowledge) -> tuple[str, Case]:
    text = read_source(path) if path.exists() else ""
    text = text if text.strip() else f"format: {FORMAT}\n"
    return text, parse_case(parse_yaml(text, path), path, knowledge)


def _comment(knowledge: Knowledge, fact: str) -> str:
    return " ".join((knowledge.facts[fact].question or knowledge.facts[fact].label).split())


def _save(path: Path, text: str, wanted: Case, fact: str) -> Case:
    """Write the text, but only if it reads back as the case that is meant."""
    try:
        case = parse_case(parse_yaml(text, path), path, wanted.knowledge)
    except InputError:
        case = None
    # Whether the fact itself counts as declined is not compared: `costs: unknown` may still speak for it.
    if (
        case is None
        or (case.facts, case.expect) != (wanted.facts, wanted.expect)
        or (case.unknown ^ wanted.unknown) - {fact}
    ):
        raise InputError(f"{fact} cannot be changed without touching other entries", "Edit the file by hand.", path)
    windows = path.exists() and b"\r\n" in path.read_bytes()
    write_text(path, text.replace("\n", "\r\n") if windows else text)
    return case
