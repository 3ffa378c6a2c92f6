"""From what a person types to the text that goes into the case file."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node
from sondage.files.yaml_edit import flow_text
from sondage.inference.case import Case, typed_value, units_given
from sondage.inference.specs import Spec
from sondage.inference.values import ValueReader
from sondage.survey.several import about_one

UNKNOWN = "unknown"
#: A mend that holds at a terminal only.
COMPLETING = "Tab completes file names."
_NOT_KNOWN = {"", "-", UNKNOWN, "skip", "no idea", "not sure", "don't know", "dont know", "do not know"}
#: "Is there a map?" is answered as well by these as by "I don't know", unless they are values of the fact.
_THERE_IS_NONE = {"no", "n", "none"}


def interpret(case: Case, fact: str, typed: str, may_ask: bool = False) -> str:
    """The answer as it is to be saved. It is refused here if it is of the wrong kind, or names what is not there.

    Where we `may_ask` again, so is a number that can be read in two ways.
    """
    case, fact = about_one(case, fact)
    spec, typed = case.knowledge.locate(fact).spec, typed.strip()
    plain = typed.lower().replace("\u2019", "'").removeprefix("i ").rstrip(".")
    if plain in _NOT_KNOWN or (plain in _THERE_IS_NONE and spec.type != "boolean" and plain not in spec.choices):
        return UNKNOWN
    typed = _as_meant(_chosen(typed, spec), spec)
    reader = ValueReader(Path.cwd(), units=units_given(case.nodes, case.knowledge))
    node, value = _read(reader, typed, spec, fact)
    if may_ask and reader.doubts:
        raise InputError(
            "which number do you mean?", " ".join(reader.doubts.values()).replace(" is read as ", " would be ")
        )
    if isinstance(value, str) and (names := names_for(case, fact)):
        from sondage.files.cells import find_name
        from sondage.survey.readings.vocabulary import vocabulary_of

        words = vocabulary_of(case.knowledge)
        same = [name for name in names if (substance := words.substance(name)) and substance == words.substance(value)]
        meant = same[0] if len(same) == 1 and spec.complete == "column" else value
        node = Node(find_name(meant, names, "entry" if ":" in spec.complete else spec.complete))
    spellings = {spelt: _from_the_case(path, spelt, case.folder) for path, spelt in reader.written.items()}
    return as_typed(respelt(node, spellings))


def choices_of(spec: Spec) -> list[str]:
    return [choice for variant in spec.variants() for choice in variant.choices]


def names_for(case: Case, fact: str) -> list[str]:
    """The attributes, columns, layers or library entries that an answer may name; none if they cannot be listed."""
    case, fact = about_one(case, fact)
    source = case.knowledge.locate(fact).spec.complete
    if source.startswith("library:"):
        return list(case.knowledge.libraries.get(source.removeprefix("library:"), ()))
    group = fact.rpartition(".")[0]
    if not source or (file := case.facts.get(f"{group}.file")) is None:
        return []
    from sondage.files.maps.selection import list_attributes, list_layers
    from sondage.survey.readings.opening import open_delivery
    from sondage.survey.readings.options import Options

    with suppress(InputError):  # the rule that reads the file will say what is wrong with it
        if source == "layer":
            return list_layers(file)
        if source == "column":
            delivery = open_delivery(file, case.knowledge, Options.of(case.facts, group))
            is_substance = fact.endswith(".column") and delivery.samples.is_long
            return delivery.names if is_substance else delivery.table.columns
        return list_attributes(file, case.facts.get(f"{group}.layer"))
    return []


def as_typed(node: Node) -> str:
    """The text that `typed_value` reads back as this value."""
    if node.value is None:
        return UNKNOWN
    if not isinstance(node.value, str):
        return flow_text(node)
    return f"'{node.value}'" if node.quoted or node.value[:1] in "[{'\"" else node.value


def respelt(node: Node, spellings: Mapping[str, str]) -> Node:
    """The value with each of these texts, at any depth, replaced."""
    value = node.value
    if isinstance(value, dict):
        return replace(node, value={key: respelt(item, spellings) for key, item in value.items()})
    if isinstance(value, list):
        return replace(node, value=[respelt(item, spellings) for item in value])
    return replace(node, value=spellings.get(value, value)) if value else node


def from_here(case: Case, node: Node) -> Node:
    """An answer is typed with its files as seen from the working directory."""
    return respelt(node, {spelt: relative(file, Path.cwd()) for file, spelt in case.written.items()})


def relative(path: Path, folder: Path) -> str:
    """The path as seen from the folder; in full if there is no way from there, as between drives."""
    try:
        return Path(os.path.relpath(path, folder.resolve())).as_posix()
    except ValueError:
        return path.as_posix()


def _chosen(typed: str, spec: Spec) -> str:
    """A choice by its number in the list; or by a beginning, initials or word of its description that only it has."""
    choices = choices_of(spec)
    if spec.choices and typed not in choices and typed.isdecimal():
        if not 1 <= int(typed) <= len(choices):
            raise InputError(f"there is no choice {typed}", f"Give a number from 1 to {len(choices)}.")
        return choices[int(typed) - 1]
    word, described = typed.lower(), {key: text for one in spec.variants() for key, text in one.choices.items()}
    for fitting in (
        [choice for choice in choices if choice.lower().startswith(word)],
        [choice for choice in choices if "".join(part[:1] for part in choice.split("-")) == word],
        [choice for choice in spec.choices if len(word) > 3 and word in re.findall(r"\w+", described[choice].lower())],
    ):
        if len(fitting) == 1:
            return fitting[0]
    return typed


def _as_meant(typed: str, spec: Spec) -> str:
    """A number without its currency sign. Where a percentage is asked, one too large for a fraction is that."""
    if spec.type != "number":
        return typed
    typed = typed.strip("\u20ac$\u00a3 ")
    most = spec.bounds.get("below", spec.bounds.get("at_most", math.inf))
    return f"{typed}%" if spec.example.endswith("%") and typed.isdecimal() and int(typed) >= most else typed


def _read(reader: ValueReader, typed: str, spec: Spec, fact: str) -> tuple[Node, object]:
    """A list may be typed without its brackets."""
    if "," in typed and typed[0] not in "[{'\"" and any(variant.type == "list" for variant in spec.variants()):
        typed = f"[{typed}]"
    node = typed_value(typed)
    return node, reader.read(node, spec, fact)


def _from_the_case(path: Path, spelt: str, folder: Path) -> str:
    """A file is typed as seen from the working directory, and saved as seen from the case."""
    if os.path.exists(path):
        stays_whole = Path(spelt).expanduser().is_absolute() and not path.is_relative_to(folder.resolve())
        return spelt if stays_whole else relative(path, folder)
    if os.path.exists(folder / spelt):
        return spelt
    mend = did_you_mean(path.name, sorted(os.listdir(path.parent))) if os.path.isdir(path.parent) else ""
    raise InputError(f"there is no file '{spelt}'", mend if mend.startswith("Did you") else COMPLETING)
