import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sondage.errors import InputError
from sondage.units import CANONICAL_UNITS, format_number, format_quantity, parse_number, parse_quantity


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,5", 1.5),
        ("0,500", 0.5),
        ("3.634", 3.634),
        ("1234,567", 1234.567),
        ("100 000", 1e5),
        ("100\u202f000,5", 100000.5),
        ("1,500,000", 1.5e6),
        ("1.500,25", 1500.25),
        ("1,500.25", 1500.25),
        ("1e5", 1e5),
        ("−2,5E-1", -0.25),
        (".5", 0.5),
        ("010", 10),
    ],
)
def test_numbers_as_people_write_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1,5 ha", "m2", 15000),
        ("2km²", "m2", 2e6),
        ("640 acres", "m2", 1609.344**2),
        ("43560 sq ft", "m2", 4046.8564224),
        ("5280 ft", "m", 1609.344),
        ("250", "m", 250),
        ("90 s", "h", 0.025),
        ("20 km/h", "m/h", 20000),
        ("1 m per s", "m/h", 3600),
        ("45°", "degrees", 45),
        ("7 %", "fraction", 0.07),
    ],
)
def test_quantities_in_canonical_units(text, unit, value):
    assert parse_quantity(text, unit) == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize(
    ("value", "unit", "message"),
    [
        ("1,500", "m", "Write 1500 or 1.5"),
        ("30.000", "m", "Write 30000 or 30"),
        ("20", "m/h", "such as 20 km/h"),
        (20, "m/h", "has no unit"),
        ("3 ha", "m", "is an area, but a length is needed"),
        ("15 m", "h", "is a length, but a time is needed"),
        ("2 days", "h", "unknown unit 'days'"),
        ("1:30", "h", "unknown unit"),
        ("10 20", "m", "not a number"),
        ("1.2.3", "m", "not a number"),
        (True, "m", "not a number"),
        (".inf", "m", "not a finite"),
        (math.nan, "m", "not a finite"),
        ("1e999", "m", "not a finite"),
        ("1e300 km2", "m2", "not a finite"),
    ],
)
def test_doubtful_quantities_are_refused(value, unit, message):
    with pytest.raises(InputError, match=message):
        parse_quantity(value, unit)


@given(st.text("0123456789.,e-+ _'%hamk2/²") | st.text(), st.sampled_from(CANONICAL_UNITS))
def test_any_text_gives_a_finite_number_or_a_mend(text, unit):
    try:
        assert math.isfinite(parse_quantity(text, unit))
    except InputError as error:
        assert error.mend


@given(st.integers(0, 10**13), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_every_convention_gives_the_same_number(cents, marks):
    text = f"{cents // 100:,}".replace(",", marks[0]) + f"{marks[1]}{cents % 100:02d}"
    assert parse_number(text) == cents / 100


def test_figures_for_people():
    assert [format_number(one) for one in (0, -0.0, 999.7, 1e5, -0.04567, 2e-9)] == [
        "0", "0", "1,000", "100,000", "-0.0457", "2e-09"
    ]  # fmt: skip
    shown = [(5 / 3600, "h"), (0, "h"), (1500, "m"), (20000, "m/h"), (442.8e6, "m2"), (500, "m2"), (3, "mg/kg")]
    assert [format_quantity(*one) for one in shown] == [
        "5 s",
        "0 h",
        "1.5 km",
        "20 km/h",
        "443 km2",
        "500 m2",
        "3 mg/kg",
    ]
