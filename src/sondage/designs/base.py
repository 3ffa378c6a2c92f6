"""The shape of a probability design. A design works on one stratum; a stratified plan has one for each."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from sondage.designs.model import Sizes, StageModel
from sondage.errors import InputError
from sondage.frames.strata import Stratum
from sondage.geostat.variogram import Variogram

if TYPE_CHECKING:
    import pandas as pd

    from sondage.designs.trend import Trend

#: The design types that place their points by covariates.
BY_COVARIATES = ("covariate-strata", "covariate-spread")


class NotOffered(InputError):
    """This design, or this combination of its options, does not exist for this frame or prior."""


@dataclass(frozen=True)
class Prior:
    """What is believed of the error-free values in a stratum: a variogram, or ready variance components."""

    variogram: Variogram | None = None  #: on water courses, along them
    across: Variogram | None = None  #: across a water course, where that differs
    components: tuple[float, ...] | None = None  #: between primary units, between secondary units, between points
    #: (variogram of a 0/1 quality indicator, its mean, the mean thickness): the target is then their product.
    quality: tuple[Variogram, float, float] | None = None
    trend: Trend | None = None  #: what covariates predict of them, for the designs that use it

    @property
    def target_components(self) -> tuple[float, ...]:
        """With a class, those of the product, if the class divides its variance over the stages as the thickness does.

        Within each stage's units, G = (s² + m²) G2 + p G1 - G1 G2 (Brus & Jansen 1998, appendix 1).

        >>> Prior(components=(100.0, 100.0), quality=(Variogram(0.25), 0.5, 30.0)).target_components
        (150.0, 175.0)
        """
        parts = self.components or ()
        if self.quality is None:
            return parts
        (_, share, mean), total = self.quality, sum(parts)
        within = [sum(parts[stage:]) for stage in range(len(parts) + 1)]
        product = [(total + mean**2 - own) * share * (1 - share) * own / total + share * own for own in within]
        return tuple(outer - inner for outer, inner in pairwise(product))


#: The priors that lay out a design with covariates: that of each substance, and how much it counts.
Guides = tuple[tuple[Prior, float], ...]


@dataclass(frozen=True)
class Scheme:
    """The choices that rules or the user have made, short of the sizes."""

    type: str
    compositing: str = "none"
    replacement: bool = True  #: of primary units
    selection: str = "size"  #: `size`, `equal` or `auxiliary`
    distance: str = "network"  #: `network`, `straight` or `independent`
    pattern: str = "square"  #: or `triangular`
    block_size: float | None = None  #: the side of the blocks that are primary units on land, if not the map's polygons
    secondary_size: float | None = None  #: the side of the secondary units in a three-stage design on land
    across: str = "equal"  #: the points on each transect of a water course; or `by-width`
    spacing: float | None = None  #: between the points of a transect
    azimuth: float | None = None  #: of transects, clockwise from north
    capped: bool = False  #: where the number of points is random, m is the most there can be and not the mean
    seed: int = 0  #: for geometry that is fixed before the draw, such as compact strata
    guides: Guides = ()
    least_draws: int = 1
    equal_weights: bool = False  #: all points of a stratum must stand for the same area


@dataclass(frozen=True)
class Estimator:
    """How results become an estimate. The mean is always the weighted mean of the points' values.

    `variance` names the estimator of its variance within a stratum: from the spread of independent `draws`; the same
    with the correction for draws `without-replacement`; from the points in each compact `cells` stratum; or, as an
    approximation only, from `collapsed` neighbouring cells, from differences between `neighbours`, or from `local`
    means in the space that the draw's fact `spread` describes. With one laboratory sample there is only the
    `prediction`.
    """

    variance: Literal["draws", "without-replacement", "cells", "collapsed", "neighbours", "local", "prediction"]
    text: str  #: for the report: both estimators in words; the report sets the formula

    @property
    def unbiased_variance(self) -> bool:
        return self.variance in ("draws", "without-replacement", "cells")

    @property
    def shows_error(self) -> bool:
        """Without bias, or nearly so."""
        return self.unbiased_variance or self.variance == "local"


@dataclass(frozen=True, eq=False)
class Draw:
    """The points of one stratum, main points first, each kind in draw order.

    Columns of `points`:
      x, y       working metres
      role       `main` or `reserve`
      draw       from 1: the independent repeat or primary draw. Reserve draws number on from the main ones.
      cell       from 1: the compact stratum; 0 where there are none
      unit       from 1: the primary unit that was drawn; 0 where there are none
      secondary  from 1 within a draw: the transect or secondary unit; 0 where there are none
      sample     from 1: the laboratory sample that the core goes into; 0 for a reserve, which joins the one it mends
      replaces   empty for a main point. For a reserve, the stage that it stands in for: a `point` (of its own cell,
                 or its own secondary unit or draw where those are multi-stage), a `secondary` unit, or a `primary` one
      weight     the area in m2 that a main point stands for; 0 for a reserve
    """

    points: pd.DataFrame
    cells: tuple[Any, ...] = ()  #: the polygon of each compact stratum; None for strata of scattered cells
    shapes: tuple[Any, ...] = ()  #: lines or polygons of the main transects and primary units, for the map
    facts: dict[str, Any] = field(default_factory=dict)  #: for the plan, such as a grid's spacing


class Design(ABC):
    """One design type on one stratum. Geometry is kept, so other priors and further draws are cheap."""

    name: ClassVar[str]
    #: The compositing schemes on offer, each with the stage that gives one laboratory sample.
    compositing: ClassVar[dict[str, int]]
    #: False where one pattern of single samples shows its own error.
    needs_repeats = True

    def __init__(self, stratum: Stratum, scheme: Scheme) -> None:
        if scheme.compositing not in self.compositing:
            raise NotOffered(
                f"a {self.name} design is not offered with compositing '{scheme.compositing}'",
                f"Set design.compositing to one of: {', '.join(self.compositing)}.",
            )
        self.stratum, self.scheme = stratum, scheme

    @abstractmethod
    def model(self, prior: Prior) -> StageModel:
        """Variance and effort for any sizes. `least` and `most` hold only what the design itself demands."""

    def variance(self, prior: Prior, sizes: Sizes) -> float:
        """The sampling variance at these sizes: worked out in full where the model's curve is interpolated."""
        return float(self.model(prior).sampling_variance(*sizes))

    @abstractmethod
    def draw(self, sizes: Sizes, rng: np.random.Generator, reserves: float = 0.0) -> Draw:
        """A sample, with at each stage `reserves` times as many spare units, rounded up. Needs a map."""

    @abstractmethod
    def estimator(self, sizes: Sizes) -> Estimator:
        """The estimator that goes with a draw of these sizes."""

    def freedom(self, sizes: Sizes) -> int:
        """The degrees of freedom of the variance, where the estimator shows that."""
        return (sizes[0] - 1) * (sizes[1] if self.estimator(sizes).variance == "cells" else 1)
