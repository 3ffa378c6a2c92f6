"""Published problems, small random ones, and their optimum by trying everything."""

import itertools
from dataclasses import replace

import numpy as np

from sondage.designs.model import StageModel
from sondage.optimise.costs import Costs, Rates
from sondage.optimise.problem import Limits, Problem

FLEVERWAARD_AREA = 4061318 + 6112230
THREE_STAGES = {"least": (2, 1, 1), "most": (None, None, None), "clustered": True}
BOAT = Rates(
    fieldwork_per_hour=100,
    equipment_per_hour=50,
    analysis=500,
    time_per_point=15 / 60,
    travel_speed=20_000,
    time_per_primary_unit=1,
    speed_within_primary_unit=5000,
    time_between_points=5 / 60,
)
DITCHES = Rates(
    fieldwork_per_hour=100,
    equipment_per_hour=50,
    analysis=500,
    time_per_point=0.26,
    time_per_primary_unit=1.5,
    count_primary_units="distinct",
    time_per_secondary_unit=0.1,
)
AUGER = Rates(90, 42.5, analysis=37, extra_determination=10, time_per_point=5 / 3600, travel_speed=5000)

#: Tables 3 and 4 of Brus & Jansen (1998): what is made least, and what is limited.
MODES = [
    *(
        ("variance", f"{domains} {given}")
        for domains in ("", "equal", "domain_variance")
        for given in ("budget", "time", "budget time")
    ),
    ("cost", "variance"),
    ("cost", "variance time"),
    ("time", "variance"),
    ("time", "variance budget"),
    ("cost", "equal variance time"),
    ("cost", "domain_variance"),
    ("cost", "domain_variance time"),
    ("time", "equal variance budget"),
    ("time", "domain_variance"),
    ("time", "domain_variance budget"),
]


def fleverwaard(budget=100_000, between=(143, 147), **rates):
    """Brus & Jansen (1998), tables 1 and 2."""
    models = (
        StageModel("Zuidelijk", 4061318, (between[0], 329.3, 153.5), extent=442.8e6, unit_length=3634, **THREE_STAGES),
        StageModel("Oostelijk", 6112230, (between[1], 329.3, 151.8), extent=549.1e6, unit_length=2749, **THREE_STAGES),
    )
    return Problem(models, Costs(replace(BOAT, **rates)), Limits("variance", budget=budget))


def fleverwaard_composites(budget):
    """Brus, Jansen & De Haan (2000). The numbers of equal water courses are assumed."""
    models = tuple(
        StageModel(name, area, components, sampled_at=1, probabilities=np.full(units, 1 / units), **THREE_STAGES)
        for name, area, components, units in (
            ("Oostelijk", 6112230, (56, 319, 165), 200),
            ("Zuidelijk", 4061318, (56, 318, 166), 130),
        )
    )
    return Problem(models, Costs(DITCHES), Limits("variance", budget=budget), laboratory_variance=25)


def volume_sd(solution, area=FLEVERWAARD_AREA):
    """In m3, from a thickness in cm."""
    return solution.variance**0.5 * area / 100


def single_stage(variances, limits, rates=None, areas=None, **more):
    """Simple random sampling in each stratum; every stratum is a domain."""
    areas = np.ones(len(variances)) if areas is None else areas
    models = tuple(
        StageModel(f"s{h}", area, (variance, 0, 0), domain=f"s{h}")
        for h, (variance, area) in enumerate(zip(variances, areas, strict=True))
    )
    return Problem(models, Costs(rates or Rates()), limits, **more)


def composite_field(limits, rates=AUGER, most_cores=400, **more):
    """Composites of cores from compact strata, in a field of 2.4 ha."""
    model = StageModel(
        "field", 24_000, (0, 0, 0), curve=lambda m: 94 / m + 170 / m**1.3, most=(None, most_cores, 1), sampled_at=1
    )
    return Problem((model,), Costs(rates, setup_time=1 / 6), limits, laboratory_variance=4.5, **more)


