"""The length of the crew's route, to set beside the travel that the cost model counts on."""

from __future__ import annotations

from typing import Any

from sondage.inference.procedure import Inputs


def measure(inputs: Inputs) -> dict[str, Any]:
    return {"predicted.route": inputs["work.sample"].route.length}
