import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import nan
from numpy.testing import assert_array_equal

from sondage.errors import InputError
from sondage.files.cells import as_cell
from sondage.files.tables.numbers import read_numbers


def read(cells, elsewhere="", separator=""):
    return read_numbers(cells, lambda index: f"row {index + 1}", lambda: set(elsewhere), separator)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,5", "1.234,5", "1.234"], [1.5, 1234.5, 1234]),
        (["1.5", "1,234.5", "1,234", "1.234"], [1.5, 1234.5, 1234, 1.234]),
        (["0,125", "1,234"], [0.125, 1.234]),
        (["1.234.567", "1.234"], [1234567, 1234]),
        (["1 234,5", "1'234", "−3", "+.5", "1,5E-3", "1.234e2"], [1234.5, 1234, -3, 0.5, 0.0015, 123.4]),
        (["12 mg/kg", "13,5mg/kg", "14"], [12, 13.5, 14]),
        (["", "NA", "n/a", "-", "#N/A", "n.v.t.", "-9999", "-999", "-3.4e38", "3"], [*[nan] * 9, 3]),
        (["-99", "-120", "40"], [-99, -120, 40]),
        (["9999", "8000", "7000", "6000"], [9999, 8000, 7000, 6000]),
        ([as_cell(1.234), "0,5"], [1.234, 0.5]),
    ],
)
def test_numbers_as_people_write_them(cells, expected):
    assert_array_equal(read(cells).values, expected)


def test_results_below_the_limit_are_marked():
    numbers = read(["<0,5", "< 2", "n.d.", "<LOD", "1,5", ""])
    assert_array_equal(numbers.values, [0.5, 2, nan, nan, 1.5, nan])
    assert_array_equal(numbers.below_limit, [1, 1, 0, 0, 0, 0])
    assert_array_equal(numbers.not_detected, [0, 0, 1, 1, 0, 0])


@pytest.mark.parametrize(
    ("cells", "elsewhere", "separator", "expected"),
    [
        (["1.234"], "", ",", 1.234),
        (["1,234"], "", ";", 1.234),
        (["1.234", "640"], ",", ";", 1234),
        (["1,234", "640"], ".", ",", 1234),
        (["1,234"], ",", "\t", 1.234),
        (["1.234"], "", "\t", None),
        (["1,234"], "", ",", None),
        (["1.234"], "", ";", None),
        (["1,022", "640"], "", ";", None),
        (["1.234"], ".,", ",", None),
        (["1,234", "2,345"], ".", ";", None),
        (["1.234", "5678"], ",", ";", None),
        (["1.234", "1,234"], ".", ",", None),
        (["1.234", "0,5", "0.5"], "", ";", None),
    ],
)
def test_a_doubtful_number_is_settled_by_evidence_or_refused(cells, elsewhere, separator, expected):
    if expected is None:
        with pytest.raises(InputError, match=r"row 1: '1[.,]\d+' can mean 1\.\d+ or 1\d+"):
            read(cells, elsewhere, separator)
    else:
        numbers = read(cells, elsewhere, separator)
        assert numbers.values[0] == expected
        assert numbers.notes or expected < 1000


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        *[(cell, "is not a number") for cell in ("about 3", "1.2.3", "12a", "inf", "1e999", "1_0", "#DIV/0!", "1 2")],
        ("2024-05-01", "into a date"),
        (">100", "only a lower bound"),
        ("3 g/kg", "another unit"),
        ("9999", "looks like a code"),
    ],
)
def test_what_is_no_measurement_is_refused(cell, message):
    with pytest.raises(InputError, match=f"row 4: .*{message}"):
        read(["1 mg/kg", "2", "3", cell])


@given(
    st.lists(st.integers(0, 10**9), min_size=1, max_size=5),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
)
def test_no_convention_is_ever_misread(wholes, decimals, convention):
    truth = np.array(wholes) / 10**decimals
    cells = [f"{value:,.{decimals}f}".translate(str.maketrans(",.", convention)).replace("_", "") for value in truth]
    try:
        assert_array_equal(read(cells).values, truth)
    except InputError as error:
        assert "can mean" in str(error) or "looks like a code" in str(error)
