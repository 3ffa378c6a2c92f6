"""Numbers and quantities as people write and read them.

Inside the program every quantity is a float in one of the canonical units: m, m2, h, m/h, degrees or fraction.
"""

from __future__ import annotations

import math
import re
from functools import lru_cache
from numbers import Real
from typing import Any

from sondage.errors import InputError


def _spellings(factors: dict[str, float]) -> dict[str, float]:
    return {name: factor for names, factor in factors.items() for name in names.split("|")}


_LENGTHS = _spellings(
    {
        "m|metre|metres|meter|meters": 1.0,
        "km|kilometre|kilometres|kilometer|kilometers": 1000.0,
        "dm": 0.1,
        "cm|centimetre|centimetres|centimeter|centimeters": 0.01,
        "mm|millimetre|millimetres|millimeter|millimeters": 0.001,
        "ft|foot|feet": 0.3048,
        "in|inch|inches": 0.0254,
        "yd|yard|yards": 0.9144,
        "mi|mile|miles": 1609.344,
    }
)
_TIMES = _spellings(
    {"h|hr|hrs|hour|hours": 1.0, "min|mins|minute|minutes": 1 / 60, "s|sec|secs|second|seconds": 1 / 3600}
)
_FACTORS = {
    "m": _LENGTHS,
    "m2": {f"{name}2": factor**2 for name, factor in _LENGTHS.items()}
    | _spellings({"ha|hectare|hectares": 1e4, "ac|acre|acres": 4046.8564224}),
    "h": _TIMES,
    "m/h": {f"{length}/{time}": metres / hours for length, metres in _LENGTHS.items() for time, hours in _TIMES.items()}
    | _spellings({"kmh|kph": 1000.0, "mph": 1609.344, "kn|knot|knots": 1852.0}),
    "degrees": _spellings({"degrees|degree|deg|°": 1.0, "rad|radian|radians": 180 / math.pi}),
    "fraction": _spellings({"fraction": 1.0, "%|percent": 0.01}),
}
_KINDS = {
    "m": ("a length", "250 m or 1.2 km"),
    "m2": ("an area", "2.4 ha or 5000 m2"),
    "h": ("a time", "15 min or 8 h"),
    "m/h": ("a speed", "5 km/h"),
    "degrees": ("an angle", "45 degrees"),
    "fraction": ("a fraction", "0.05 or 5%"),
}
CANONICAL_UNITS = tuple(_FACTORS)

_SPACERS = r"[ _'’\u00a0\u2009\u202f]"
_QUANTITY = re.compile(rf"([+-]?[.,]?[0-9](?:[0-9.,]|{_SPACERS}(?=[0-9]))*(?:[eE][+-]?[0-9]+)?)\s*(.*)", re.DOTALL)
_NUMBER_ADVICE = "Write it like 2500 or 0.25."


def parse_number(value: object) -> float:
    """A finite number, with a decimal point or comma, and perhaps with its thousands set apart.

    >>> [parse_number(text) for text in ("1,5", "100 000", "1e5", "1.234.567,8")]
    [1.5, 100000.0, 100000.0, 1234567.8]
    """
    number, unit = _split(value)
    if unit:
        raise InputError(f"'{value}' is not a plain number", "Write the number alone, without a unit or other text.")
    return number


def parse_quantity(value: object, unit: str) -> float:
    """The value in a canonical unit. A bare number is in that unit already, but a bare speed is refused.

    >>> parse_quantity("1,5 ha", "m2"), parse_quantity("15 min", "h"), parse_quantity("5%", "fraction")
    (15000.0, 0.25, 0.05)
    """
    kind, example = _KINDS[unit]
    number, written = _split(value, f"Write {kind}, such as {example}.")
    if not written:
        if unit == "m/h":
            raise InputError(f"the speed '{value}' has no unit", f"Write it with one, such as {number:g} km/h.")
        return number
    found = canonical_unit(written)
    if found is None:
        raise InputError(f"unknown unit '{written}' in '{value}'", f"Write {kind}, such as {example}.")
    if found != unit:
        raise InputError(f"'{value}' is {_KINDS[found][0]}, but {kind} is needed", f"Write it like {example}.")
    # Fifteen digits drop the noise of the conversion, so that 7% and 0.07 are the same number.
    return _finite(float(f"{number * _FACTORS[unit][_normal(written)]:.15g}"), value)


def other_reading(value: object) -> str:
    """What to say of a number whose point may set the thousands apart; empty for any other.

    >>> other_reading("12.500 m2")
    "'12.500 m2' is read as 12.5 m2. If 12500 m2 is meant, write that; if not, write 12.5000 m2."
    """
    if not (match := re.fullmatch(r"(-?[1-9][0-9]{0,2})\.([0-9]{3})(?![0-9.,]|[eE][-+0-9])(.*)", str(value).strip())):
        return ""
    whole, decimals, unit = match.groups()
    return (
        f"'{match[0]}' is read as {float(f'{whole}.{decimals}'):g}{unit}. If {whole}{decimals}{unit} is meant, write "
        f"that; if not, write {whole}.{decimals}0{unit}."
    )


