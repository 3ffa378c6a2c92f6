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
