import pytest
from hypothesis import given
from hypothesis import strategies as st

from sondage.files.yaml import Node, parse_yaml
from sondage.files.yaml_edit import flow_text, with_entry, without_entry


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a:\n    b: 1   # mine\n", "a:\n    b: 9   # mine\n"),
        ("a.b: 1", "a.b: 9\n"),
        ("a: {b: 1,5 ha, c: 2,5}\n", "a: {b: 9, c: 2,5}\n"),
        ("a: {é: 1,5}  # mine\n", "a: {é: 1,5, b: 9}  # mine\n"),
        ("a: {}\n", "a: {b: 9}\n"),
        ("a:\n    c: 1\n\n# next\nd: 2\n", "a:\n    c: 1\n    # Why?\n    b: 9\n\n# next\nd: 2\n"),
        ("a:\nd: 2\n", "a:\n  # Why?\n  b: 9\nd: 2\n"),
        ("a:\n  b:\n  c: 1\n", "a:\n  b: 9\n  c: 1\n"),
        ("a:\n  b: |\n    # text\n  c: 1\n", "a:\n  b: 9\n  c: 1\n"),
        ("a:\n  b:\n    # one\n    - 1  # two\n    - 2\n", "a:\n  b: 9\n  # one\n  # two\n"),
        ("# only this\n", "# only this\n\na:\n  # Why?\n  b: 9\n"),
        ("a: unknown\n", "a: unknown\n# Why?\na.b: 9\n"),
        ("a.b.c: 1\nd: 2\n", "d: 2\n\na:\n  # Why?\n  b: 9\n"),
    ],
)
def test_setting_touches_nothing_else(before, after):
    assert with_entry(before, "a.b", "9", "Why?") == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("d: 2\n\na:\n  # Why?\n  b: 9\n", "d: 2\n"),
        ("a:\n  # mine\n  b: 9  # too\n  c: 1\n", "a:\n  # mine\n  # too\n  c: 1\n"),
        ("a: {b: 9, c: 1}\n", "a: {c: 1}\n"),
        ("a: {c: 1, b: 9}\n", "a: {c: 1}\n"),
        ("a: {b: 9}\nd: 2\n", "d: 2\n"),
        ("d: 2\n", "d: 2\n"),
    ],
)
def test_removing_keeps_the_users_comments(before, after):
    assert without_entry(before, "a.b", "Why?") == after


@given(st.text(st.characters(max_codepoint=0xD7FF)) | st.sampled_from(["null", "1.10", "true", "...", "- a"]))
def test_any_text_reads_back(text):
    assert parse_yaml(f"[{flow_text(Node(text, quoted=True))}]").data() == [text]