def canonical_unit(unit: str) -> str | None:
    """The canonical unit that measures the same kind of thing, if there is one.

    >>> canonical_unit("acres"), canonical_unit("points")
    ('m2', None)
    """
    name = _normal(unit)
    return next((canonical for canonical, factors in _FACTORS.items() if name in factors), None)


def unit_size(unit: str) -> float:
    """How many of its canonical unit a unit holds.

    >>> unit_size("ha"), unit_size("%")
    (10000.0, 0.01)
    """
    return _FACTORS[str(canonical_unit(unit))][_normal(unit)]


def written_unit(value: object) -> str | None:
    """What follows the number in a text: empty for a bare number, and None if it does not start with one."""
    match = _QUANTITY.fullmatch(str(value).strip().replace("−", "-"))
    return match[2] if match else None


def format_number(value: float, digits: int = 3) -> str:
    """A number for people: `digits` significant digits, but a whole part is never rounded away.

    >>> [format_number(value) for value in (214566.3, 1.9412, 0.000123456, 40)]
    ['214,566', '1.94', '0.000123', '40']
    """
    if value == 0 or not math.isfinite(value):
        return f"{abs(value) if value == 0 else value:g}"
    if not 1e-6 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    text = f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def format_quantity(value: float, unit: str, digits: int = 3) -> str:
    """A value in a canonical unit, shown in the unit that suits its size. Any other unit is only appended.

    >>> format_quantity(24000, "m2"), format_quantity(0.25, "h"), format_quantity(0.05, "fraction")
    ('2.4 ha', '15 min', '5%')
    """
    if unit == "fraction":
        return f"{format_number(100 * value, digits)}%"
    ladder = {
        "m": ((1000, "km"),),
        "m2": ((1e7, "km2"), (1e4, "ha")),
        "h": ((1, "h"), (1 / 60, "min"), (1e-9, "s")),
        "m/h": ((0, "km/h"),),
    }
    shown = next((name for start, name in ladder.get(unit, ()) if abs(value) >= start), None)
    if shown is None:
        return f"{format_number(value, digits)} {unit}".rstrip()
    return f"{format_number(value / _FACTORS[unit][shown], digits)} {shown}"


@lru_cache(maxsize=256)
def _normal(unit: str) -> str:
    name = " ".join(unit.lower().split()).rstrip(".").replace("²", "2").replace("^2", "2").replace(" per ", "/")
    return re.sub(r"^(?:square|sq\.?) ?(\w+)$", r"\g<1>2", name).replace(" ", "")


def _split(value: object, advice: str = _NUMBER_ADVICE) -> tuple[float, str]:
    if isinstance(value, Real) and not isinstance(value, bool):
        return _finite(value, value), ""
    text = str(value).strip().replace("−", "-")
    if text.lower().lstrip("+-.") in ("inf", "infinity", "nan"):
        raise InputError(f"'{text}' is not a finite number", advice)
    match = _QUANTITY.fullmatch(text)
    if match is None:
        raise InputError(f"'{text}' is not a number", advice)
    mantissa, _, exponent = match[1].lower().lstrip("+-").partition("e")
    sign = "-" if text.startswith("-") else ""
    return _finite(float(f"{sign}{_decimal(mantissa)}e{exponent or 0}"), value), match[2]


def _decimal(digits: str) -> str:
    """The digits with a decimal point and no other marks."""
    # Half the world reads 1,500 and 30.000 as thousands, and the other half does not.
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3}|\.000)", digits):
        whole, decimal = re.sub("[.,]", "", digits), f"{float(digits.replace(',', '.')):g}"
        raise InputError(f"'{digits}' can be read as {whole} or as {decimal}", f"Write {whole} or {decimal}.")
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    for thousands, point in ((_SPACERS, "[.,]"), (",", r"\."), (r"\.", ",")):
        if match := re.fullmatch(rf"([1-9][0-9]{{0,2}}(?:{thousands}[0-9]{{3}})+)(?:{point}([0-9]+))?", digits):
            return f"{re.sub('[^0-9]', '', match[1])}.{match[2] or 0}"
    raise InputError(f"'{digits}' is not a number", _NUMBER_ADVICE)


def _finite(number: Any, written: object) -> float:
    if not abs(number) <= 1e300:
        raise InputError(f"'{written}' is not a finite number", _NUMBER_ADVICE)
    return float(number)


def count(number: int, noun: str, plural: str = "") -> str:
    """
    >>> count(1, "core"), count(1200, "core"), count(2, "stratum", "strata")
    ('1 core', '1,200 cores', '2 strata')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
