"""The version of the layout of case, rule and knowledge files."""

from __future__ import annotations

from dataclasses import replace

from sondage.files.yaml import Node

FORMAT = 1


def without_format(document: Node) -> Node:
    """The document in today's layout, less its `format` entry. A file without one is of format 1.

    Every reader passes through here, so this is where an older layout is to be rewritten once there is one.
    """
    if not isinstance(document.value, dict) or "format" not in document.value:
        return document
    entries = dict(document.value)
    node = entries.pop("format")
    text = node.text("format").removesuffix(".0")
    if not text.isdecimal() or len(text) > 6 or int(text) < 1:
        raise node.error(f"'{text}' is not a format number", f"Write 'format: {FORMAT}'.")
    if int(text) > FORMAT:
        raise node.error(f"the file has format {text}, and this version reads up to {FORMAT}", "Upgrade Sondage.")
    return replace(document, value=entries)
