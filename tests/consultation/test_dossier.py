from pathlib import Path

import pytest

from sondage.errors import InputError
from sondage.survey.loading import load_case

PHOSPHATE = """\
# The back field
seed: 7
frame:
  file: maps/field.geojson   # measured in May
  land_use: grass
  soil: sand
  covariates: unknown
aim: {purpose: compliance, variable: P-Al, threshold: 30}
constraints: {budget: 150}
laboratory: {sd: 2}
"""


def test_a_change_withdraws_what_followed_and_back_restores_it(dossier):
    talk = dossier(PHOSPHATE)
    before = talk.answers.facts
    assert set(talk.change("aim.variable", "zinc")) == {"aim.threshold", "frame.land_use", "frame.soil"}
    assert load_case(talk.path).answers.facts["constraints.budget"] == 150
    assert talk.back() == "aim.variable"
    assert load_case(talk.path).answers.facts == before
    assert all(comment in talk.path.read_text() for comment in ("# The back field", "# measured in May"))


@pytest.mark.parametrize(("fact", "typed"), [("constraints.budget", "200"), ("constraints.time", "2 h")])
def test_a_change_keeps_what_still_counts(dossier, fact, typed):
    assert dossier(PHOSPHATE).change(fact, typed) == []


def test_back_reaches_into_an_earlier_sitting(dossier):
    talk = dossier(PHOSPHATE)
    assert [talk.back(), talk.back()] == ["constraints.budget", "frame.soil"]
    assert talk.next_question().fact == "frame.soil"


def test_a_refused_answer_leaves_the_file_as_it_was(dossier):
    talk = dossier(PHOSPHATE)
    with pytest.raises(InputError):
        talk.answer("costs.analysis", "dear")
    assert talk.path.read_text() == PHOSPHATE


def test_a_copy_in_another_folder_finds_the_same_map(dossier):
    talk = dossier(PHOSPHATE)
    before = talk.answers.facts
    Path("later").mkdir()
    talk.save_as(Path("later/copy.yaml"))
    assert load_case("later/copy.yaml").answers.facts == before
    with pytest.raises(InputError, match="exists already"):
        talk.save_as(Path("case.yaml"))


def test_answer_given_elsewhere_is_not_written_over_unseen(dossier):
    here, there = dossier("seed: 1\nconstraints: {budget: 500}"), dossier()
    here.answer("prior.cv", "30%")
    there.answer("constraints.budget", "900")
    assert here.is_stale
    with pytest.raises(InputError, match="budget has meanwhile been set to 900 elsewhere"):
        here.change("constraints.budget", "700")
    assert dossier().answers.facts == {"seed": 1, "constraints.budget": 900, "prior.cv": 0.3}
    here.change("constraints.budget", "700")
    assert dossier().answers.facts["constraints.budget"] == 700


def test_changed_map_makes_the_case_stale_and_its_own_answers_do_not(dossier, tmp_path):
    case = dossier()
    case.answer("frame.file", "maps/field.geojson")
    assert not case.is_stale
    (tmp_path / "maps" / "field.geojson").write_text("{}")
    assert case.is_stale
