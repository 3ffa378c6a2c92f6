"""What is known so far, in words."""

from __future__ import annotations

from sondage.inference.case import Case
from sondage.inference.data import in_words
from sondage.inference.outcome import Outcome

_LOG_SCALE = (
    "The earlier measurements are taken as logarithms, and so is the precision of a map: "
    "a standard deviation of 0.35 means within a factor of two."
)


def value_in_words(case: Case, fact: str) -> str:
    """An answer as it stands in the case."""
    if fact not in case.facts:
        return "not known" if fact in case.unknown else "not given"
    written = case.nodes[fact].value
    return written if isinstance(written, str) else in_words(case.facts[fact], case.knowledge.facts[fact])


def findings(outcome: Outcome) -> list[tuple[str, str | None]]:
    """What need not be asked, because the map or the rules tell it; each with the fact to change if it is wrong."""
    knowledge, facts = outcome.case.knowledge, outcome.facts
    found = []
    if "map.features" in facts:
        count = facts["map.features"]
        size = knowledge.fill(" of {map.area}", facts) if "map.area" in facts else ""
        found.append(f"The map holds {count:,} {facts['map.geometry'][: -1 if count == 1 else None]}{size}.")
    if facts.get("prior.data.transform") == "log" and facts.get("design.approach") == "model-based":
        found.append(_LOG_SCALE)
    if "work.groups" in facts:
        found.append(facts["lake.groups_named"])
    assumed = {assumption.fact for assumption in outcome.assumptions}
    settled = [
        (firing.because, fact)
        for fact, firing in outcome.settled_by.items()
        if knowledge.facts[fact].askable and fact not in assumed and not firing.procedure
    ]
    return [*((text, None) for text in found), *settled]
