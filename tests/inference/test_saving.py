import pytest
from hypothesis import given
from hypothesis import strategies as st

from sondage.errors import InputError
from sondage.inference.case import read_case
from sondage.inference.saving import set_fact, unset_fact


def test_a_new_file_is_tidy_and_back_undoes_an_answer(tmp_path, knowledge):
    path = tmp_path / "case.yaml"
    for name, answer in (("site.area", "1,5 ha"), ("costs.budget", "500"), ("site.wet", "unknown")):
        set_fact(path, knowledge, name, answer)
    site = "format: 1\n\nsite:\n  # How large?\n  area: '1,5 ha'\n  # Is it wet?\n  wet: unknown\n"
    assert path.read_text() == site + "\ncosts:\n  # What budget?\n  budget: 500\n"
    unset_fact(path, knowledge, "costs.budget")
    assert path.read_text() == site


@pytest.mark.parametrize(("name", "answer"), [("site.area", "3 km"), ("site.depth", "5")])
def test_a_faulty_answer_or_an_unsafe_edit_leaves_the_file_alone(tmp_path, knowledge, name, answer):
    path, text = tmp_path / "case.yaml", "site: {depth: &same 2, width: *same}\n"
    path.write_text(text)
    with pytest.raises(InputError):
        set_fact(path, knowledge, name, answer)
    assert path.read_text() == text


def test_windows_line_ends_stay(tmp_path, knowledge):
    (tmp_path / "case.yaml").write_bytes(b"seed: 1\r\ntitle: a\r\n")
    set_fact(tmp_path / "case.yaml", knowledge, "seed", "2")
    assert (tmp_path / "case.yaml").read_bytes() == b"seed: 2\r\ntitle: a\r\n"


STARTS = [
    "# one\nsite: {area: 1,5 ha, wet: no}  # two\nexpect: {seed: 1}\n",
    "site:\n    soils:\n    - clay  # one\n    - sand\n    strata:\n        A: {area: 1}\n# two\ncosts: unknown",
    "---\nsite.strata.A.area: 3  # one\ntitle: >\n  Long\n  text\n\n# two\n",
    '# one\n{"site": {"area": 3}, "title": "é"}  # two\n',
]
ANSWERS = [
    ("site.area", "2 ha"),
    ("site.wet", "unknown"),
    ("site.soils", "[no, '1,5']"),
    ("site.strata.B.area", "7"),
    ("site.map", r"maps\new.gpkg"),
    ("costs.budget", "100 000"),
    ("title", "It's #1: {really}"),
]


@given(st.sampled_from(STARTS), st.lists(st.tuples(st.sampled_from(ANSWERS), st.booleans()), max_size=5))
def test_any_edits_replay_and_keep_the_comments(tmp_path_factory, knowledge, start, edits):
    path = tmp_path_factory.mktemp("saving") / "case.yaml"
    path.write_text(start, encoding="utf-8")
    case = read_case(path, knowledge)
    for (name, answer), keep in edits:
        case = case.with_answer(name, answer)
        set_fact(path, knowledge, name, answer)
        if not keep:
            case = case.without([knowledge.root(name)])
            unset_fact(path, knowledge, knowledge.root(name))
    assert read_case(path, knowledge).facts == case.facts
    assert all(comment in path.read_text(encoding="utf-8") for comment in ("# one", "# two"))
