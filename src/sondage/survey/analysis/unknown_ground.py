"""The mapped classes that the samples cannot speak for, and how to name them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sondage.frames.covariates import Covariates
from sondage.frames.region import Region
from sondage.geostat.drift import PLACES_FOR_A_DRIFT
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.unknown_ground import UnknownClass, is_unknown, unknown_classes
from sondage.inference.data import named
from sondage.inference.procedure import Inputs
from sondage.survey.analysis.map_model import usable
from sondage.units import count, format_number


@dataclass(frozen=True)
class UnknownGround:
    share: float = 0.0
    words: str | None = None

    @classmethod
    def of(cls, pieces: Iterable[tuple[Sequence[UnknownClass], Region]]) -> UnknownGround:
        whole, area, each = 0.0, 0.0, dict[tuple[str, int], float]()
        for classes, region in pieces:
            whole += region.area
            if classes:
                places = region.cloud(PLACES_FOR_A_DRIFT)
                area += region.area * float(is_unknown(classes, places).mean())
            for one in classes:
                key = one.name, one.samples
                each[key] = each.get(key, 0.0) + region.area * float(is_unknown([one], places).mean())
        names = [
            f"{name} ({format_number(100 * own / whole, 2)}% of the area, "
            + (f"only {count(samples, 'sample')}, clearly unlike the others)" if samples else "no samples)")
            for (name, samples), own in sorted(each.items(), key=lambda item: -item[1])
            if own
        ]
        return cls(area / whole, named(names, 6)) if names else cls()


def unknown_in(
    inputs: Inputs, models: Mapping[str, KrigingModel], covariates: Covariates | None
) -> dict[str, list[UnknownClass]]:
    """Whether or not the map follows the classes: those that were sampled tell nothing of one that was not."""
    return unknown_classes(models, usable(inputs, covariates), inputs.threshold("odd_class_by_chance"))
