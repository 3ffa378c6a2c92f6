"""What the designs share that repeat one pattern of m points n times, each time independently."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats, Ints
from sondage.designs.base import Design, Estimator, NotOffered
from sondage.designs.listing import point_table
from sondage.designs.model import Sizes, StageModel
from sondage.designs.probability.curves import Curve
from sondage.frames.region import Region

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class _RepeatModel(StageModel):
    """The laboratory's error in a repeat's mean follows the number of points that it gets, which need not be m."""

    reciprocal: Curve | None = None

    def measurement_variance(self, n: ArrayLike, m: ArrayLike, k: ArrayLike, per_sample: float) -> Floats:
        plain, points = super().measurement_variance(n, m, k, per_sample), np.asarray(m, dtype=float)
        return plain if self.reciprocal is None else plain * points * self.reciprocal(points)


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
                f"Each {result} counts as one draw, and the estimate is the mean of those {n}. Its variance is "
                "estimated without bias from their spread.",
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

    def _model(self, curve: Curve, reciprocal: Curve | None = None) -> StageModel:
        """`reciprocal` is the mean of 1/(the number of points in a repeat), where that number is random."""
        return _RepeatModel(
            self.stratum.name,
            self.stratum.area,
            (0.0, 0.0, 0.0),
            self.stratum.domain,
            curve=curve,
            most=(None, None, 1),
            sampled_at=self.compositing[self.scheme.compositing],
            extent=self.stratum.extent,
            reciprocal=None if self.mixed else reciprocal,
        )

    def _table(
        self, xy: Floats, draw: Ints, repeats: int, cell: ArrayLike = 0, replaces: str = "point"
    ) -> pd.DataFrame:
        """The points of a draw, main points first. Those whose `draw` is above `repeats` are reserves."""
        main = draw <= repeats
        return point_table(
            xy,
            draw=draw,
            cell=cell,
            unit=draw if replaces == "primary" else 0,
            sample=main * (draw if self.mixed else np.arange(1, len(draw) + 1)),
            replaces=np.where(main, "", replaces),
            weight=main * self.stratum.area / (repeats * np.bincount(draw)[draw]),
        )
