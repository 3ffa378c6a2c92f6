"""The rule base: all rules from their folders, in the order of their turns."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from sondage.files.yaml import Node, read_shared_yaml, yaml_files
from sondage.inference.formats import without_format
from sondage.inference.knowledge import PLACEHOLDER, Folder, Knowledge
from sondage.inference.operands import Reference
from sondage.inference.order import firing_order
from sondage.inference.packs import Pack
from sondage.inference.problems import Problems
from sondage.inference.procedure import Procedure
from sondage.inference.rule import Rule
from sondage.inference.rule_reader import RuleReader

if TYPE_CHECKING:
    from sondage.inference.matcher import Matcher

#: Folders of rules that rank alike.
Layer = Sequence[Folder]


@dataclass(frozen=True, eq=False)
class RuleBase:
    """`rules` are in the order of their turns; `by_id` has them in the order of the files."""

    rules: tuple[Rule, ...]
    knowledge: Knowledge
    procedures: Mapping[str, Procedure]
    by_id: Mapping[str, Rule]
    packs: tuple[Pack, ...] = ()

    @cached_property
    def matcher(self) -> Matcher:
        """The conditions, compiled on first use."""
        from sondage.inference.matcher import Matcher

        return Matcher(self.rules)

    @cached_property
    def late(self) -> dict[Rule, set[str]]:
        """The user's rules whose turn comes after that of a rule which heeds what they state, with those facts."""
        heeded: set[str] = set()
        late = {}
        for rule in self.rules:
            if missed := heeded.intersection(rule.states):
                late[rule] = missed
            heeded.update(rule.heeds)
        return late

    @cached_property
    def worked_out(self) -> dict[str, Rule]:
        """The results that only describe what a procedure made, each with the rule that runs it."""
        return {
            fact: rule
            for rule in self.by_id.values()
            for fact in rule.gives
            if rule.procedure and fact not in rule.procedure.advises and not self.knowledge.facts[fact].givable
        }

    @cached_property
    def parts_read(self) -> dict[str, tuple[str, ...]]:
        """For each fact, the entries of it that any rule names."""
        parts: dict[str, dict[str, None]] = {}
        for rule in self.rules:
            shown = (self.knowledge.locate(name, True) for name in rule.shown if name not in self.knowledge.thresholds)
            for one in (*rule.references, *(Reference(place.fact, place.keys) for place in shown)):
                parts.setdefault(one.fact, {}).update(dict.fromkeys(one.keys[:1]))
        return {fact: tuple(keys) for fact, keys in parts.items() if keys}

    @cached_property
    def written_by_user(self) -> frozenset[str]:
        return frozenset(fact for rule in self.rules if rule.user for fact in rule.writes)

    @cached_property
    def wanted(self) -> dict[Rule, tuple[str, ...]]:
        """For each rule, the facts that its procedure would ask for, and that the user's own instructions show."""

        def of(rule: Rule) -> Iterator[str]:
            for pattern in rule.procedure.asks if rule.procedure else ():
                yield from self.knowledge.matching(pattern)
            shown = PLACEHOLDER.findall(" ".join(rule.instruct)) if rule.user else ()
            yield from filter(None, map(self.knowledge.root, shown))

        return {rule: tuple(of(rule)) for rule in self.rules}

    @cached_property
    def questions(self) -> dict[Rule, frozenset[str]]:
        """For each rule, all questions that it could ever put or call off."""

        def of(rule: Rule) -> frozenset[str]:
            if rule.ask is False and not rule.skips:
                return frozenset()
            read = (*(one.fact for one in (*rule.references, *rule.needs)), *self.wanted[rule])
            return frozenset((*rule.asks, *rule.skips, *(name for name in read if self.knowledge.facts[name].askable)))

        return {rule: of(rule) for rule in self.rules}

    def for_a_pipe(self) -> RuleBase:
        """Without the questions that a script, which answers by position, does not expect."""
        return self._for_a_pipe

    @cached_property
    def _for_a_pipe(self) -> RuleBase:
        return self.only([rule for rule in self.rules if rule.pipe])

    def only(self, rules: Collection[Rule]) -> RuleBase:
        """With these rules alone, in the same order."""
        rules = set(rules)
        by_id = {name: rule for name, rule in self.by_id.items() if rule in rules}
        return replace(self, rules=tuple(rule for rule in self.rules if rule in rules), by_id=by_id)


def load_rules(
    builtin_folder: Folder | RuleBase,
    layers: Iterable[Layer],
    knowledge: Knowledge,
    procedures: Mapping[str, Procedure],
) -> RuleBase:
    """Read all rules. Each layer outranks those before it, and its rules replace theirs of the same id.

    The built-in rules may come ready, if they were read with the same knowledge.
    """
    problems = Problems()
    rule_base = read_rules(builtin_folder, layers, knowledge, procedures, problems)
    problems.raise_first()
    return rule_base


def read_rules(
    builtin_folder: Folder | RuleBase,
    layers: Iterable[Layer],
    knowledge: Knowledge,
    procedures: Mapping[str, Procedure],
    problems: Problems,
) -> RuleBase:
    """The rules that can be read, with the faults of the others noted in `problems`."""
    reader = RuleReader(knowledge, procedures, problems)
    by_id: dict[str, Rule] = {}
    builtin: dict[str, Rule] = {}
    for number, layer in enumerate(([builtin_folder], *layers)):
        for folder in layer:
            if isinstance(folder, RuleBase):
                by_id.update(folder.by_id)
                continue
            seen: dict[str, Node] = {}
            for node in _rule_nodes(folder, problems):
                with problems.noted():
                    _check_unique(node, seen)
                with problems.noted():
                    if rule := reader.read(node, number):
                        by_id[rule.id] = _stating(rule, builtin.get(rule.id), knowledge) if number else rule
        builtin = builtin if number else dict(by_id)
    return RuleBase(tuple(firing_order(list(by_id.values()), knowledge, problems)), knowledge, procedures, by_id)


def _stating(rule: Rule, replaced: Rule | None, knowledge: Knowledge) -> Rule:
    """A user's rule speaks as the case does, except of what it settles in the place of a built-in rule."""
    inherited = replaced.writes if replaced else {}
    conclusions = (
        replace(one, states=knowledge.facts[one.fact].givable and one.fact not in inherited) for one in rule.conclusions
    )
    return replace(rule, conclusions=tuple(conclusions), replaces=replaced is not None)


def _rule_nodes(folder: Folder, problems: Problems) -> list[Node]:
    nodes = []
    for path in yaml_files(folder):
        with problems.noted():
            document = without_format(read_shared_yaml(path))
            if isinstance(document.value, dict) and "id" not in document.value:
                document = document.mapping("a rule file", ("rules",)).get("rules", Node(None))
            nodes += document.sequence()
    return nodes


def _check_unique(node: Node, seen: dict[str, Node]) -> None:
    name = node.value.get("id") if isinstance(node.value, dict) else None
    if name and isinstance(name.value, str) and (first := seen.setdefault(name.value, name)) is not name:
        cause = f"the id '{name.value}' is used twice, first at {first.file}:{first.line}"
        raise name.error(cause, "Rename one of the rules.")
