"""When substances are added or taken out, what was answered for the others and for the whole survey stays."""

from __future__ import annotations

from collections.abc import Iterable

from sondage.consultation.substances import COLUMN, is_measured
from sondage.files.cells import name_key
from sondage.files.yaml import Node
from sondage.inference.case import Case, entries_of
from sondage.inference.values import is_unknown
from sondage.survey.readings.vocabulary import vocabulary_of
from sondage.survey.several import PRICES, VARIABLES, cases_of, listed_in, names_of, own_answers

VARIABLE = "aim.variable"


def relisted(before: Case, after: Case, fact: str) -> dict[str, Node | None] | None:
    """What else is to be saved, or taken out, now that `fact` is answered anew. None unless some substance stays."""
    old, new = _by_key(before, _names(before)), _by_key(before, _named_by(after, fact))
    kept = {key: name for key, name in old.items() if key in new}
    if not kept or (len(old) == len(new) == 1 and fact == VARIABLE):  # another name may mean another method
        return None
    edits: dict[str, Node | None] = {}
    entries = _entries_left(before, kept)
    if new.keys() - old.keys():
        personal, cases = _personal(before, len(old) > 1), cases_of(before)
        edits |= dict.fromkeys(personal)
        for key, name in kept.items():
            own, case = own_answers(before, name), cases.get(name, before)
            if given := {one: before.nodes[one] for one in personal if one in case.nodes and one not in own}:
                entry = next((entry for entry in entries if _key(before, entry) == key), name)
                had = entries[entry].value if entry in entries else None
                entries[entry] = Node({**(had if isinstance(had, dict) else {}), **given})
    if fact == VARIABLES or entries:
        listed = _by_key(before, (name for entry in entries for name in _members(before, entry)))
        entries |= {name: Node({}) for key, name in new.items() if key not in listed}
    if any(entry.value for entry in entries.values()):
        edits[VARIABLES] = Node(entries)
    elif fact != VARIABLES and VARIABLES in before.nodes:
        edits[VARIABLES] = None
    if fact == VARIABLES and _by_key(before, _named_by(before, VARIABLE)).keys() & old.keys():
        *most, last = new.values()
        edits[VARIABLE] = Node(f"{', '.join(most)} and {last}" if most else last)
    columns = _by_key(before, listed_in(before.facts.get(COLUMN, ""), before.knowledge))
    if columns.keys() - new.keys():  # it would bring them back; the others are found by their names
        edits[COLUMN] = None
    return edits


def price_to_check(before: Case, after: Case) -> str:
    """The price of a sample is for all its substances together."""
    old, new = (_by_key(case, _names(case)).keys() for case in (before, after))
    if old == new or not old & new or PRICES[0] not in after.facts:
        return ""
    return f"The {after.knowledge.label(PRICES[0])} is kept. Check that it holds for these substances."


def _names(case: Case) -> list[str]:
    return names_of(case) or _named_by(case, VARIABLE)


def _named_by(case: Case, fact: str) -> list[str]:
    """Empty for a table of substances, which says all that it means to."""
    if fact == VARIABLE and fact in case.facts:
        return _members(case, case.facts[fact])
    if fact == VARIABLES and isinstance(case.facts.get(fact), list):
        return [name for entry in case.facts[fact] for name in _members(case, entry)]
    return []


def _members(case: Case, entry: str) -> list[str]:
    return listed_in(entry, case.knowledge) or [entry]


def _key(case: Case, name: str) -> str:
    return vocabulary_of(case.knowledge).substance(name) or name_key(name)


def _by_key(case: Case, names: Iterable[str]) -> dict[str, str]:
    return {_key(case, name): name for name in names}


def _entries_left(case: Case, kept: dict[str, str]) -> dict[str, Node]:
    """As they were written. What is left of an entry for several gets one of its own for each."""
    entries = entries_of(case.nodes[VARIABLES]) if VARIABLES in case.facts else {}
    members = {entry: _by_key(case, _members(case, entry)).keys() for entry in entries}
    orphans = {key for keys in members.values() if keys - kept.keys() for key in keys & kept.keys()}
    left = {
        entry: node
        for entry, node in entries.items()
        if members[entry] <= kept.keys() and _key(case, entry) not in orphans
    }
    return left | {name: Node(own_answers(case, name)) for key, name in kept.items() if key in orphans}


def _personal(case: Case, were_several: bool) -> list[str]:
    """The answers for the whole case that a new substance must not inherit, such as the limit."""
    specs, shared = case.knowledge.facts, {VARIABLES, *PRICES}
    if "prior.data.file" not in case.facts:  # else the guess would override the new one's earlier data
        shared.add("prior.cv")
    return [
        fact
        for fact, node in case.nodes.items()
        if fact.partition(".")[0] in specs[VARIABLES].overrides
        and fact not in shared
        and (fact == "aim.threshold" or not is_unknown(node))
        and (
            is_measured(case, fact)
            or specs[fact].type in ("variance", "variogram")
            or (not were_several and VARIABLE in specs[fact].follows)
        )
    ]
