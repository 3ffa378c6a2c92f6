"""Which layers the results are of, held against those of the plan."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any

from sondage.errors import Choice, InputError
from sondage.hints import hinted
from sondage.inference.data import named
from sondage.survey.estimation.earlier import without_earlier
from sondage.survey.estimation.notes import Notes
from sondage.survey.estimation.receiving import Source
from sondage.survey.estimation.stored import StoredPlan
from sondage.survey.estimation.subjects import Subject
from sondage.survey.readings.delivery import Delivery, NoResults
from sondage.survey.readings.doubts import has_layers
from sondage.survey.readings.layers import Layer, by_depth, layer_of
from sondage.survey.readings.sums import members_in

Filled = Mapping[Delivery, Sequence[int]]


def lines_of(subjects: Iterable[Subject], source: Source) -> Filled:
    """Those with a result. What is wrong with a substance is told when it has its turn."""
    found = dict[Delivery, set[int]]()
    for one in subjects:
        with suppress(InputError):
            delivery, column = source.locate(one.value, one.plan, one.changes)
            for names in filter(None, (delivery.find(column), *members_in(delivery, column).values())):
                found.setdefault(delivery, set()).update(delivery.lines_with_results(names))
    return {delivery: sorted(lines) for delivery, lines in found.items() if lines}


def are_several(filled: Filled) -> bool:
    return any(has_layers(delivery.samples, lines) for delivery, lines in filled.items())


def layers_to_judge(filled: Filled, facts: Mapping[str, Any], notes: Notes) -> list[str]:
    """Empty if there is one, or if the user has chosen."""
    planned = [layer_of(text) for text in facts.get("aim.layers", ())]
    names = named(layer.name for layer in planned)
    if chosen := facts.get("results.layer"):
        if planned and not any(map(layer_of(chosen).is_same, planned)):
            raise InputError(f"the plan has no layer {chosen}", f"Choose from: {names}.")
        if len(planned) > 1:
            notes.warnings.append(f"The plan has the layers {names}. This estimate speaks for {chosen} only.")
        return []
    present: list[Layer] = []
    for delivery, lines in filled.items():
        for layer in sorted({delivery.samples.layers[line] for line in lines} - {Layer()}, key=by_depth):
            if planned and not any(map(layer.is_same, planned)):
                mend = (
                    f"The plan has {names}. Mend the depths, choose a layer with --layer, or say what was really "
                    "sampled with --set aim.layers=[...]."
                )
                own = [line for line in lines if delivery.samples.layers[line] == layer]
                choice = Choice("results.layer")
                raise _at(delivery, own, f"the layer {layer.name} is not in the plan", mend).offering(choice)
            present += [layer] * (not any(map(layer.is_same, present)))
    if len(planned) == 1 or not (planned or are_several(filled)):
        return []
    for delivery, lines in filled.items():
        if bare := [line for line in lines if not delivery.samples.layers[line]]:
            mend = f"Say in a column 'layer' which it is: {names or named(layer.name for layer in present)}."
            raise _at(delivery, bare, "there are several layers, and a result is of none", mend)
        if not planned:
            _refuse_ragged(delivery, lines)
    return [layer.name for layer in planned or sorted(present, key=by_depth)]


def absence_of(layer: str, filled: Filled) -> InputError | None:
    """Where a whole layer is missing, that is the fault, whatever else is not found in it."""
    present = {delivery.samples.layers[line] for delivery, lines in filled.items() for line in lines}
    if not (layer and filled) or any(map(layer_of(layer).is_same, present)):
        return None
    mend = "Add them to the table, or ask the laboratory for them."
    return NoResults(f"the table has no results of the layer {layer}", mend, next(iter(filled)).table.path)


def _refuse_ragged(delivery: Delivery, lines: Sequence[int]) -> None:
    """Depths that overlap and belong to different places would each make a layer of a few samples."""
    samples, places = delivery.samples, dict[Layer, set[object]]()
    for line in lines:
        places.setdefault(samples.layers[line], set()).add(samples.keys[line])
    for one, other in combinations(sorted(places, key=by_depth), 2):
        overlap = one.bottom is not None and other.bottom is not None and (other.top or 0) < one.bottom
        if overlap and not one.is_same(other) and places[one] != places[other]:
            cause = f"the results are of {len(places)} layers, of which {one.name} and {other.name} overlap"
            mend = "Give the results that belong together the same layer, or choose one with --layer."
            choice = Choice("results.layer", [one.name, other.name])
            raise InputError(cause, mend, delivery.table.path).offering(choice)


def _at(delivery: Delivery, lines: Sequence[int], cause: str, mend: str) -> InputError:
    table = delivery.table
    return InputError(cause, mend, table.path, table.place(table.rows[line] for line in lines))


def for_layer(
    plan: StoredPlan | None, layer: str, theirs: str | None, several: bool, notes: Notes
) -> StoredPlan | None:
    """A kriged plan without its earlier samples, unless those are of this layer. `theirs` is their layer, if known."""
    if not (plan and layer and plan.get("design.model.existing")):
        return plan
    if layer_of(theirs).is_same(layer_of(layer)) if theirs else not several:
        return plan
    notes.warnings.append(
        f"The earlier samples are of the layer {theirs}, and are not kriged with this one."
        if theirs
        else hinted(
            "The earlier samples are left out, as it is not known which layer they are of.",
            "Say so with --set prior.data.layer=DEPTHS.",
        )
    )
    return without_earlier(plan)
