"""`sondage example`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from sondage.errors import InputError, did_you_mean
from sondage.resources import shipped
from sondage.shell import output
from sondage.shell.options import AsJson


def example(
    name: Annotated[str | None, typer.Argument(help="The case to copy here, with its map and data.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the shipped cases, or copy one to the working directory."""
    import yaml

    from sondage.files.atomic import write_bytes

    folder = shipped("cases")
    cases = {file.stem: yaml.safe_load(file.read_bytes()) for file in sorted(folder.glob("*.yaml"))}
    if name is None:
        titles = {key: case["title"] for key, case in cases.items()}
        return output.say_json(titles) if as_json else output.table(["Name", "Case"], titles.items())
    name = name.removesuffix(".yaml")
    if name not in cases:
        raise InputError(f"there is no example '{name}'", did_you_mean(name, cases))
    names = [
        f"{name}.yaml",
        *sorted({text for text in _texts(cases[name]) if len(text) < 100 and (folder / text).is_file()}),
    ]
    contents = {Path(each): (folder / each).read_bytes() for each in names}
    for file, content in contents.items():
        if file.exists() and file.read_bytes() != content:
            raise InputError(
                "a different file of this name is already here", "Rename it, or work in another folder.", file
            )
    for file, content in contents.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(file, content)
    if as_json:
        return output.say_json({"files": names})
    each = " --each feature" * ("each" in cases[name])
    return output.say(f"Copied {', '.join(names)}. Next: sondage plan {name}.yaml{each}")


def _texts(value: Any) -> Iterator[str]:
    """Every text in a case, among which are the files that it names."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