def random_rates(rng):
    def sometimes(low, high):
        return rng.uniform(low, high) if rng.random() < 0.7 else None

    return Rates(
        fieldwork_per_hour=rng.uniform(20, 100),
        equipment_per_hour=sometimes(0, 50),
        analysis=sometimes(5, 200),
        extra_determination=rng.uniform(30, 80),
        time_per_point=rng.uniform(0.02, 0.4),
        travel_speed=sometimes(300, 5000),
        time_per_primary_unit=sometimes(0.1, 2),
        count_primary_units=str(rng.choice(["draws", "distinct"])),
        time_per_secondary_unit=sometimes(0, 0.3),
        speed_within_primary_unit=sometimes(1000, 5000),
        time_between_points=sometimes(0, 0.2),
    )


def random_model(rng, name, domain):
    components = tuple(rng.uniform(1, 100, 3) * (rng.random(3) < 0.85))
    model = StageModel(
        name,
        rng.uniform(1e5, 1e6),
        components,
        domain,
        least=(int(rng.integers(1, 3)), 1, 1),
        extent=rng.uniform(1e5, 1e7) if rng.random() < 0.3 else None,
        sampled_at=int(rng.integers(1, 4)),
        laboratory_factor=rng.uniform(1, 1.3),
    )
    kind = rng.integers(4)
    if kind == 0:
        return model
    if kind == 1:
        bumps = rng.uniform(30, 100, 10)
        return replace(model, curve=lambda m: bumps[m.astype(int)] / m, most=(None, 9, 1), step=int(rng.integers(1, 4)))
    model = replace(model, most=(None, None, None), clustered=True, unit_length=rng.uniform(100, 3000))
    if kind == 2:
        return replace(model, population=int(rng.integers(2, 7)))
    return replace(model, probabilities=rng.dirichlet(np.ones(5)))


def random_problem(rng, minimise, given, most_points=17):
    """A small problem whose limits lie around the figures of one of its plans, and all of its plans."""
    domains = [["a"], ["a", "b"], ["a", "b", "a"], ["a", "b", None], ["a", "b", "c"]][rng.integers(5)]
    models = tuple(random_model(rng, f"s{h}", domain) for h, domain in enumerate(domains))
    by_stratum = {model.name: random_rates(rng) for model in models if rng.random() < 0.4}
    costs = Costs(random_rates(rng), by_stratum, rng.uniform(0, 100), rng.uniform(0, 1), int(rng.integers(1, 4)))
    words = given.split()
    free_repeats = (minimise == "cost" or "budget" in words) and rng.random() < 0.4
    determinations = None if free_repeats else int(rng.integers(1, 3))
    laboratory = {model.name: rng.uniform(0, 150) for model in models}
    problem = Problem(models, costs, Limits(minimise), laboratory, determinations, most_points + 1)
    plans = every_plan(problem)
    one = rng.integers(np.count_nonzero(plans["determinations"] <= 3))
    names = sorted(problem.domains)

    def around(value):
        return value * rng.uniform(0.9, 1.3)

    equal = "equal" in words
    limits = {
        "budget": around(plans["cost"][one]),
        "time": around(plans["time"][one]),
        "variance": around(plans["worst" if equal else "variance"][one]),
        "domain_variance": {name: around(plans[name][one]) for name in names if name == "a" or rng.random() < 0.8},
    }
    limits = {name: value for name, value in limits.items() if name in words}
    points = int(plans["points"][one]) if rng.random() < 0.25 else None
    return replace(problem, limits=Limits(minimise, equal_domains=equal, points=points, **limits)), plans


