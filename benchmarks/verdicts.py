"""How well the verdict keeps its promise on real ground. Needs the folder `shared` beside the checkout.

python benchmarks/verdicts.py values              # simple random samples of real measurements
python benchmarks/verdicts.py surveys [COUNT]     # from plan to verdict, on three grids of true values
"""

import json
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy import stats

import sondage
from sondage.survey.loading import load_rule_base
from sondage.survey.prior.confidence import mean_limits
from sondage.survey.verification.given_ground import read_ground, verify_on

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
RISK, DRAWS = 0.05, 4000
TESTS = ("student", "gamma", "chebyshev", "skewed")


def populations():
    """By group and name. A substance of Casco Bay counts if it has 100 results."""
    walker, meuse = pd.read_csv(DATA / "walker/exhaustive.csv"), pd.read_csv(DATA / "meuse/points.csv")
    seven = {"Walker U": walker["U"], "Walker V": walker["V"], "Voorst": pd.read_csv(DATA / "voorst/grid.csv")["z"]}
    groups = {"Walker, Voorst, Meuse": seven | {name: meuse[name] for name in ("cadmium", "copper", "lead", "zinc")}}
    for file, title in (("metals", "Casco Bay metals"), ("pahs", "Casco Bay PAHs")):
        results = pd.read_csv(DATA / f"casco_bay/{file}.csv").dropna(subset="Result").groupby("Parameter")["Result"]
        groups[title] = {name: values for name, values in results if len(values) >= 100}
    return {title: {name: values.to_numpy() for name, values in own.items()} for title, own in groups.items()}


def upper_margins(samples, test, risk):
    """The gamma limit is 2nk mean / chi-square(2nk), with the usual approximation to the shape k, less its bias."""
    count, mean = samples.shape[1], samples.mean(axis=1)
    if test == "gamma":
        gap = np.log(mean) - np.log(np.maximum(samples, 1e-3 * mean[:, None])).mean(axis=1) + 1e-12
        shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
        freedom = 2 * count * ((count - 3) * shape / count + 2 / (3 * count))
        return mean * freedom / stats.chi2.ppf(risk, freedom) - mean
    se = samples.std(axis=1, ddof=1) / np.sqrt(count)
    limits = mean_limits(test, load_rule_base().knowledge).of_sample(count, count)
    return se * limits.upper(se / mean, count - 1, risk)


def resampled(values, count, rng):
    """For each test: the share of wrong passes, the median margin over Student's, and the coverage."""
    samples, truth, found = rng.choice(values, (DRAWS, count)), values.mean(), {}
    mean, usual = samples.mean(axis=1), upper_margins(samples, "student", RISK)
    lower = mean - upper_margins(samples, "student", RISK / 2)
    for test in TESTS:
        margin = upper_margins(samples, test, RISK)
        covered = (lower <= truth) & (truth <= mean + upper_margins(samples, test, RISK / 2))
        found[test] = np.mean(mean + margin < truth), np.median(margin[usual > 0] / usual[usual > 0]), covered.mean()
    return found


def values_table():
    rng = np.random.default_rng(12)
    print(
        "| Populations | Samples | Student | Gamma | Chebyshev | Skewed | Its worst | Its coverage | Chebyshev worst |"
    )
    print("|---" * 9 + "|")
    for title, own in populations().items():
        mild = np.array([stats.skew(values) < 4 for values in own.values()])
        for count in (10, 20, 50):
            rows = [resampled(values, count, rng) for values in own.values()]
            figures = {test: np.array([row[test] for row in rows]) for test in TESTS}
            cells = [f"{100 * one[:, 0].mean():.1f} ({one[:, 1].mean():.2f})" for one in figures.values()]
            skewed, widest = figures["skewed"], figures["chebyshev"]
            extra = (100 * skewed[mild, 0].max(), 100 * skewed[:, 2].mean(), 100 * widest[mild, 0].max())
            print(
                f"| {title} ({len(own)}) | {count} |", *(f"{cell} |" for cell in cells), *(f"{x:.1f} |" for x in extra)
            )


