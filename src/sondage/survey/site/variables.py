"""What is measured, as an item. Apart from the strata, since it is known before any map is read."""

from __future__ import annotations

from typing import Any

from sondage.inference.procedure import Inputs

UNNAMED = "the measured variable"


def list_variables(inputs: Inputs) -> dict[str, Any]:
    name = inputs.get("aim.variable") or inputs.get("prior.data.column", UNNAMED)
    return {"variable.name": {name: name}}
