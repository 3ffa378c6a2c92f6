"""Sets the subareas of a lake against a cluster analysis of the earlier samples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from sondage.errors import InputError
from sondage.frames.subareas import Subarea, locate
from sondage.geostat.clusters import confirm_subareas
from sondage.inference.procedure import Inputs

_MOST_NAMED = 8


def confirm(inputs: Inputs) -> dict[str, Any]:
    subareas: Sequence[Subarea] = inputs["work.subareas"]
    samples = inputs["work.samples"]
    homes = [subareas[index] for index in locate([subarea.region for subarea in subareas], samples.xy)]
    # Subareas of one character are expected to be alike, so they count as one group.
    groups = [" and ".join(other.name for other in subareas if other.character == home.character) for home in homes]
    sizes = Counter(groups)
    # A subarea that was drawn around its samples cannot be confirmed by them.
    rows = [row for row, group in enumerate(groups) if sizes[group] > 1 and not homes[row].character.trait]
    if not rows or (any(one.character.trait for one in subareas) and len({groups[row] for row in rows}) < 2):
        return {}
    values = samples.table.to_numpy(dtype=float)[rows]
    if samples.transform == "log":
        values = np.log(np.where(values > 0, values, np.nan))
    try:
        # The shuffles have a seed of their own: what the samples show does not depend on the plan's.
        found = confirm_subareas(values, [groups[row] for row in rows], np.random.default_rng(0))
    except InputError as error:
        inputs.warn(f"{error.cause.capitalize()}.", error.mend)
        return {}
    dissenters = [
        {"id": str(samples.ids[rows[each.index]]), "subarea": homes[rows[each.index]].name}
        | ({"resembles": each.resembles} if each.resembles else {})
        for each in found.dissenters
    ]
    named = [
        f"{each['id']} (in {each['subarea']}, like {each.get('resembles', 'no other sample')})"
        for each in dissenters[:_MOST_NAMED]
    ]
    more = f" and {len(dissenters) - len(named)} more" if len(dissenters) > len(named) else ""
    return {
        "lake.confirmation": {
            "samples": len(rows),
            "compounds": [str(name) for name in samples.table.columns],
            "agreement": found.agreement,
            "adjusted_rand": found.adjusted_rand,
            "p_value": found.p_value,
            "dissenters": dissenters,
        },
        "lake.confirmation_p_value": found.p_value,
        "lake.dissenters": ", ".join(named) + more or None,
    }
