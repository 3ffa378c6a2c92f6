"""Points that cover a mapped stratum evenly, on land or on the bed of water courses."""

from __future__ import annotations

import numpy as np

from sondage.arrays import Floats
from sondage.frames.strata import Stratum

_GOLDEN = (5**0.5 - 1) / 2


def even_points(stratum: Stratum, count: int) -> Floats:
    """Each stands for the same area."""
    steps = np.arange(count) + 0.5
    shares = np.column_stack([steps / count, steps * _GOLDEN % 1])
    if (network := stratum.network) is not None:
        lines = np.arange(len(network.lines)) if stratum.lines is None else stratum.lines
        return network.locate(*network.at(lines, shares))
    assert stratum.region is not None
    return stratum.region.curve.at(shares)
