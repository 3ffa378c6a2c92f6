"""Variogram models: a nugget plus nested structures, each possibly anisotropic."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sondage.arrays import Floats
from sondage.errors import InputError, did_you_mean


def _spherical(r: Floats, smoothness: float) -> Floats:
    r = np.minimum(r, 1.0)
    shape = -0.5 * r  # in place from here on, since new arrays take longer than the arithmetic
    shape *= r
    shape += 1.5
    shape *= r
    return shape


def _matern(r: Floats, smoothness: float) -> Floats:
    from scipy.special import gammaln, kve

    x = np.clip(r, 1e-12, 1e3)
    with np.errstate(over="ignore"):
        log = (1 - smoothness) * math.log(2) - gammaln(smoothness) + smoothness * np.log(x) - x
        return np.where(r > 0, -np.expm1(np.minimum(log + np.log(kve(smoothness, x)), 0.0)), 0.0)


#: Semivariance at unit sill as a function of distance over range, in gstat's parameters.
SHAPES: dict[str, Callable[[Floats, float], Floats]] = {
    "spherical": _spherical,
    "exponential": lambda r, _: -np.expm1(-r),
    "gaussian": lambda r, _: -np.expm1(-r * r),
    "matern": _matern,
}
MODELS = (*SHAPES, "linear")


@dataclass(frozen=True)
class Structure:
    """One spatially dependent part of a variogram.

    `range` is gstat's (`a` in `1 - exp(-h/a)`), along the direction of greatest continuity. That direction is
    `azimuth` degrees clockwise from north, and the range across it is `ratio` times as long. A linear structure has a
    `slope` for each metre, and with a `range` it levels off there.
    """

    model: str
    partial_sill: float | None = None
    range: float | None = None
    slope: float | None = None
    smoothness: float | None = None
    azimuth: float = 0.0
    ratio: float = 1.0

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise InputError(f"unknown variogram model '{self.model}'", did_you_mean(self.model, MODELS))
        needed = {"linear": ["slope"], "matern": ["partial_sill", "range", "smoothness"]}.get(
            self.model, ["partial_sill", "range"]
        )
        for name in ("partial_sill", "range", "slope", "smoothness"):
            value = getattr(self, name)
            if value is None:
                if name in needed:
                    raise InputError(f"a {self.model} structure has no {name}", f"Give {' and '.join(needed)}.")
            elif name not in needed and name != "range":
                raise InputError(f"a {self.model} structure takes no {name}", f"Give {' and '.join(needed)}.")
            elif not math.isfinite(value) or value < 0 or (value == 0 and name in ("range", "smoothness")):
                raise InputError(f"the {name} of a {self.model} structure is {value}", "Give a number above 0.")
        if not 0 < self.ratio <= 1:
            raise InputError(f"the anisotropy ratio is {self.ratio}", "Give the short range over the long: up to 1.")

    @property
    def sill(self) -> float:
        """The level that this structure reaches; infinite if it never levels off."""
        if self.slope is None:
            return self.partial_sill or 0.0
        return self.slope * (self.range or math.inf) if self.slope else 0.0

    @property
    def practical_range(self) -> float:
        """The distance at which the sill is reached, or 95% of it for a model that only nears it."""
        if self.range is None:
            return math.inf
        if self.model in ("spherical", "linear"):
            return self.range
        r = np.geomspace(1e-3, 1e2, 4000)
        return self.range * float(np.interp(0.95, SHAPES[self.model](r, self.smoothness or 0.0), r))

    def __call__(self, distance: Floats) -> Floats:
        if self.slope is not None:
            return self.slope * np.minimum(distance, self.range or math.inf)
        return self.sill * SHAPES[self.model](distance / (self.range or 1.0), self.smoothness or 0.0)

    def distance(self, dx: Floats, dy: Floats) -> Floats:
        """The length of a lag, stretched across the direction of greatest continuity."""
        if self.ratio != 1:
            sin, cos = math.sin(math.radians(self.azimuth)), math.cos(math.radians(self.azimuth))
            dx, dy = dx * sin + dy * cos, (dx * cos - dy * sin) / self.ratio
        return np.sqrt(dx * dx + dy * dy)


@dataclass(frozen=True)
class Variogram:
    """Half the expected squared difference between values, by their distance in metres.

    >>> model = Variogram.from_dict({"nugget": 1, "structures": [{"model": "linear", "slope": 0.5}]})
    >>> model([0, 10]).tolist()
    [0.0, 6.0]
    """

    nugget: float = 0.0
    structures: tuple[Structure, ...] = ()

    def __post_init__(self) -> None:
        if not math.isfinite(self.nugget) or self.nugget < 0:
            raise InputError(f"the nugget is {self.nugget}", "Give a variance: 0 or more.")

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Variogram:
        """From `{nugget, structures: [{model, partial_sill, range}]}`; a `nugget` structure adds to the nugget."""
        from sondage.units import parse_quantity

        _check_keys(data, ["nugget", "structures"])
        nugget, structures = float(data.get("nugget") or 0.0), []
        for entry in data.get("structures") or ():
            _check_keys(entry, [field.name for field in fields(Structure)])
            model = str(entry.get("model", "")).lower().replace("é", "e")
            numbers = {
                key: parse_quantity(value, "m") if key == "range" and isinstance(value, str) else float(value)
                for key, value in entry.items()
                if key != "model" and value is not None
            }
            if model == "nugget":
                nugget += numbers.get("partial_sill", 0.0)
            else:
                structures.append(Structure(model, **numbers))
        return cls(nugget, tuple(structures))

    def to_dict(self) -> dict[str, Any]:
        """What `from_dict` reads."""
        structures = []
        for structure in self.structures:
            entry = {key: value for key, value in asdict(structure).items() if value is not None}
            if structure.ratio == 1:
                del entry["azimuth"], entry["ratio"]
            structures.append(entry)
        return {"nugget": self.nugget, "structures": structures}

    @property
    def sill(self) -> float:
        """The total sill: nugget and partial sills. Infinite for an unbounded variogram."""
        return self.nugget + sum(structure.sill for structure in self.structures)

    @property
    def practical_range(self) -> float:
        """The longest practical range of the structures; 0 for pure nugget."""
        return max((structure.practical_range for structure in self.structures if structure.sill), default=0.0)

    @property
    def isotropic(self) -> bool:
        return all(structure.ratio == 1 for structure in self.structures)

    def __call__(self, distance: ArrayLike) -> Floats:
        """Semivariance at these distances (along the direction of greatest continuity); 0 at distance 0."""
        h = np.asarray(distance, dtype=float)
        return self.between(h) - self.nugget * (h == 0)

    def between(self, distance: ArrayLike) -> Floats:
        """Semivariance of two distinct points, so with the whole nugget however near they are."""
        h = np.asarray(distance, dtype=float)
        return sum((structure(h) for structure in self.structures), np.full(h.shape, float(self.nugget)))

    def at_lag(self, dx: ArrayLike, dy: ArrayLike) -> Floats:
        """As `between`, for lag vectors, with anisotropy."""
        x, y = np.broadcast_arrays(np.asarray(dx, dtype=float), np.asarray(dy, dtype=float))
        return sum((part(part.distance(x, y)) for part in self.structures), np.full(x.shape, float(self.nugget)))

    def scaled(self, factor: float) -> Variogram:
        """All semivariances times `factor`. A relative variogram becomes an absolute one with mean ** b."""
        return Variogram(
            self.nugget * factor,
            tuple(
                replace(part, partial_sill=part.sill * factor)
                if part.slope is None
                else replace(part, slope=part.slope * factor)
                for part in self.structures
            ),
        )

    def describe(self) -> str:
        """The parameters in words, so that partial and total sill, and range and practical range, stay apart."""
        parts = [f"nugget {_short(self.nugget)}"]
        for part in self.structures:
            if part.slope is not None:
                text = f"linear, slope {part.slope:.4g} per m"
                text += f", level beyond {_short(part.range)} m" if part.range else ""
            else:
                text = (
                    f"{part.model}, partial sill {_short(part.sill)}, range {_short(part.range or 0)} m "
                    f"(practical range {_short(part.practical_range)} m)"
                )
            text += f", smoothness {part.smoothness:g}" if part.smoothness else ""
            text += f", towards {part.azimuth:g} degrees and {part.ratio:g} times that across" * (part.ratio != 1)
            parts.append(text)
        return "; ".join([*parts, f"total sill {_short(self.sill)}" if math.isfinite(self.sill) else "no sill"])


def _short(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _check_keys(data: Mapping[str, Any], allowed: list[str]) -> None:
    for key in data:
        if key not in allowed:
            raise InputError(f"a variogram has no '{key}'", did_you_mean(key, allowed))
