"""Results that stand in one column and yet do not belong together. They are refused, never averaged."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from sondage.errors import InputError
from sondage.files.cells import is_missing, label
from sondage.survey.readings.columns import Part
from sondage.survey.readings.layers import are_apart, by_depth
from sondage.survey.readings.samples import Samples


def groups(lines: Iterable[int], key: Callable[[int], Hashable]) -> list[list[int]]:
    """The lines that share their key with another."""
    found = defaultdict(list)
    for line in lines:
        found[key(line)].append(line)
    return [own for shared, own in found.items() if len(own) > 1 and shared]


def has_layers(samples: Samples, lines: Sequence[int]) -> bool:
    layers = samples.layers
    if len({layers[line] for line in lines}) < 2:
        return False
    together = groups(lines, samples.keys.__getitem__) + groups(lines, samples.places.__getitem__)
    stacked = any(len({layers[line] for line in own if layers[line]}) > 1 for own in together)
    return stacked or are_apart({layers[line] for line in lines if layers[line]}, len(lines))


def check_together(samples: Samples, lines: Sequence[int], name: str, beside: Sequence[Part]) -> None:
    """`lines` are those with a result of one substance that counts."""
    options, path = samples.options, samples.table.path
    if has_layers(samples, lines):
        layers = sorted(filter(None, {samples.layers[line] for line in lines}), key=by_depth)
        mend = f"Layers are never averaged. Choose one, as in {options.setting('layer', layers[0].name)}."
        for part in samples.having("layer")[:1]:
            mend += f" If the column is about something else, say {options.setting(f'columns.{part.name}', 'other')}."
        shown = ", ".join(layer.name for layer in layers[:8]) + ", ..." * (len(layers) > 8)
        choice = options.choice("layer", *(layer.name for layer in layers))
        raise InputError(f"the results for {name} are of {len(layers)} layers: {shown}", mend, path).offering(choice)
    repeated = groups(lines, samples.keys.__getitem__)
    for part in samples.having("date")[:1]:
        _check_alike(samples, part, repeated, samples.dates, name)
        if options.screens_dates:
            continue
        years = [next(iter(re.findall(r"\b(?:19|20)\d\d", date)), "") for date in samples.dates]
        _check_alike(samples, part, groups(lines, samples.places.__getitem__), years, name)
    for part in beside:
        if part.role == "fraction":
            _check_alike(samples, part, [list(lines)], part.column.cells, name)
    for part in (
        samples.having("matrix", "section", "") if repeated and options.duplicates.get("repeat") != "own" else ()
    ):
        cells = part.column.cells
        # Another substance differs between two determinations too, but takes many more values than a depth does.
        levels = len({cells[line] for own in repeated for line in own})
        is_code = len(repeated) > 2 and levels <= max(map(len, repeated)) + 1 and not samples.words.substance(part.name)
        if is_code or not part.column.is_numeric:
            _check_alike(samples, part, repeated, cells, name)


def _check_alike(samples: Samples, part: Part, together: list[list[int]], cells: Sequence[str], name: str) -> None:
    for own in together:
        said = list(dict.fromkeys(label(cells[line]) for line in own if not is_missing(cells[line])))
        if len({cell.casefold() for cell in said}) > 1:
            setting, table = samples.options.setting, samples.table
            mend = (
                f"Choose, as in {setting(f'where.{part.name}', said[0])}. If the difference does not matter, say so "
                f"with {setting(f'columns.{part.name}', 'other')}; if it tells samples apart, say location."
            )
            cause = (
                f"results for {name} that would count as one differ in the column {part.name}: {', '.join(said[:5])}"
            )
            choices = [
                samples.options.choice("where", *said, key=part.name),
                samples.options.choice("columns", "location", key=part.name),
            ]
            raise InputError(cause, mend, table.path, table.place(table.rows[line] for line in own)).offering(*choices)
