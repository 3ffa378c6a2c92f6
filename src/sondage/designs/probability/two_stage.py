"""Two-stage sampling: water courses or blocks, and points at random in each."""

from __future__ import annotations

from typing import ClassVar

from sondage.designs.probability.multistage import MultiStage


class TwoStage(MultiStage):
    """n draws of a primary unit and m points in each: c1/n + c2/(n m), with c2 = G(unit) and c1 = G(stratum) - c2.

    The points are the secondary units, so there is nothing to mix within one.
    """

    name: ClassVar[str] = "two-stage"
    stages: ClassVar[int] = 2
    compositing: ClassVar[dict[str, int]] = {"none": 3, "primary-unit": 1}
