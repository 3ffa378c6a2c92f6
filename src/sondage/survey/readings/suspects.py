"""What no list of words can foresee, and the shape of the table gives away."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from sondage.errors import InputError
from sondage.files.cells import id_key, is_missing
from sondage.inference.data import named
from sondage.survey.readings.columns import Part, refuse_unclear
from sondage.survey.readings.samples import Samples

#: The most codes in a column of flags.
_MOST_CODES = 4
#: This share of the samples must be named alike, before another name stands out.
_USUAL = 0.6


def check_flags(samples: Samples, numbers: Mapping[int, float], name: str) -> None:
    """Refuse an unknown column that behaves as a flag on single results. `numbers` are the measured ones, by line."""
    for part in samples.having(""):
        groups = defaultdict(list)
        for line, number in numbers.items():
            groups["" if is_missing(cell := part.column.cells[line]) else cell].append(number)
        if not 1 < len(groups) <= _MOST_CODES or len(numbers) < len(groups) + 3 or samples.words.substance(part.name):
            continue
        ranges = sorted((min(own), max(own)) for own in groups.values())
        in_order = all(one[1] <= other[0] for one, other in zip(ranges, ranges[1:], strict=False))
        # A detection limit is the lowest number, the same in each. A class such as "over the limit" is in order too.
        marks_the_lowest = in_order and ranges[0][0] == ranges[0][1] < ranges[1][0] and len(groups) == 2
        if marks_the_lowest or (samples.is_long and not in_order and _differs_within_samples(samples, part)):
            raise refuse_unclear(part, name, samples.table, samples.options)


def check_void(samples: Samples, lines: list[int], name: str) -> None:
    """Refuse results that count, and of which a remark says that they should not."""
    words, table = samples.words, samples.table
    for part in samples.having("remark", ""):
        if part.said or not (part.role or words.tells("remarking", part.name)):
            continue
        cells = part.column.cells
        void = set(filter(words.voids, {cells[line] for line in lines}))
        if found := [line for line in lines if cells[line] in void]:
            cause = f"the remark '{cells[found[0]][:60]}' may mean that the result for {name} is not to be used"
            mend = (
                "If so, write R in place of the result. If it changes nothing, say so with "
                f"{samples.options.setting(f'columns.{part.name}', 'remark')}."
            )
            raise InputError(cause, mend, table.path, table.place(table.rows[line] for line in found))


def check_matrix(samples: Samples, lines: list[int], name: str) -> None:
    table, said = samples.table, set(map(id_key, samples.options.kinds))
    for part in samples.having("matrix"):
        cells = part.column.cells
        foreign = {cell for cell in set(cells) if samples.words.is_foreign(cell) and id_key(cell) not in said}
        if found := [line for line in lines if cells[line] in foreign]:
            cause = f"results for {name} are of '{cells[found[0]][:60]}', which is not soil or sediment"
            mend = (
                "Give the results of the soil or sediment itself. If these are, say so with "
                f"{samples.options.setting(f'kinds.{cells[found[0]]}', 'sample')}; or say other to leave them out."
            )
            raise InputError(cause, mend, table.path, table.place(table.rows[line] for line in found))


def _differs_within_samples(samples: Samples, part: Part) -> bool:
    first: dict[object, str] = {}
    rows = zip(samples.keys, samples.layers, samples.dates, samples.kinds, part.column.cells, strict=True)
    return any(first.setdefault(tuple(key), cell) != cell for *key, cell in rows)


def check_names(samples: Samples, lines: list[int]) -> None:
    """Without a plan, only its name shows that a row is a guideline, a mean or a repeat, and no sample."""
    if samples.having("kind", "duplicate") or samples.having("position"):
        return
    said = set(map(id_key, samples.options.kinds))
    names = list(dict.fromkeys(samples.ids[line] for line in lines if samples.ids[line]))

    def start(name: str) -> str:
        return re.split(r"\d", name.casefold())[0] if re.search(r"\d", name) else name

    def shape(name: str) -> str:
        return re.sub(r"\d", "0", re.sub(r"[^\W\d_]", "a", name))

    starts = Counter(map(start, names))
    usual, times = starts.most_common(1)[0] if starts else ("", 0)
    if times < max(3, _USUAL * len(names)):
        return
    plain = [name for name in names if start(name) == usual and not re.fullmatch(r"(.*\d)\W?[^\W\d]{2,}\d?", name)]
    shapes, few = set(map(shape, plain)), max(3, len(names) / 20)
    odd = [name for name in names if shape(name) not in shapes and id_key(name) not in said]
    odd = [name for name in odd if start(name) == usual or starts[start(name)] <= few]
    if odd and len(odd) < len(plain):
        setting = samples.options.setting(f"kinds.{odd[0]}", "sample")
        mend = f"Say for each what it is, as in {setting}; or say other, blank or laboratory-duplicate."
        choice = samples.options.choice("kinds", "sample", "other", "blank", "laboratory-duplicate", key=odd[0])
        raise InputError(
            f"not named like the samples ({named(plain, 2)}): {named(odd)}", mend, samples.table.path
        ).offering(choice)
