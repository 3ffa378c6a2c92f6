import pytest

from sondage.errors import InputError
from sondage.inference.knowledge import load_knowledge


@pytest.fixture
def extended(knowledge_folder, tmp_path):
    def extended(text):
        (tmp_path / "mine.yaml").write_text(text)
        return load_knowledge([knowledge_folder, tmp_path])

    return extended


def test_figures_are_held_in_canonical_units(knowledge):
    assert (knowledge.threshold("large"), knowledge.threshold("few")) == (250_000, 10)
    assert knowledge.libraries["augers"]["short"] == {"reach": 0.5}


def test_a_later_folder_adds_and_replaces(extended):
    knowledge = extended(
        "facts: {site.slope: {type: length, at_most: 1 km}}\n"
        "thresholds: {few: {value: 12}}\n"
        "libraries: {augers: {entries: {long: {reach: 2}}}}\n"
    )
    assert knowledge.facts["site.slope"].bounds == {"above": 0, "at_most": 1000}
    assert knowledge.threshold("few") == 12
    assert list(knowledge.libraries["augers"]) == ["short", "long"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fact: {}", "Did you mean 'facts'"),
        ("facts: {a: {type: lenght}}", "Did you mean 'length'"),
        ("facts: {a: {type: text, questoin: x}}", "Did you mean 'question'"),
        ("facts: {a: {type: choice}}", "has no 'choices'"),
        ("facts: {a: {type: quantity, unit: kg}}", "cannot be kept in 'kg'"),
        ("facts: {site: text}", "also the start of other facts"),
        ("facts: {warnings: text}", "cannot be the name"),
        ("{types: {t: {type: list, of: t}}, facts: {a: t}}", "defined by itself"),
        ("thresholds: {t: {value: 2 ha, unit: m}}", "a length is needed"),
        ("libraries: {augers: {entries: {bad: {reach: -1}}}}", "augers.bad.reach must be above 0"),
        ("libraries: {auger: {entries: {a: 1}}}", "Did you mean 'augers'"),
        ("format: 2", "Upgrade"),
    ],
)
def test_faults_are_located(extended, text, message):
    with pytest.raises(InputError, match=f"mine.yaml:1: .*{message}"):
        extended(text)


def test_dotted_names_reach_into_tables_whose_names_hold_dots(knowledge):
    assert knowledge.locate("site.strata.1.10.area").keys == ("1.10", "area")
    with pytest.raises(InputError, match="Did you mean 'area'"):
        knowledge.locate("site.strata.North.aera")
