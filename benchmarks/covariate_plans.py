"""The predicted error of plans with covariates, against that of repeated surveys of two grounds that are known in full.

    python benchmarks/covariate_plans.py [walker|cotton] [--types] [--points N]

With --types each design is tried, and not only the advised one. It needs ../shared/data.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
import yaml

import sondage
from sondage.survey.planning.plan import make_plan

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SURVEYS = 600
TYPES = [
    {"type": "covariate-strata"},
    {"type": "covariate-spread", "estimator": "plain"},
    {"type": "covariate-spread", "estimator": "regression"},
    {"type": "compact-strata", "estimator": "regression"},
]


def ground(name):
    """The cells with their true values, the side of a cell, the coordinate system, and a variogram."""
    if name == "walker":
        cells = pd.read_csv(DATA / "walker" / "exhaustive.csv")
        x, y = 149_995 + 10 * cells["column"], 449_995 + 10 * cells["row"]
        table, side, crs = pd.DataFrame({"x": x, "y": y, "value": cells["U"], "covariate": cells["V"]}), 10, 28992
    else:
        cells = pd.read_csv(DATA / "cotton_farm" / "grid.csv")
        table, side, crs = cells.rename(columns={"lnEM100cm": "value", "lnEM50cm": "covariate"}), 25, 32641
    return table[["x", "y", "value", "covariate"]], side, crs


def priors(table, folder):
    sd, mean, r = (float(one) for one in (table["value"].std(), table["value"].mean(), table.corr().iloc[2, 3]))
    some = table.sample(1500, random_state=0)
    variogram = sondage.fit_variogram(sondage.sample_variogram(some[["x", "y"]].to_numpy(), some["value"].to_numpy()))
    variogram = variogram.scaled(sd**2 / some["value"].var()).to_dict()
    found = {
        "guess, spread": {"mean": mean, "sd": sd, "covariate_correlation": round(r, 2)},
        "guess, variogram": {
            "mean": mean,
            "variogram": json.loads(json.dumps(variogram)),
            "covariate_correlation": round(r, 2),
        },
    }
    for seed, count in enumerate((100, 150, 300)):
        table.sample(count, random_state=seed)[["x", "y", "value"]].to_csv(folder / f"{count}.csv", index=False)
        found[f"{count} samples"] = {"data": {"file": f"{count}.csv", "column": "value"}}
    return found


def achieved(plan, table):
    """The root mean squared error, with the regression worked out here."""
    from scipy.spatial import KDTree

    choice, rng = plan.get("work.choice"), np.random.default_rng(1)
    cells = KDTree(plan.frame.projection.from_crs(table[["x", "y"]].to_numpy(), plan.frame.projection.map_crs))
    values, covariate, errors = table["value"].to_numpy(), table["covariate"].to_numpy(), []
    for _ in range(SURVEYS):
        points = choice.designs[0].draw(choice.solution.sizes[0], rng).points
        at, weights = cells.query(points[["x", "y"]])[1], points["weight"].to_numpy()
        slope = np.polyfit(covariate[at], values[at], 1)[0] if choice.regression else 0.0
        errors.append(np.average(values[at] + slope * (covariate.mean() - covariate[at]), weights=weights))
    return float(np.sqrt(np.mean((np.array(errors) - values.mean()) ** 2)))


def run(name, types, points, folder):
    table, side, crs = ground(name)
    table.drop(columns="value").to_csv(folder / "cells.csv", index=False)
    x, y, half = table["x"].round(2), table["y"].round(2), side / 2 + 0.02
    outline = shapely.union_all(shapely.box(x - half, y - half, x + half, y + half)).simplify(0.1)
    feature = {"type": "Feature", "properties": {}, "geometry": shapely.geometry.mapping(outline)}
    system = {"type": "name", "properties": {"name": f"EPSG:{crs}"}}
    (folder / "area.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": system, "features": [feature]})
    )
    for label, prior in priors(table, folder).items():
        for design in [{}, *TYPES * (types and label.startswith("guess"))]:
            case = {
                "seed": 1,
                "frame": {"file": "area.geojson", "kind": "region", "covariates": {"covariate": "cells.csv"}},
                "aim": {"purpose": "reconnaissance", "quantity": "mean"},
                "prior": prior,
                "design": {"points": points, **design},
            }
            (folder / "case.yaml").write_text(yaml.safe_dump(case))
            plan = make_plan(sondage.load_case(folder / "case.yaml"), goals=["predicted.sd"])
            sd, real = plan.get("predicted.sd"), achieved(plan, table)
            print(
                f"{name:7}{label:17}{'' if design else 'advised':8}{plan.get('design.type'):17}"
                f"{plan.get('design.estimator', 'plain'):11}explained {plan.get('covariates.explained'):.2f}  "
                f"predicted {sd:<7.3g} achieved {real:<7.3g} ratio {sd / real:.2f}",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("grounds", nargs="*", default=["walker", "cotton"])
    parser.add_argument("--types", action="store_true")
    parser.add_argument("--points", type=int, default=40)
    arguments = parser.parse_args()
    for name in arguments.grounds:
        with tempfile.TemporaryDirectory() as folder:
            run(name, arguments.types, arguments.points, Path(folder))
