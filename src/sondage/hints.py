"""The setting or command that goes with a text. It is for whoever runs Sondage, so a client's page leaves it out.

It travels in the text's own string, marked off, so that it stays with it wherever texts are joined, labelled or stored.
"""

from __future__ import annotations

import re

_HINT = re.compile(r" \[Hint: (.*?\.)\]", re.DOTALL)


def hinted(text: str, hint: str) -> str:
    """
    >>> hinted("Travel is not in the cost.", "Give costs.travel_speed")
    'Travel is not in the cost. [Hint: Give costs.travel_speed.]'
    """
    hint = _HINT.sub(r" \1", hint).removesuffix(".")
    return f"{text} [Hint: {hint}.]" if hint else text


def without_hints(text: str) -> str:
    """
    >>> without_hints(f"For zinc: {hinted('No limit.', 'Give aim.layers: [0-5 cm].')} Check it.")
    'For zinc: No limit. Check it.'
    """
    return _HINT.sub("", text)