def stratum_plans(model, rates, most_points):
    """Variance, samples, hours, shared stops and points of all sizes, written out apart from the product's code."""
    rows = []
    ranges = (range(low, (high or most_points) + 1) for low, high in zip(model.least, model.most, strict=True))
    for n, m, k in itertools.product(*ranges):
        if n * m * k > most_points or m % model.step or n > (model.population or n):
            continue
        c1, c2, c3 = model.components
        if model.population:
            c1 *= (model.population - n) / (model.population - 1)
        variance = c1 / n + (model.curve(np.array(m)) if model.curve else c2 / m) / n + c3 / (n * m * k)
        stops = n if model.clustered else n * m * k
        hours = (rates.time_per_point or 0) * n * m * k
        hours += ((model.extent or 0) * stops) ** 0.5 / (rates.travel_speed or np.inf)
        if model.clustered:
            distinct = rates.count_primary_units == "distinct" and model.probabilities is not None
            visits = sum(1 - (1 - p) ** n for p in model.probabilities) if distinct else n
            hours += (rates.time_per_primary_unit or 0) * visits + (rates.time_per_secondary_unit or 0) * n * m
            hours += model.unit_length / (rates.speed_within_primary_unit or np.inf) * n * (m - 1) / (m + 1)
            hours += (rates.time_between_points or 0) * n * m * (k - 1)
        samples = (n, n * m, n * m * k)[model.sampled_at - 1]
        rows.append((variance, samples, hours, 0 if model.extent else stops, n * m * k))
    return np.array(rows)


def every_plan(problem):
    """The figures of all plans, by name, in the order of their determinations."""
    costs, models = problem.costs, problem.models
    rates = [costs.by_stratum.get(model.name, costs.rates) for model in models]
    tables = [stratum_plans(model, own, problem.most_points) for model, own in zip(models, rates, strict=True)]
    picks = np.indices([len(table) for table in tables]).reshape(len(tables), -1)
    picks = picks[:, sum(table[pick, 4] for table, pick in zip(tables, picks, strict=True)) <= problem.most_points]
    sampling, samples, hours, stops, points = np.stack([t[pick].T for t, pick in zip(tables, picks, strict=True)], 1)

    def column(values):
        return np.array([value or 0 for value in values], dtype=float)[:, None]

    def hourly(own):
        return (own.fieldwork_per_hour or 0) + (own.equipment_per_hour or 0)

    areas = column(model.area for model in models)
    walked = sum(model.area for model in models if model.extent is None)
    shared = np.sqrt(walked * stops.sum(0)) / (costs.rates.travel_speed or np.inf)
    repeats = np.array([problem.determinations] if problem.determinations else range(1, 101))[:, None, None]
    laboratory = column(problem.laboratory_variance[model.name] * model.laboratory_factor for model in models)
    parts = areas**2 * (sampling + laboratory / samples / repeats)
    price = column(own.analysis for own in rates) + column(own.extra_determination for own in rates) * (repeats - 1)
    once = costs.fixed + hourly(costs.rates) * (costs.setup_time + shared)
    plans = {
        "variance": parts.sum(1) / areas.sum() ** 2,
        "cost": once + (column(map(hourly, rates)) * hours + price * samples).sum(1),
        "time": costs.setup_time + (hours.sum(0) + shared) / costs.teams,
        "points": points.sum(0),
        "determinations": repeats[:, 0],
    }
    for name in problem.domains:
        inside = [model.domain == name for model in models]
        plans[name] = parts[:, inside].sum(1) / areas[inside].sum() ** 2
    plans["worst"] = np.max([plans[name] for name in problem.domains], axis=0)
    return {name: np.broadcast_to(values, plans["cost"].shape).ravel() for name, values in plans.items()}


def kept_limits(limits, plans):
    """For each limit that is given, which plans keep it."""
    common = limits.equal_domains and limits.minimise != "variance"
    kept = {}
    for name, figure in (("budget", "cost"), ("time", "time"), ("variance", "worst" if common else "variance")):
        if getattr(limits, name) is not None:
            kept[name] = plans[figure] <= getattr(limits, name) * (1 + 1e-9)
    if limits.domain_variance:
        kept["domain_variance"] = np.all([plans[name] <= most for name, most in limits.domain_variance.items()], axis=0)
    if limits.points is not None:
        kept["points"] = plans["points"] == limits.points
    return kept


def brute_force(limits, plans):
    """The least objective within the limits, or None."""
    figure = "worst" if limits.equal_domains and limits.minimise == "variance" else limits.minimise
    values = plans[figure][np.all(list(kept_limits(limits, plans).values()), axis=0)]
    return values.min() if len(values) else None
