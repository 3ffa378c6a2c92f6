"""Results as JSON."""

from __future__ import annotations

import json
from typing import Any


def to_json(data: Any) -> str:
    """Strict JSON in ASCII, so that it survives any terminal and code page."""
    return json.dumps(data, indent=2, allow_nan=False) + "\n"
