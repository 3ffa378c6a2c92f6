"""Small plans and their results, for the tests of estimation and verification."""

from functools import cache

import numpy as np
import pandas as pd
import yaml
from helpers import case_of

import sondage

FIELD = """
frame.file: maps/field.geojson
aim.purpose: reconnaissance
aim.quantity: mean
prior.variogram: {nugget: 40, structures: [{model: spherical, partial_sill: 160, range: 70}]}
laboratory.variance: 4
laboratory.determinations: 1
constraints.sd: 3.5
constraints.estimable_variance: false
costs.fieldwork_per_hour: 100
costs.analysis: 30
costs.time_per_point: 2 min
costs.time_per_secondary_unit: 15 min
costs.time_per_primary_unit: 3 h
"""
WATER = "{frame.file: maps/polder.geojson, frame.width: width, constraints.sd: 2.5}"


@cache
def planned(kind, compositing="none", *changes):
    """A plan for the shipped field; each of `changes` is YAML that overrides its facts, or with null removes them."""
    facts = {**yaml.safe_load(FIELD), "design.type": kind, "design.compositing": compositing}
    for text in changes:
        facts |= yaml.safe_load(text)
    return sondage.plan(case_of(yaml.safe_dump({name: value for name, value in facts.items() if value is not None})))


def sheet(plan):
    """A results sheet with made-up values, by sample id."""
    main = plan.points[plan.points["role"] == "main"].drop_duplicates("sample")
    values = np.random.default_rng(5).normal(50, 10, len(main)).round(2)
    table = pd.DataFrame({"sample": main["sample"], "value": values, "status": "", "reserve": ""})
    return table.astype(object).set_index("sample", drop=False).rename_axis(None)


def reserves(plan):
    return plan.points[plan.points["role"] == "reserve"]
