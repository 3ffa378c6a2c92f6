"""Where the samples can speak: how far they reach, and which limits their detection limits hide."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sondage.arrays import Bools, Floats
from sondage.geostat.unknown_ground import UnknownClass, is_unknown
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.samples import Admission, Samples
from sondage.survey.analysis.subarea import Subarea

#: Among scattered samples, the third nearest lies about one spacing away.
_NEIGHBOUR_AT_A_SPACING = 3
_NEAREST_ASKED = 32


@dataclass(frozen=True, eq=False)
class Evidence:
    """A subarea's samples, each with its `reach`. An undetected one lies between `lowest` and `highest`; others NaN."""

    xy: Floats
    reach: Floats
    lowest: Floats
    highest: Floats
    unknown: Sequence[UnknownClass]  #: these lie beyond the reach of any sample, however near

    @classmethod
    def of(
        cls, inputs: Inputs, subarea: Subarea, area: float, distance: float, unknown: Sequence[UnknownClass]
    ) -> Evidence:
        """A sample reaches as far as the correlation `distance`, or some spacings of the samples around it."""
        from scipy.spatial import KDTree

        samples: Samples = inputs["work.samples"]
        admission: Admission = inputs["work.admission"]
        xy, rows = samples.xy[subarea.rows], admission.screened.rows
        spacing = np.zeros(len(xy))
        if len(xy) > 1:
            spacing = KDTree(xy).query(xy, min(_NEIGHBOUR_AT_A_SPACING + 1, len(xy)))[0][:, -1]
            spacing = np.minimum(spacing, math.sqrt(area / len(xy)))
        undetected = admission.admitted & rows.below_limit
        places = KDTree(samples.xy).query(admission.screened.xy[undetected])[1]
        lowest, highest = np.full((2, len(samples.xy)), np.nan)
        np.fmin.at(lowest, places, rows.lowest[undetected])
        np.fmax.at(highest, places, rows.at_limits(rows.column)[undetected])
        reach = np.maximum(distance, inputs.threshold("reach_of_a_sample") * spacing)
        return cls(xy, reach, lowest[subarea.rows], highest[subarea.rows], unknown)

    def reaches(self, places: Floats) -> Bools:
        from scipy.spatial import KDTree

        if not len(self.xy):
            return np.zeros(len(places), dtype=bool)
        apart, nearest = KDTree(self.xy).query(places, range(1, min(_NEAREST_ASKED, len(self.xy)) + 1))
        return np.any(apart <= self.reach[nearest], axis=1) & ~is_unknown(self.unknown, places)

    def undetected(self, places: Floats) -> Floats:
        """For each place, the `lowest` and `highest` of its nearest sample."""
        from scipy.spatial import KDTree

        if not len(self.xy):
            return np.full((len(places), 2), np.nan)
        return np.column_stack([self.lowest, self.highest])[KDTree(self.xy).query(places)[1]]
