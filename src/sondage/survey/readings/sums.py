"""Sums such as PAH and PCB: the total that the laboratory reports, or else that of the members in each sample."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from statistics import fmean

from sondage.errors import InputError
from sondage.inference.data import named
from sondage.inference.knowledge import with_section
from sondage.survey.readings.delivery import Delivery, NoResults
from sondage.survey.readings.measured import Measured, Reading, measure_of
from sondage.survey.readings.vocabulary import Vocabulary
from sondage.units import count


def members_of(words: Vocabulary, name: str, reported: Callable[[str], bool] = lambda name: False) -> list[str]:
    """Empty for what is no sum. A member that is a sum itself gives way to its own, unless it is `reported`."""

    def expanded(substance: str, within: tuple[str, ...]) -> Iterator[str]:
        if substance in within:
            raise InputError(f"the sum {substance} is among its own members", "Correct it in the library 'sums'.")
        for member in (words.substance(one) or one for one in words.sums[substance].members):
            is_sum = member in words.sums and not reported(member)
            yield from expanded(member, (*within, substance)) if is_sum else [member]

    substance = words.substance(name) or name
    return list(dict.fromkeys(expanded(substance, ()))) if substance in words.sums else []


def members_in(delivery: Delivery, name: str) -> dict[str, list[str]]:
    """Each member of a sum with its names in the table, which are none if it has no results."""

    def reported(member: str) -> list[str]:
        names = delivery.find(member)
        return names if names and delivery.lines_with_results(names) else []

    return {member: reported(member) for member in members_of(delivery.words, name, lambda one: bool(reported(one)))}


def measure_or_add(delivery: Delivery, wanted: str, unit: str = "", variable: str = "") -> Measured:
    """As `measure_of`. A sum of which no total is reported is worked out."""
    try:
        return measure_of(delivery, wanted, unit, variable)
    except NoResults:
        listed, members = members_in(delivery, wanted), dict[str, Measured]()
        for member in (member for member, names in listed.items() if names):
            with suppress(NoResults):
                members[member] = measure_of(delivery, listed[member][0], unit)
                unit = members[member].unit
        if not members:
            raise
    if len(units := {one.unit for one in members.values()}) > 1:
        cause = f"some members of {wanted} state no unit, and others are in {max(units)}"
        choice = delivery.options.choice("unit")
        raise InputError(
            cause, f"Say what they are in, with {delivery.options.setting('unit', 'UNIT')}.", delivery.table.path
        ).offering(choice)
    return _added(delivery, wanted, members, [member for member in listed if member not in members])


def _added(delivery: Delivery, name: str, members: dict[str, Measured], absent: list[str]) -> Measured:
    """A sample's sum lies between that with 0, and that with the limit, for each member under a limit."""
    samples, parts = delivery.samples, tuple(members.values())
    lines, found = dict[Hashable, int](), defaultdict[Hashable, dict[str, list[Reading]]](dict)
    for member, measured in members.items():
        for line, own in zip(measured.lines, measured.counted, strict=True):
            key = samples.keys[line] if samples.is_long else line
            if key not in lines or (own and not found[key]):
                lines[key] = line
            if own and member in found[key] and not delivery.options.known:
                setting = delivery.options.setting("duplicates", "averaged")
                mend = f"If they are determinations of one sample, say so with {setting}."
                cause = f"{samples.ids[line] or 'a sample'} has several results for {member}, a member of {name}"
                choice = delivery.options.choice("duplicates", "averaged")
                raise InputError(cause, mend, delivery.table.path, delivery.table.place([own[0].row])).offering(choice)
            if own:
                found[key].setdefault(member, []).extend(own)
    keys = sorted(lines, key=lines.__getitem__)
    short = [
        f"{named(gaps, 3)} in {samples.ids[lines[key]] or f'row {delivery.table.rows[lines[key]]}'}"
        for key in keys
        if found[key] and (gaps := [member for member in members if member not in found[key]])
    ]
    definition = delivery.words.sums[delivery.words.substance(name) or name]
    beyond = ["all that is not among its known members"] * (definition.partial and not absent)
    lacking = "; ".join(filter(None, (named(absent), named(short, 4), *beyond)))
    told = (
        f"{name} is the sum in each sample of {count(len(members), 'member')}"
        + f", in {parts[0].unit}" * bool(parts[0].unit)
        + f": {', '.join(members)}. {definition.because} Source: {with_section(definition.source, definition.section)}."
        + f" It lacks: {lacking}." * bool(lacking)
    )
    return replace(
        parts[0],
        name=name,
        readings=[one for part in parts for one in part.readings],
        lines=[lines[key] for key in keys],
        counted=[[_total(name, found[key])] if found[key] else [] for key in keys],
        notes=[" ".join(told.split()), *dict.fromkeys(note for part in parts for note in part.notes)],
        written_in=tuple(dict.fromkeys(unit for part in parts for unit in part.written_in)),
        stated_in=parts[0].stated_in if all(part.stated_in for part in parts) else (),
        columns=1,
        members=parts,
        lacking=lacking,
    )


def _total(name: str, members: dict[str, list[Reading]]) -> Reading:
    """Each member counts by the mean of its determinations. Twelve digits drop the noise of the addition."""

    def added(share: float) -> float:
        means = (fmean(one.number * (share if one.under_limit else 1) for one in own) for own in members.values())
        return float(f"{sum(means):.12g}")

    least, most = added(0), added(1)
    first = next(iter(members.values()))[0]
    meaning = "under-limit" if least < most else "measured"
    return replace(first, substance=name, number=most, least=least, meaning=meaning, marks=())
