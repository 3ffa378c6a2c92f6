"""Numbers that stand for "no value" without the file saying so."""

from __future__ import annotations

import numpy as np

from sondage.arrays import Floats
from sondage.inference.procedure import Inputs
from sondage.units import format_number

#: Without their sign: rows of nines, and the ends of the ranges of whole numbers. Any other, such as 0, 100 or 255, may
#: be a mask or a saturated sensor. As a gap that ground would pass for ordinary, whereas as a far value it does not.
_USUAL = frozenset(
    [10**digits - 1 for digits in range(3, 10)] + [2**bits - less for bits in (15, 16, 31, 32) for less in (0, 1)]
)
#: A file has no more codes than this at either end.
_MOST = 3


def far_codes(inputs: Inputs, name: str, values: Floats, classes: bool | None) -> list[float]:
    """Usual codes that are repeated far beyond all other values; the user is told. Among classes a code is a class."""
    distinct, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    fewest = 2 if classes is False else inputs.threshold("most_guessed_classes")
    found: list[float] = []
    # With the most codes first, since one code would hide another.
    for low, high in sorted(np.ndindex(_MOST + 1, _MOST + 1), key=sum, reverse=True):
        others = distinct[low : max(len(distinct) - high, 0)]
        if classes or len(others) <= fewest:
            continue
        ends = [*range(low), *range(len(distinct) - high, len(distinct))]
        if all(counts[at] > 1 and _is_far(inputs, distinct[at], others[0], others[-1]) for at in ends):
            found = distinct[ends].tolist()
            break
    if found:
        inputs.warn(
            f"In {name}, {' and '.join(format_number(code, 7) for code in found)} is taken to mean no value: it is "
            "repeated, and lies far beyond all other values. Those places count as gaps.",
            "If it is a real value, give the covariate another number as nodata.",
        )
    return found


def _is_far(inputs: Inputs, value: float, lowest: float, highest: float) -> bool:
    apart = max(lowest - value, value - highest)
    return abs(value) in _USUAL and apart > inputs.threshold("gap_to_a_usual_code") * (highest - lowest)
