"""Matplotlib figures as SVG that can stand inside a page."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, ACCENT, WATER, MUTED = "#1d2a32", "#b4421a", "#2a6f97", "#6b7780"
#: Pale fills that points and labels stand out against, also in grey print.
FILLS = ("#dbe9d2", "#f6e6c3", "#d3e4f0", "#ecd7e0", "#e2ddf0", "#d2ece6", "#f3d9c8", "#e6e6d2")

_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "sondage",  # the same plan gives the same file
    "text.parse_math": False,  # a user's dollar sign is a dollar sign
    "font.family": "sans-serif",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": MUTED,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9),
    "legend.frameon": False,
}


@dataclass
class Drawing:
    axes: Axes
    svg: Markup = Markup()  #: filled in when the drawing is closed


@contextmanager
def drawing(
    width: float = 6.8, height: float = 3.2, place: tuple[float, float, float, float] | None = None
) -> Iterator[Drawing]:
    """Axes to draw on, of this size in inches. They fit themselves in, unless they get a `place` in the figure."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the SVG keeps text, and the browser has the fonts
        figure = Figure(figsize=(width, height), layout=None if place else "tight")
        result = Drawing(figure.add_axes(place) if place else figure.add_subplot())
        yield result
        text = io.StringIO()
        figure.savefig(text, format="svg", dpi=150, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = text.getvalue()
    result.svg = Markup(svg[svg.index("<svg") :])
