"""The model of a map: a drift, a likelihood fit and anisotropy, each only where the samples show that it helps.

A covariate or a direction must pass two tests. Chance must not explain it, counting how many were tried; and each
sample must be predicted better from the others. The whole must then clearly beat the model that stood, and suit the
scale. The choice is made on one sample of each place, and neighbours of one place are left out together.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import KDTree
from scipy.special import chdtrc, fdtrc

from sondage.arrays import Floats, Ints
from sondage.geostat.agreement import Scatter
from sondage.geostat.cross_validation import CrossValidation, leave_place_out
from sondage.geostat.drift import Drift, DriftModel, Mapped, Use
from sondage.geostat.fit import without_error
from sondage.geostat.kriging import KrigingModel
from sondage.geostat.likelihood import Batch, Likeliest, fit_likelihood
from sondage.geostat.observations import Observations
from sondage.geostat.places import distinct_rows
from sondage.geostat.scales import in_own_unit
from sondage.geostat.uneven import Growth
from sondage.geostat.variogram import Variogram

#: Of more samples in one subarea, so many are drawn to choose and fit the model.
_MOST_SAMPLES = 750
#: At each step, so many of the most promising covariates get a variogram of their own.
_REFITTED = 3
#: The borders of classes are blurred over this share of the usual distance to the nearest sample.
_BLUR = 1 / 3
#: Values are skewed if their mean is so many times their median.
_SKEWED = 1.25


@dataclass(frozen=True)
class Margins:
    """What counts as help. A gain is the share by which the root mean squared error falls."""

    chance: float
    step_gain: float
    whole_gain: float
    better_score: float
    highest_ratio: float  #: of the squared errors to the kriging variances
    samples_for_a_term: float
    samples_for_anisotropy: float
    below_zero: float  #: what negative predictions may add up to, as a share of all


@dataclass(frozen=True)
class Wishes:
    """What the user has settled; None leaves it to the samples."""

    covariates: Sequence[str] | None = None
    likelihood: bool | None = None
    anisotropy: bool | None = None
    model: str | None = None
    for_covariates_only: bool = False  #: without one that helps, the model stands


@dataclass(frozen=True)
class Form:
    """How one subarea is kriged. The variogram is that of the error-free values, less their drift."""

    variogram: Variogram
    uses: Mapping[Use, Mapped] = field(default_factory=dict)
    samples_for_a_term: float = 0.0
    expected: Mapping[str, float] | None = None
    logarithms: bool = False
    growth: Growth | None = None

    def model(self, data: Observations) -> KrigingModel:
        if not self.uses:
            return KrigingModel.of(data, self.variogram)
        drift = Drift.over(self.uses, data.xy, self.samples_for_a_term, self.logarithms)
        return replace(DriftModel.on(data, self.variogram, drift, self.expected), growth=self.growth)

    def with_growth(self, data: Observations, chance: float) -> Form:
        """Covariates tell clean ground from dirty, whose errors may be far apart. Logarithms allow for that already."""
        if self.logarithms or not self.uses:
            return self
        return replace(self, growth=Growth.of(leave_place_out(self.model(_thinned(data))), chance))

    def refitted(self, data: Observations) -> Form:
        """The same form for the logarithms, which `data` holds."""
        data, uses = _thinned(data), {replace(use, square=False): own for use, own in self.uses.items()}
        batch = Batch(data.xy, data.values, replace(self, uses=uses).model(data).terms(data.xy))
        fit = fit_likelihood([batch], self.variogram.structures[0].model, not self.variogram.isotropic, wary=True)
        return replace(self, variogram=fit.variograms[0], uses=uses, logarithms=True, growth=None)


@dataclass(frozen=True)
class Selection:
    """Without `forms`, the model that stood still stands."""

    forms: Mapping[str, Form]
    uses: tuple[Use, ...]
    dropped: tuple[str, ...]
    before: CrossValidation
    after: CrossValidation
    fitted: bool = True  #: to these samples; else the forms were known before them
    misfit: str | None = None  #: why covariates that lower the error are not to be trusted: see `misfit_of`

    def to_dict(self) -> dict[str, Any]:
        anisotropic = any(not form.variogram.isotropic for form in self.forms.values())
        return {
            "covariates": [asdict(use) for use in self.uses],
            "dropped": list(self.dropped),
            "errors_grow": any(form.growth for form in self.forms.values()),
            "misfit": self.misfit,
            "likelihood": bool(self.forms) and self.fitted,
            "anisotropy": anisotropic,
            "samples": len(self.before.residual),
            "error_before": self.before.root_mean_squared_error,
            "error": self.after.root_mean_squared_error,
            "variance_ratio_before": self.before.mean_squared_deviation_ratio,
            "variance_ratio": self.after.mean_squared_deviation_ratio,
            "variograms": {name: form.variogram.to_dict() for name, form in self.forms.items()},
        }


def select(
    standing: Mapping[str, KrigingModel],
    mapped: Mapped | None,
    margins: Margins,
    wishes: Wishes | None = None,
    logarithms: bool = False,
) -> Selection:
    """For subareas, by name. They share the covariates and the shape of the variogram, and nothing else."""
    wishes, models = wishes or Wishes(), [replace(one, data=_thinned(one.data)) for one in standing.values()]
    before = CrossValidation.joined(map(leave_place_out, models))
    offered = mapped.names if mapped else ()
    unchanged = Selection({}, (), offered, before, before)
    samples = [one.data for one in models]
    distinct = [_only(data, distinct_rows(data.xy)) for data in samples]
    places = sum(map(len, distinct))
    trial = _Trial(distinct, mapped, margins, wishes.model or "exponential", logarithms)
    for name in wishes.covariates or ():
        trial = min(trial.extensions(name), key=lambda one: one.validation.root_mean_squared_error)
    while wishes.covariates is None and (longer := _extended(trial, offered)):
        trial = longer

    def unfit(one: _Trial) -> bool:
        return bool(one.uses and misfit_of(one.validation, before, margins, logarithms))

    for name in trial.names if len(trial.names) > 1 or unfit(trial) else ():  # another way may be better now
        ways = replace(trial, start=trial.fit.shape).extensions(name)
        trial = min(ways, key=lambda one: (unfit(one), one.validation.root_mean_squared_error))
    if wishes.for_covariates_only and not trial.uses:
        return unchanged
    if not wishes.model and (other := replace(trial, model="spherical", start=trial.fit.shape)).beats(trial):
        trial = other
    if wishes.anisotropy is not False and (wishes.anisotropy or places >= margins.samples_for_anisotropy):
        turned = replace(trial, anisotropic=True, start=trial.fit.shape)
        # To overturn the plain model takes a test; to refine one that has done so, Akaike's criterion will do.
        fall = max(trial.fit.deviance - turned.fit.deviance, 0.0)
        shown = fall > 2 * 2 if trial.uses else chdtrc(2, fall) < margins.chance
        trial = turned if wishes.anisotropy or (shown and turned.gain(trial.validation) >= margins.step_gain) else trial
    if wishes.likelihood is False and not (trial.names or trial.anisotropic):
        return unchanged
    if places < len(before.residual):  # the neighbours are what shows the nugget
        trial = replace(trial, samples=samples, start=trial.fit.shape)
    if not (wishes.covariates or wishes.likelihood or wishes.anisotropy or _is_better(trial, before)):
        return unchanged
    # Errors that were fitted to these very samples are, if anything, too small.
    widening = max(trial.validation.mean_squared_deviation_ratio, 1.0) * (1 + 2 * trial.parameters / places)
    forms = {
        name: replace(form, variogram=without_error(form.variogram.scaled(widening), float(one.data.error.mean())))
        for (name, one), form in zip(standing.items(), trial.forms, strict=True)
    }
    after = replace(trial.validation, variance=widening * trial.validation.variance)
    misfit = misfit_of(after, before, margins, logarithms) if trial.uses else None
    if misfit and not wishes.covariates:
        return replace(select(standing, None, margins, wishes, logarithms), dropped=offered, misfit=misfit)
    forms = {name: form.with_growth(standing[name].data, margins.chance) for name, form in forms.items()}
    dropped = tuple(name for name in offered if name not in trial.names)
    return Selection(forms, tuple(trial.uses), dropped, before, after, misfit=misfit)


def misfit_of(after: CrossValidation, before: CrossValidation, margins: Margins, logarithms: bool) -> str | None:
    """What makes a drift unfit for a map, though it lowers the error on the scale that is kriged.

    Logarithms may do `worse` in the measured unit. Contents may be predicted `negative`, and a map that shows
    those as zero has the wrong mean.
    """
    if logarithms:
        worse = in_own_unit(after).root_mean_squared_error > in_own_unit(before).root_mean_squared_error
        return "worse" if worse else None
    below = -np.minimum(after.prediction, 0).sum()
    return "negative" if after.observed.min() >= 0 and below > margins.below_zero * after.observed.sum() else None


def _is_better(trial: _Trial, before: CrossValidation) -> bool:
    """Clearly more precise; or as precise, with honest errors where the others promised too much."""
    margins, after, gain = trial.margins, trial.validation, trial.gain(before)
    if after.mean_squared_deviation_ratio > margins.highest_ratio or after.score > before.score - margins.better_score:
        return False
    # A likelihood fit alone has passed no test against chance, and follows these samples by construction.
    needed = margins.whole_gain if trial.names or trial.anisotropic else 2 * margins.whole_gain
    return gain >= needed or (gain >= 0 and before.mean_squared_deviation_ratio > margins.highest_ratio)


def _extended(trial: _Trial, offered: Sequence[str]) -> _Trial | None:
    """With the one further covariate that helps most, if any does."""
    others = [one for name in offered if name not in trial.names for one in trial.extensions(name)]
    others = [one for one in others if one.terms > trial.terms]
    promising = sorted(others, key=lambda one: one.chance_beside(trial, trial.fit))[:_REFITTED]
    helping = [
        one
        for one in (replace(one, start=trial.fit.shape) for one in promising)
        if one.chance_beside(trial, one.fit) * len(others) < trial.margins.chance
        and one.gain(trial.validation) >= trial.margins.step_gain
    ]
    return max(helping, key=lambda one: one.gain(trial.validation), default=None)


def _is_skewed(values: Floats) -> bool:
    return bool(values.min() >= 0 and values.mean() > _SKEWED * np.median(values))


def _thinned(data: Observations) -> Observations:
    if len(data) <= _MOST_SAMPLES:
        return data
    return _only(data, np.random.default_rng(0).choice(len(data), _MOST_SAMPLES, replace=False))


def _only(data: Observations, rows: Ints) -> Observations:
    return Observations.merged(data.xy[rows], data.values[rows], data.error[rows])


@dataclass(frozen=True, eq=False)
class _Trial:
    """One form of model for all subareas. Its nugget holds the laboratory's error."""

    samples: Sequence[Observations]
    mapped: Mapped | None
    margins: Margins
    model: str
    logarithms: bool
    uses: Mapping[Use, Mapped] = field(default_factory=dict)
    anisotropic: bool = False
    start: Variogram | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(use.name for use in self.uses)

    def extensions(self, name: str) -> list[_Trial]:
        """With this covariate as it is, and in the other ways that may suit it."""
        assert self.mapped is not None
        own, uses = self.mapped.only([name]), [Use(name)]
        values = np.concatenate([own.at(data.xy) for data in self.samples])
        if own.classes:
            nearest = np.concatenate([KDTree(data.xy).query(data.xy, 2)[0][:, 1] for data in self.samples])
            uses.append(Use(name, blur=float(f"{_BLUR * np.median(nearest):.2g}")))
        elif 0 <= 3 * values.min() < values.max() and len(np.unique(values)) > 2:  # far from 0, a root is straight
            uses.append(Use(name, root=True))
            if not self.logarithms and _is_skewed(np.concatenate([data.values for data in self.samples])):
                uses.append(Use(name, square=True))
            if _is_skewed(values):
                uses.append(Use(name, log=float(f"{np.quantile(values[values > 0], 0.1):.2g}")))
        others = {use: mapped for use, mapped in self.uses.items() if use.name != name}
        place = self.names.index(name) if name in self.names else len(others)
        before, after = list(others.items())[:place], list(others.items())[place:]
        return [replace(self, uses=dict([*before, (use, own), *after])) for use in uses]

    def _forms(self, variograms: Sequence[Variogram]) -> list[Form]:
        return [Form(one, self.uses, self.margins.samples_for_a_term, None, self.logarithms) for one in variograms]

    def _models(self, variograms: Sequence[Variogram]) -> list[KrigingModel]:
        each = zip(self._forms(variograms), self.samples, strict=True)
        return [form.model(replace(data, error=np.zeros(len(data)))) for form, data in each]

    @cached_property
    def _columns(self) -> list[np.ndarray]:
        return [one.terms(one.data.xy) for one in self._models([Variogram(1.0)] * len(self.samples))]

    @property
    def terms(self) -> int:
        return sum(one.shape[1] for one in self._columns)

    @property
    def parameters(self) -> int:
        """Those of the variograms, and a choice for each covariate. Kriging itself allows for the coefficients."""
        return 2 + len(self.samples) + 2 * self.anisotropic + len(self.names)

    @cached_property
    def fit(self) -> Likeliest:
        batches = [Batch(data.xy, data.values, terms) for data, terms in zip(self.samples, self._columns, strict=True)]
        return fit_likelihood(batches, self.model, self.anisotropic, self.start, wary=True)

    @property
    def forms(self) -> list[Form]:
        return self._forms(self.fit.variograms)

    @cached_property
    def validation(self) -> CrossValidation:
        return CrossValidation.joined(map(leave_place_out, self._models(self.fit.variograms)))

    def gain(self, other: CrossValidation) -> float:
        return 1 - self.validation.root_mean_squared_error / (other.root_mean_squared_error or math.inf)

    def beats(self, other: _Trial) -> bool:
        return self.fit.deviance < other.fit.deviance and self.gain(other.validation) > 0

    def chance_beside(self, shorter: _Trial, fit: Likeliest) -> float:
        """That useless terms would explain as much as the added ones do: the F test, under these variograms."""
        long, short = (Scatter.pooled(map(Scatter.of, one._models(fit.variograms))) for one in (self, shorter))
        added = short.beyond(long)
        return float(fdtrc(added.df, long.df, added.ratio / max(long.ratio, 1e-300)))
