"""The cheap compounds that the earlier samples show to follow the one that is surveyed."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from sondage.arrays import Floats
from sondage.files.cells import find_name
from sondage.frames.subareas import locate
from sondage.geostat.guided import Link
from sondage.inference.procedure import Inputs
from sondage.survey.mapping.parts import Ground


@dataclass(frozen=True, eq=False)
class Guide:
    """A compound with its price, as one substance sees it. Without a `link` it tells nothing of that substance."""

    name: str
    price: float
    is_self: bool = False
    link: Link | None = None
    earlier: Floats | None = None  #: x, y and the value of the earlier samples that have it
    is_planned: bool = False  #: it is one of the plan's substances, and so in the price of a full analysis

    def at(self, places: Floats) -> Floats:
        """The rows of `earlier` at these places."""
        assert self.earlier is not None
        return self.earlier[np.isin(self.earlier[:, :2] @ [1, 1j], places @ [1, 1j])]

    def to_dict(self, places: Floats) -> dict[str, Any]:
        """What the estimate needs, with the earlier samples at these places."""
        if self.link is None:
            return {}
        return {"link": asdict(self.link), "existing": dict(zip(("x", "y", "value"), self.at(places).T, strict=True))}


def relate(inputs: Inputs) -> dict[str, Any]:
    ground: Ground = inputs["work.ground"]
    samples, own = inputs["work.samples"], inputs["analysis.column"]
    variograms = [part.variogram for part in ground.parts if part.variogram and math.isfinite(part.variogram.sill)]
    homes, guides = locate([part.region for part in ground.parts], samples.xy), {}
    for given, price in inputs["analysis.prices"].items():
        name = find_name(given, list(samples.table), "compound")
        guides[name] = Guide(name, price, name == own)
        values = samples.table[name].to_numpy(float)
        both = np.isfinite(values) & (homes >= 0)
        if name == own and price != inputs["costs.analysis"] and "together.variables" not in inputs:
            inputs.warn(
                f"Two prices are given for an analysis of {own}. The plan counts that of one laboratory sample; "
                "check which is right.",
                f"It counts {inputs['costs.analysis']:g} (costs.analysis), and not the {price:g} of analysis.prices.",
            )
        if name == own or len(variograms) < len(ground.parts) or both.sum() < inputs.threshold("pairs_for_a_guide"):
            continue
        if samples.transform == "log" and values[both].min() <= 0:
            continue
        values = np.log(values[both]) if samples.transform == "log" else values[both]
        link = Link.fitted(samples.xy[both], samples.values[both], values, homes[both], variograms)
        if link and link.least_correlation >= inputs.threshold("guiding_correlation"):
            guides[name] = Guide(name, price, False, link, np.column_stack([samples.xy[both], values]))
    return {"work.guides": guides}