def grounds(folder):
    """By name: the map, the grid and its column. Walker Lake gets cells of 10 m."""
    walker = pd.read_csv(DATA / "walker/exhaustive.csv")
    walker.assign(x=149_995 + 10 * walker["column"], y=449_995 + 10 * walker["row"]).to_csv(folder / "walker.csv")
    outline = shapely.geometry.mapping(shapely.box(150_000, 450_000, 152_600, 453_000))
    feature = {"type": "Feature", "properties": {}, "geometry": outline}
    crs = {"type": "name", "properties": {"name": "EPSG:28992"}}
    (folder / "walker.geojson").write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": [feature]}))
    return {
        "Walker U": (folder / "walker.geojson", folder / "walker.csv", "U"),
        "Walker V": (folder / "walker.geojson", folder / "walker.csv", "V"),
        "Voorst": (DATA / "voorst/area.gpkg", DATA / "voorst/grid.csv", "z"),
    }


DESIGNS = {
    "20 at random": {"type": "simple-random", "compositing": "none", "points": 20},
    "20 in compact strata": {"type": "compact-strata", "compositing": "none", "points": 20},
    "50 in compact strata": {"type": "compact-strata", "compositing": "none", "points": 50},
    "5 composites of 8": {"type": "compact-strata", "composites": 5, "points": 40},
    "5 composites of 40": {"type": "compact-strata", "composites": 5, "points": 200},
}


def surveyed(job):
    """The plan knows the true mean, and a variogram fitted to 3,000 cells. The limit is scaled to a power of 80%."""
    folder, name, (outline, grid, column), design, surveys = job
    cells = pd.read_csv(grid)
    some = cells.sample(3000, random_state=1)
    fitted = sondage.fit_variogram(sondage.sample_variogram(some[["x", "y"]].to_numpy(), some[column].to_numpy()))
    variogram, mean = fitted.scaled(cells[column].var() / fitted.sill).to_dict(), float(cells[column].mean())
    path = folder / f"{name} {design}.yaml"
    facts = {"seed": 1, "frame.file": str(outline), "design": DESIGNS[design], "constraints.estimable_variance": True}
    path.write_text(json.dumps(facts | {"aim.purpose": "compliance", "prior": {"mean": mean, "variogram": variogram}}))

    def planned(limit, *changes):
        return sondage.plan(sondage.load_case(path, changes=[f"aim.threshold={limit:.4f}", *changes]))

    curve = {row["power"]: row["level"] for row in planned(2 * mean)["predicted.power_curve"]}
    plan = planned(2 * mean * mean / curve[0.8])
    ground = read_ground(plan, grid, column)
    ours = verify_on(plan, ground, surveys).scenarios.ground
    plain = verify_on(planned(ground.spread.mean(), "aim.test=student"), ground, surveys).scenarios.ground
    percents = (plain.wrong_pass, ours.wrong_pass, ours.coverage)
    cells = [name, design, *(f"{100 * one.estimate:.1f}" for one in percents)]
    cells += [f"{100 * plan['predicted.power']:.0f}", f"{100 * ours.passed.estimate:.0f}"]
    return f"| {' | '.join(cells)} | {plan['predicted.half_width']:.0f} | {ours.half_width:.0f} |"


def surveys_table(surveys=1000):
    print(
        "| Ground | Design | Student | Wrong passes | Coverage | Power foreseen | found | Half width foreseen | found |"
    )
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as name, ProcessPoolExecutor() as pool:
        jobs = [
            (Path(name), *ground, design, int(surveys)) for ground in grounds(Path(name)).items() for design in DESIGNS
        ]
        for row in pool.map(surveyed, jobs):
            print(row, flush=True)


if __name__ == "__main__":
    {"values": values_table, "surveys": surveys_table}[sys.argv[1]](*sys.argv[2:])
