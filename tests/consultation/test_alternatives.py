import pytest
from helpers import CASES

import sondage
from sondage.consultation.alternatives import alternatives_of, for_the_page
from sondage.hints import hinted


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (hinted("Travel is not in the cost.", "Give costs.travel_speed"), "Travel is not in the cost."),
        ("Give `costs.analysis`.", "Give \u201cprice of one laboratory sample\u201d."),
        ("Raise the budget (constraints.budget).", "Raise the budget."),
        ("See frame.csv and maps/frame.width.", "See frame.csv and maps/frame.width."),
    ],
)
def test_the_page_shows_no_hints_and_no_names_of_facts(dossier, text, shown):
    assert for_the_page(text, dossier("format: 1").knowledge) == shown


def test_a_group_of_facts_goes_by_the_label_of_its_file(dossier):
    knowledge = dossier("format: 1").knowledge
    assert knowledge.label("prior.data.file") in for_the_page("Use the results as prior.data.", knowledge)


def test_a_design_with_regression_is_told_from_the_same_one_without():
    plan = sondage.plan(sondage.load_case(CASES / "region-covariates.yaml"))
    names = [one.name for one in alternatives_of(plan) if one.figures]
    assert {"compact-strata", "compact-strata, with regression"} <= set(names)
    assert len(names) == len(set(names))
