import pytest
from hypothesis import given
from hypothesis import strategies as st

from sondage.errors import InputError
from sondage.inference.case import case_from_mapping, read_case


@pytest.fixture
def read(tmp_path, knowledge):
    def read(text, *overrides):
        (tmp_path / "case.yaml").write_text(text)
        return read_case(tmp_path / "case.yaml", knowledge, overrides)

    return read


def test_a_case_as_people_write_it(read, tmp_path):
    case = read(
        "title: 1.10\nseed: 12345678901234567891\n"
        "site: {kind: Open sea, area: 1,5 ha, wet: Yes, soils: no, depth: unknown, map: maps\\a.gpkg}\n"
        "site.strata: {007: {area: 1e5}, no: {area: 100 000}}\nsite.strata.007.width: 3 ft\n"
        "costs:\n  share: 5%\n  budget:\n"
    )
    assert case.facts == {
        "title": "1.10",
        "seed": 12345678901234567891,
        "site.kind": "open-sea",
        "site.area": 15000,
        "site.wet": True,
        "site.soils": ["no"],
        "site.map": tmp_path.resolve() / "maps" / "a.gpkg",
        "site.strata": {"007": {"area": 1e5, "width": 0.9144}, "no": {"area": 1e5}},
        "costs.share": 0.05,
    }
    assert case.unknown == {"site.depth", "costs.budget"}
    assert case.lines["costs.share"] == 7


@pytest.mark.parametrize(("text", "value"), [("4 m", 4), ("breedte", "breedte"), ("{by: kind}", {"by": "kind"})])
def test_either_takes_the_first_that_fits(read, text, value):
    assert read(f"site.width: {text}").facts["site.width"] == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("site: {aera: 3}", "unknown fact 'site.aera'. Did you mean 'site.area'"),
        ("budget: 3", "Did you mean 'costs.budget'"),
        ("site.kind: feild", "Did you mean 'field'"),
        ("site.area: -3", "must be above 0"),
        ("site.area: .nan", "not a finite"),
        ("site.area: 3 km", "is a length, but an area"),
        ("site.width: -3 m", "must be above 0"),
        ("site.width: {bij: a}", "unknown key 'bij'"),
        ("site.wet: 1", "yes or no"),
        ("site.strata: {A: {width: 2}}", "lacks area"),
        ("costs.speed: 20", "has no unit"),
        ("costs.share: 5", "write 5%"),
        ("costs.budget: 5%", "not a plain number"),
        ("design.points: 2.5", "whole number"),
        ("found.cost: 2", "is a result"),
        ("{site.area: 1, site: {area: 2}}", "given twice"),
        ("site: field", "needs named entries"),
        ("format: 2", "Upgrade"),
        ("site.map: /vsizip/a.zip", "not a local file"),
        ("site.map: file:///a.gpkg", "not a local file"),
        ("expect: {found.cots: 3}", "Did you mean 'found.cost'"),
        ("expect: {found.cost: {near: 3}}", "go together"),
        ("expect: {found.cost: {near: 3, witin: 1}}", "Did you mean 'within'"),
    ],
)
def test_faults_are_located(read, text, message):
    with pytest.raises(InputError, match=f"case.yaml:2: .*{message}"):
        read(f"# a case\n{text}\n")


def test_overrides_replace_facts_and_their_parts(read):
    text = "site: {wet: no, area: 3, strata: {1.10: {area: 1, width: 2}}}"
    case = read(text, "site.strata.1.10.area=2 ha", "site.wet=unknown", "site.area = 1,5", "site.soils=[a, b]")
    assert case.facts == {
        "site.area": 1.5,
        "site.soils": ["a", "b"],
        "site.strata": {"1.10": {"area": 2e4, "width": 2}},
    }
    with pytest.raises(InputError, match="--set: 'site.area' is not FACT=VALUE"):
        read(text, "site.area")
    with pytest.raises(InputError, match="--set: site.area must be above"):
        read(text, "site.area=0")


def test_changes_leave_the_old_case_alone(case):
    old = case({"costs": {"speed": "5 km/h"}, "site.wet": None})
    new = old.with_facts({"costs.speed": 2 * old.facts["costs.speed"]}).with_answer("site.wet", "y")
    assert (new.facts, new.unknown) == ({"costs.speed": 10000, "site.wet": True}, set())
    assert (old.facts, old.without(["site.wet"]).unknown) == ({"costs.speed": 5000}, set())


NAMES = st.sampled_from(
    ["site", "site.strata", "site.strata.A.area", "site.width", "site.map", "area", "extra", "seed", "expect", "near"]
)
VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=6) | st.sampled_from(["unknown", "2 m"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(NAMES, inner, max_size=2),
    max_leaves=5,
)


@given(st.dictionaries(NAMES, VALUES, max_size=3))
def test_any_data_gives_a_case_or_an_error(knowledge, data):
    try:
        case_from_mapping(data, knowledge)
    except InputError as error:
        assert error.cause
