import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from sondage.errors import InputError
from sondage.files.yaml import parse_yaml, read_yaml, yaml_files


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "a.yaml").write_bytes(text.encode(encoding))
        return read_yaml(tmp_path / "a.yaml")

    return read


def test_scalars_stay_text_and_know_their_line():
    entries = parse_yaml("no: 007\n\n1.10:\n  - yes\n  - ~\n").value
    assert (entries["no"].value, entries["1.10"].line) == ("007", 3)
    assert [(item.value, item.line) for item in entries["1.10"].value] == [("yes", 4), (None, 5)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_tabs_and_line_ends(read, encoding):
    assert read("a:\r\n\tb: café\r\n\tc:\t2\r\n", encoding).data() == {"a": {"b": "café", "c": 2}}


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (r'"maps\new\top.gpkg"', "maps/new/top.gpkg"),
        (r'"C:\Users\data"', "C:/Users/data"),
        (r"maps\new.gpkg", r"maps\new.gpkg"),
        (r'"caf\u00e9.gpkg"', "café.gpkg"),
    ],
)
def test_backslashes_in_paths_are_not_escapes(read, written, value):
    assert read(f"file: {written}\n").data() == {"file": value}


def test_a_decimal_comma_in_braces_is_not_a_separator():
    assert parse_yaml("{é: 1,5 ha, b: 2,25,c: 1,000,000}").data() == {"é": "1,5 ha", "b": "2,25", "c": "1,000,000"}


def test_aliases_and_merges():
    assert parse_yaml("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}").data()["b"] == {"p": 1, "q": 3}


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i}: &a{i} [{f'*a{i - 1}, ' * 9}]\n" for i in range(1, 10))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", "a.yaml:3: 'a' is given twice, first on line 1"),
        ("a:\n  b: 1\n\tc: 2\n", "a.yaml:3: tabs and spaces"),
        ("a: 1\nb: [1, 2\nc: 3\n", "a.yaml:2: .* Close the bracket"),
        ("a: 1\nb: this: that\n", "a.yaml:2: .* in quotes"),
        ("a: !!python/name:len\n", "tag .* is not allowed"),
        ("a: 1\n---\nb: 2\n", "second document"),
        ("a: &x [*x]\n", "refers to nothing"),
        ("a: \x07\n", "not text"),
        pytest.param("[" * 50 + "]" * 50, "nesting is deeper", id="deep"),
        pytest.param("[" * 50_000, "nesting", id="deeper"),
        pytest.param(LAUGHS, "aliases are written out", id="aliases"),
        pytest.param("#" * 2_000_001, "more than the limit", id="large"),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_folders_are_read_in_order_without_hidden_files(tmp_path):
    for name in ("b.yaml", "a/c.YML", "._b.yaml", "notes.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert [path.name for path in yaml_files(tmp_path)] == ["c.YML", "b.yaml"]
    with pytest.raises(InputError, match="no such folder"):
        yaml_files(tmp_path / "gone")


WORDS = st.text("abcé :#-[{", min_size=1).map(lambda text: f"a{text}z")
DATA = st.recursive(
    st.none() | st.booleans() | st.integers(-(10**9), 10**9) | WORDS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=10,
)


@given(DATA, st.booleans())
def test_reads_what_pyyaml_writes(data, flow):
    assert parse_yaml(yaml.safe_dump(data, default_flow_style=flow)).data() == data


@given(st.text("a1:,- \n\t[]{}&*!?|>'\"\\#<%") | st.text())
def test_any_text_gives_nodes_or_an_error(text):
    try:
        parse_yaml(text, "a.yaml").data()
    except InputError as error:
        assert error.file == "a.yaml"


def test_a_no_break_space_is_named():
    with pytest.raises(InputError, match="no-break space"):
        parse_yaml("name:\xa0house\nversion: 1\n")
