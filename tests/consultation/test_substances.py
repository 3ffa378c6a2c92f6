"""What is asked for several substances."""

import pytest

from sondage.consultation.dossier import Dossier
from sondage.consultation.relisting import price_to_check
from sondage.consultation.standing import undone_in_words, withdrawn_in_words
from sondage.survey.several import cases_of

START = "frame: {file: maps/region.geojson, kind: region}\naim: {purpose: compliance, quantity: mean}\n"


def consult(dossier, answers):
    asked = []
    while question := dossier.next_question():
        asked.append(question.fact)
        dossier.answer(question.fact, answers.get(question.fact, ""))
    return asked


def limits(*names):
    return {f"variables.{name}.aim.threshold": str(10 * number) for number, name in enumerate(names, 1)}


def test_each_further_substance_is_asked_only_its_limit(dossier):
    answers = {"design.points": "12", "prior.cv": "40%", "aim.threshold": "10"}
    one = consult(dossier(START), {**answers, "aim.variable": "zinc"})
    several = dossier(START)
    asked = consult(several, {**answers, **limits("zinc", "lead", "PAH"), "aim.variable": "zinc, lead and PAH"})
    after = one.index("aim.threshold") + 1
    asked = [fact.removeprefix("variables.zinc.") for fact in asked]
    assert asked == [*one[:after], *limits("lead", "PAH"), *one[after:]]
    assert [own["aim"]["threshold"] for own in several.plan()["variables"].values()] == [10, 20, 30]


def test_a_guess_for_one_does_not_override_the_data_of_another(dossier):
    several = dossier(f"{START}aim.variable: PAH and cadmium\nprior.data.file: maps/data-region.csv\ndesign.points: 12")
    asked = consult(several, {**limits("PAH", "cadmium"), "variables.PAH.prior.cv": "80%"})
    assert "variables.PAH.prior.data.column" in asked
    assert "variables.cadmium.prior.data.column" not in asked
    assert [own["prior"]["source"] for own in several.plan()["variables"].values()] == ["spread", "data"]


def test_several_columns_of_earlier_data_become_the_substances(dossier):
    case = (
        "frame: {file: maps/lake.geojson, kind: region}\naim: {purpose: compliance, variable: metals, threshold: 5}\n"
    )
    several = dossier(f"{case}prior.data.file: maps/lake-samples.csv")
    several.answer("prior.data.column", "zinc, cadmium")
    assert several.answers.facts["variables"] == ["zinc", "cadmium"]
    assert "aim.threshold" not in several.answers.facts
    several.back()
    assert several.answers.facts["aim.threshold"] == 5
    assert "variables" not in several.answers.facts


def test_another_list_withdraws_what_was_said_of_the_old_one(dossier):
    several = dossier(f"{START}aim.variable: zinc and lead\nvariables.lead.aim.threshold: 50")
    assert "variables" in several.change("aim.variable", "copper")


def test_a_pipe_is_asked_what_one_variable_would_be(dossier):
    asked = []
    for variable in ("zinc", "zinc and lead"):
        typed = dossier(START)
        asked.append(consult(Dossier(typed.path, typed.rule_base, ask_all=False), {"aim.variable": variable}))
    assert asked[0] == asked[1]


@pytest.mark.parametrize("ask_all", [False, True])
def test_a_pipe_is_asked_the_further_limits_last(dossier, ask_all):
    typed = dossier(f"{START}variables: [zinc, lead]\ndesign.points: 12")
    piped = Dossier(typed.path, typed.rule_base, ask_all, piped=True)
    asked = consult(piped, {**limits("zinc", "lead"), "prior.cv": "40%"})
    assert asked[-1] == "variables.lead.aim.threshold"
    assert asked[-2] != "variables.zinc.aim.threshold"


SHARED = "seed: 1\nprior.cv: 40%\ncosts.analysis: 60\nlaboratory.cv: 5%\n"
EACH = "aim.variable: zinc, lead and PAH\nvariables: {zinc: {aim.threshold: 1}, lead and PAH: {aim.threshold: 2}}"
ONE = "aim.variable: zinc\naim.threshold: 1 mg/kg"


@pytest.mark.parametrize(
    ("case", "fact", "typed", "left", "withdrawn"),
    [
        (EACH, "aim.variable", "zinc, nickel, lead and PAH", {"zinc": 1, "nickel": None, "lead": 2, "PAH": 2}, ""),
        (EACH, "variables", "zinc, lead, PAH, nickel", {"zinc": 1, "lead": 2, "PAH": 2, "nickel": None}, ""),
        (EACH, "aim.variable", "zinc and lead", {"zinc": 1, "lead": 2}, "PAH: limit (2)"),
        (EACH, "variables", "lead, PAH", {"lead": 2, "PAH": 2}, "zinc: limit (1)"),
        (EACH, "aim.variable", "lead", {"lead": 2}, "zinc: limit (1), PAH: limit (2)"),
        (ONE, "aim.variable", "nickel and Zn", {"nickel": None, "Zn": 1}, ""),
        (ONE, "variables", "zinc, nickel", {"zinc": 1, "nickel": None}, ""),
        ("variables: [tar, soot]\naim.threshold: 3", "variables", "tar, ash", {"tar": 3, "ash": None}, ""),
    ],
)
def test_adding_or_removing_a_substance_keeps_the_rest(dossier, case, fact, typed, left, withdrawn):
    talk = dossier(START + SHARED + case)
    before = talk.answers
    talk.change(fact, typed)
    cases = cases_of(talk.answers)
    assert {name: own.facts.get("aim.threshold") for name, own in cases.items()} == left
    for own in cases.values():
        assert [own.facts[name] for name in ("prior.cv", "costs.analysis", "laboratory.cv")] == [0.4, 60, 0.05]
    assert withdrawn_in_words(before, talk.answers).partition("answer: ")[2].rstrip(".") == withdrawn
    assert "price" in price_to_check(before, talk.answers)
    if new := [name for name, limit in left.items() if limit is None]:
        assert talk.next_question().fact == f"variables.{new[0]}.aim.threshold"
    talk.back()
    assert talk.answers.facts == before.facts


def test_what_is_withdrawn_or_taken_back_is_named_with_its_value(dossier):
    talk = dossier(START + EACH)
    before = talk.answers
    talk.change("aim.variable", "copper")
    assert "zinc: limit (1), lead: limit (2), PAH: limit (2)" in withdrawn_in_words(before, talk.answers)

    resumed = dossier(f"{START}{ONE}")
    before = resumed.answers
    resumed.back()
    assert undone_in_words(before, resumed.answers) == "Taken back: limit (1 mg/kg)."
