"""What the designs share that repeat one pattern of m points n times, each time independently."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.designs.base import Design, Estimator, NotOffered, Prior
from sondage.designs.curves import Curve
from sondage.designs.model import Sizes, StageModel
from sondage.frames.region import Region
from sondage.geostat.variogram import Variogram

if TYPE_CHECKING:
    import pandas as pd


class Repeats(Design):
    """Sizes are (n, m, 1). Every repeat's plain mean is unbiased, and the estimate is the mean of those means."""

    compositing: ClassVar[dict[str, int]] = {"none": 3, "across-strata": 1}
    #: What a surveyor calls one repeat.
    repeat: ClassVar[str]

    @property
    def mixed(self) -> bool:
        """Whether the cores of a repeat go into one laboratory sample."""
        return self.compositing[self.scheme.compositing] == 1

    def estimator(self, sizes: Sizes) -> Estimator:
        n, m, _ = sizes
        result = "composite's result" if self.mixed else f"{self.repeat}'s mean"
        if n > 1:
            return Estimator(
                "draws",
                f"With y_i each {result}, the estimate is their mean, y = sum(y_i)/{n}. "
                f"Its variance is estimated without bias by sum((y_i - y)²)/({n} × {n - 1}).",
            )
        if self.mixed or m == 1:
            return Estimator(
                "prediction",
                "The estimate is the laboratory's result for the one sample. One result says nothing of its own "
                "error, so the predicted variance stands in for it.",
            )
        return self._single_repeat_estimator(m)

    def _single_repeat_estimator(self, m: int) -> Estimator:
        return Estimator(
            "neighbours",
            f"The estimate is the mean of the points' results. One {self.repeat} gives no unbiased estimate of its "
            "variance. It is approximated by half the mean squared difference between neighbouring points, over the "
            "number of points; that tends to be too large.",
        )

    def _require_land(self) -> None:
        if self.stratum.linear or self.stratum.network is not None:
            raise NotOffered(
                f"a {self.name} design is not offered on water courses",
                "Set design.type to balanced, two-stage or three-stage.",
            )

    @property
    def _region(self) -> Region:
        if self.stratum.region is None:
            raise NotOffered(
                f"a {self.name} design needs a map to place its points",
                "Give frame.file. From an area alone, simple-random and compact-strata designs can be sized.",
            )
        return self.stratum.region

    def _variogram(self, prior: Prior) -> Variogram:
        if prior.variogram is None:
            raise NotOffered(
                f"the precision of a {self.name} design does not follow from variance components",
                "Give prior.variogram, or set design.type to two-stage or three-stage.",
            )
        return prior.variogram

    def _model(self, curve: Curve, most: int | None = None, **more: Any) -> StageModel:
        return StageModel(
            self.stratum.name,
            self.stratum.area,
            (0.0, 0.0, 0.0),
            self.stratum.domain,
            curve=curve,
            most=(None, most, 1),
            sampled_at=self.compositing[self.scheme.compositing],
            extent=self.stratum.extent,
            **more,
        )

    def _table(
        self, xy: Floats, draw: Ints, repeats: int, cell: ArrayLike = 0, replaces: str = "point"
    ) -> pd.DataFrame:
        """The points of a draw, main points first. Those whose `draw` is above `repeats` are reserves."""
        import pandas as pd

        main, none = draw <= repeats, np.zeros(len(draw), dtype=int)
        columns = {
            "x": xy[:, 0],
            "y": xy[:, 1],
            "role": np.where(main, "main", "reserve"),
            "draw": draw,
            "cell": none + cell,
            "unit": draw if replaces == "primary" else none,
            "secondary": none,
            "sample": main * (draw if self.mixed else np.arange(1, len(draw) + 1)),
            "replaces": np.where(main, "", replaces),
            "weight": main * self.stratum.area / (repeats * np.bincount(draw)[draw]),
        }
        return pd.DataFrame(columns)


def spares(reserves: float, count: int) -> int:
    """`reserves` times the count, rounded up.

    >>> spares(0.1, 30), spares(0.1, 31)
    (3, 4)
    """
    return int(np.ceil(round(reserves * count, 9)))
