"""What can only be settled from all the results of a substance together: their unit, signs and missing limits."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from sondage.errors import Choice, InputError
from sondage.measures import converted, factor, is_concentration, measure
from sondage.survey.readings.captions import unit_around
from sondage.survey.readings.values import Cells, Value


def in_one_unit(cells: Cells, lines: Sequence[int], values: list[Value], wanted: str, variable: str) -> str:
    """Converts the results, to the unit that is `wanted` or else to the table's, and gives that."""
    name, path = cells.series.name, cells.table.path
    filled = [at for at, value in enumerate(values) if value.number == value.number]
    _give_units(cells, lines, values, filled, wanted)
    units = Counter(values[at].unit for at in filled)
    if not wanted and len(_sizes(units)) > 1:
        cause = f"'{name}' is given in several units: {', '.join(units)}"
        choice = Choice("aim.unit", list(filter(None, units)))
        raise InputError(cause, f"Say which is wanted, with --set aim.unit={next(iter(units))}.", path).offering(choice)
    unit = wanted or max(units, key=units.__getitem__, default="")
    # In mg Pb/kg, lead is expressed as itself.
    variable = " ".join([variable, *cells.words.names_of(cells.words.substance(name) or "?")])
    factors = {one: 1.0 if one == unit else factor(one, unit, variable) for one in units}
    for at in filled:
        if (by := factors[values[at].unit]) is None:
            whose = "the survey" if wanted else "the others"
            cause = (
                f"{name} is in {values[at].unit} here, and {whose} in {unit}; the one cannot be converted to the other"
            )
            mend = (
                f"Convert the results. If they really are in {unit}, say so with {cells.options.setting('unit', unit)}."
            )
            raise cells.error(lines[at], cause, mend)
        values[at] = values[at]._replace(number=converted(values[at].number, by))
    if others := [one for one, by in factors.items() if by != 1]:
        cells.notes.append(f"Converted from {' and '.join(others)} to {unit}.")
    return unit


def _sizes(units: Iterable[str]) -> set[object]:
    return {(one.kind, one.size) if (one := measure(unit)) else unit for unit in units}


def _give_units(cells: Cells, lines: Sequence[int], values: list[Value], filled: list[int], wanted: str) -> None:
    """A result without a unit may still have a basis, which starts with a space. The user's unit is for those without,
    or else overrules all."""
    options = cells.options
    bare = [at for at in filled if not values[at].unit[:1].strip()]
    stated = list(dict.fromkeys(values[at].unit for at in filled if values[at].unit[:1].strip()))
    if options.unit and (bare or options.unit_overrules):
        if not bare and len(_sizes(stated)) > 1:
            cause = f"'{cells.series.name}' is given in several units: {', '.join(stated)}"
            raise InputError(cause, f"Leave out {options.group}.unit, which would overrule them.", cells.table.path)
        for at in bare or filled:
            values[at] = values[at]._replace(unit=options.unit)
        return
    if not bare:
        return
    around, is_plain = unit_around(cells.table, cells.series.name, cells.words, options)
    likely = stated or around
    agreed = all(factor(unit, wanted or likely[0]) == 1 for unit in likely)
    if not (agreed and (wanted or stated)) and likely and (stated or not is_plain or len(_sizes(around)) > 1):
        cause = f"this result has no unit, while the table speaks of {' and '.join(likely)}"
        choice = options.choice("unit", *likely)
        raise cells.error(
            lines[bare[0]], cause, f"Say what it is in, with {options.setting('unit', 'UNIT')}."
        ).offering(choice)
    default = likely[0] if likely else wanted
    if default and not stated:
        source = "as the text around the table says" if around else "as the table states no unit"
        cells.notes.append(f"The results are taken to be in {default}, {source}.")
    for at in bare:
        values[at] = values[at]._replace(unit=f"{default}{values[at].unit}".strip())


def settle_negatives(cells: Cells, lines: Sequence[int], values: list[Value], unit: str) -> None:
    """Many databases write <1 as -1. A concentration cannot be under 0, but a height or a change can."""
    options = cells.options
    numbers = [value.number for value in values if value.meaning == "measured"]
    below = [at for at, value in enumerate(values) if value.number < 0 and value.meaning == "measured"]
    if not below or options.negative == "measured":
        return
    if options.negative == "under-limit":
        for at in below:
            values[at] = values[at]._replace(number=-values[at].number, meaning="under-limit")
        return
    levels = {-values[at].number for at in below}
    like_limits = len(levels) < min(len(below), 4) and not any(0 <= number < min(levels) for number in numbers)
    if is_concentration(unit) or like_limits or (not unit and cells.words.substance(cells.series.name)):
        number = values[below[0]].number
        mend = (
            f"If it stands for <{-number:g}, say so with {options.setting('negative', 'under-limit')}; if it was "
            f"measured, with {options.setting('negative', 'measured')}."
        )
        choice = options.choice("negative", "under-limit", "measured")
        raise cells.error(lines[below[0]], f"the result {number:g} is below 0", mend).offering(choice)


def fill_limits(cells: Cells, lines: Sequence[int], values: list[Value]) -> None:
    """'Not detected' without a limit gets the highest of the others, which is the one on the safe side."""
    under = [at for at, value in enumerate(values) if value.meaning == "under-limit"]
    if not (unstated := [at for at in under if math.isnan(values[at].number)]):
        return
    limits = [values[at].number for at in under if values[at].number > 0]
    measured = [value.number for value in values if value.number > 0]
    if cells.options.limit:
        limit, why = cells.options.limit, "as you say"
    elif limits:
        limit, why = max(limits), f"the {'highest ' * (len(set(limits)) > 1)}limit of the other rows"
    elif measured and cells.options.lowest_serves:
        limit, why = min(measured), "the lowest result"
    else:
        mend = f"Write it like <0.5, or give the limit with {cells.options.setting('limit', 'NUMBER')}."
        choice = cells.options.choice("limit")
        raise cells.error(lines[unstated[0]], "'not detected' states no detection limit", mend).offering(choice)
    for at in unstated:
        values[at] = values[at]._replace(number=limit)
    more = f" and {len(unstated) - 1} more" * (len(unstated) > 1)
    cells.notes.append(f"'Not detected' ({cells.place(lines[unstated[0]])}{more}) is read as <{limit:g}, {why}.")
