"""Results of a substance that stand under another name, or that its reported total leaves out."""

from __future__ import annotations

import re
from collections.abc import Hashable
from contextlib import suppress

from sondage.errors import InputError
from sondage.files.cells import name_key, split_unit
from sondage.inference.data import named
from sondage.survey.readings.delivery import Delivery
from sondage.survey.readings.measured import Measured, measure_of, sample_key
from sondage.survey.readings.sums import members_in
from sondage.survey.readings.vocabulary import tokens

#: In the name of a sum or a ratio, such as 'silt and clay', which is another measurement.
_JOINED = re.compile(r"(?i)\b(and|en|und|et|ratio)\b|[+&/]")


def check_kin(measured: Measured, tolerance: float) -> list[str]:
    """Gives warnings. The members that were found in a sample may come to `tolerance` times its total."""
    delivery = measured.delivery
    if measured.members:
        return [warning for member in measured.members for warning in _check_namesakes(member, of_a_sum=True)]
    if not (substance := delivery.substance(measured.name)):
        return _check_namesakes(measured)
    members = [names for names in members_in(delivery, substance).values() if names]
    _check_gaps(measured, substance, [name for names in members for name in names])
    _check_total(measured, [names[0] for names in members], tolerance)
    return _check_namesakes(measured)


def _check_namesakes(measured: Measured, of_a_sum: bool = False) -> list[str]:
    """A name that is the substance with other words is refused if it may be the same thing, and else told."""
    delivery, words, samples = measured.delivery, measured.delivery.words, measured.delivery.samples
    substance = delivery.substance(measured.name) or words.identity(measured.name)
    spellings = {key for key in (*words.names_of(substance), words.identity(measured.name)) if len(key) > 1}
    read = {one.series.name for one in measured.readings}
    layers, others = {samples.layers[line] for line in measured.lines}, []
    for name in delivery.substances:
        if name in read or delivery.substance(name):
            continue
        stem = split_unit(name)[0]
        # Cut at spaces and punctuation only: PbO is another word than Pb, and Pb2 is not.
        own = [word for word in tokens(stem.casefold()) if words.additions.get(word) != "total"]
        runs = [(at, name_key("".join(own[at:end]))) for at in range(len(own)) for end in range(at + 1, len(own) + 1)]
        starts = [at for at, key in runs if key in spellings]
        lines = sorted(delivery.lines_with_results([name])) if starts else []
        lines = [line for line in lines if samples.layers[line] in layers or not samples.layers[line]]
        if not lines:
            continue
        is_other = (
            words.is_part(name) or _JOINED.search(stem) or substance in words.sums or words.tells("derived", stem)
        )
        is_again = words.tells("again", stem) and not words.is_part(name)
        if is_again or (samples.is_long and 0 in starts and not is_other):
            who = named(dict.fromkeys(_called(delivery, line) for line in lines), 4)
            cause = f"'{name}' in {who} may be a result for {measured.name}, and would not be counted"
            mend = f"If it is the same, put the result that holds under {measured.name}. If not, "
            place = delivery.table.place(delivery.table.rows[line] for line in lines)
            raise InputError(cause, f"{mend}{_without(delivery, name)}.", delivery.table.path, place)
        if not of_a_sum or 0 in starts:
            others.append(f"'{name}'")
    return [f"The results under {named(others)} are not counted as {measured.name}."] if others else []


def _check_gaps(measured: Measured, substance: str, members: list[str]) -> None:
    """It is the highest results that are analysed again and reported under another name."""
    delivery, rows = measured.delivery, list(zip(measured.lines, measured.counted, strict=True))
    gaps = {sample_key(delivery, line) for line, _ in rows} - {sample_key(delivery, line) for line, own in rows if own}
    if not gaps:
        return
    unknown = (name for name in delivery.substances if not delivery.substance(name))
    alike = [
        name for name in unknown if delivery.words.hints(name, substance) and not _JOINED.search(split_unit(name)[0])
    ]
    for name in (*alike, *members):
        if lines := sorted(line for line in delivery.lines_with_results([name]) if sample_key(delivery, line) in gaps):
            who = named(dict.fromkeys(_called(delivery, line) for line in lines), 4)
            mend = (
                f"Fill in the total, or have the members added up: {_without(delivery, measured.name)}."
                if name in members
                else f"If it is the same, put it under {measured.name}. If not, {_without(delivery, name)}."
            )
            place = delivery.table.place(delivery.table.rows[line] for line in lines)
            cause = f"there is no result for {measured.name} in {who}, but there is one for {name}"
            raise InputError(cause, mend, delivery.table.path, place)


def _check_total(measured: Measured, members: list[str], tolerance: float) -> None:
    delivery, found = measured.delivery, dict[Hashable, float]()
    for name in members:
        with suppress(InputError):  # a member that cannot be read says nothing against the total
            member, least = measure_of(delivery, name, measured.unit, aside=True), dict[Hashable, float]()
            for line, own in zip(member.lines, member.counted, strict=True):
                for one in own if member.written_in or not measured.written_in else ():
                    key, number = sample_key(delivery, line), one.number * (not one.under_limit)
                    least[key] = min(least.get(key, number), number)
            found |= {key: found.get(key, 0) + number for key, number in least.items()}
    for line, own in zip(measured.lines, measured.counted, strict=True):
        parts = found.get(sample_key(delivery, line), 0)
        if own and parts > tolerance * (total := max(one.number for one in own)) >= 0:
            cause = (
                f"{measured.name} is {'under ' * own[0].under_limit}{total:g} in {_called(delivery, line)}, and its "
                f"members come to {parts:g} {measured.unit}"
            )
            mend = f"Ask the laboratory, or have the members added up: {_without(delivery, measured.name)}."
            choices = [*[delivery.options.choice("columns", "ignore", key=measured.name)] * (delivery.layout == "wide")]
            raise InputError(cause.strip(), mend, delivery.table.path, delivery.table.place([own[0].row])).offering(
                *choices
            )


def _called(delivery: Delivery, line: int) -> str:
    return delivery.samples.ids[line] or f"row {delivery.table.rows[line]}"


def _without(delivery: Delivery, name: str) -> str:
    if delivery.layout == "wide":
        return f"leave out {name} with {delivery.options.setting(f'columns.{name}', 'ignore')}"
    return f"delete the rows of {name} in a copy of the file"
