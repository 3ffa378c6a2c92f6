"""Three-stage sampling: water courses, transects and points across them; or blocks, smaller blocks and points."""

from __future__ import annotations

from typing import ClassVar

from sondage.designs.probability.multistage import MultiStage


class ThreeStage(MultiStage):
    """c1/n + c2/(n m) + c3/(n m k), with c3 = G(secondary unit), c2 = G(unit) - c3 and c1 = G(stratum) - G(unit)."""

    name: ClassVar[str] = "three-stage"
    stages: ClassVar[int] = 3
    compositing: ClassVar[dict[str, int]] = {"none": 3, "secondary-unit": 2, "primary-unit": 1}
