"""Where the shipped rules, knowledge and cases are."""

from pathlib import Path
from typing import Literal


def shipped(name: Literal["rules", "knowledge", "cases"]) -> Path:
    """The folder inside the installed wheel, or at the top of a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "shipped" / name
    return inside if inside.is_dir() else package.parents[1] / name
