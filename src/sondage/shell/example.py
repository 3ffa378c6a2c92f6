"""`sondage example`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from sondage.shell import output
from sondage.shell.options import AsJson


def example(
    name: Annotated[str | None, typer.Argument(help="The case to copy here, with its map and data.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the shipped cases, or copy one to the working directory."""
    from sondage.consultation.shelf import copy_example, examples

    cases = examples()
    if name is None:
        titles = {key: case["title"] for key, case in cases.items()}
        return output.say_json(titles) if as_json else output.table(["Name", "Case"], titles.items())
    name = name.removesuffix(".yaml")
    names = copy_example(name, Path())
    if as_json:
        return output.say_json({"files": names})
    each = " --each feature" * ("each" in cases[name])
    return output.say(f"Copied {', '.join(names)}. Next: sondage plan {name}.yaml{each}")
