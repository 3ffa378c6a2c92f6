"""The rule base: all rules from their folders, in the order of their turns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from sondage.files.yaml import Node, read_yaml, yaml_files
from sondage.inference.formats import without_format
from sondage.inference.knowledge import Folder, Knowledge
from sondage.inference.order import firing_order
from sondage.inference.problems import Problems
from sondage.inference.procedure import Procedure
from sondage.inference.rule import Rule, RuleReader

if TYPE_CHECKING:
    from sondage.inference.matcher import Matcher


@dataclass(frozen=True, eq=False)
class RuleBase:
    """`rules` are in the order of their turns; `by_id` has them in the order of the files."""

    rules: tuple[Rule, ...]
    knowledge: Knowledge
    procedures: Mapping[str, Procedure]
    by_id: Mapping[str, Rule]

    @cached_property
    def matcher(self) -> Matcher:
        """The conditions, compiled on first use."""
        from sondage.inference.matcher import Matcher

        return Matcher([rule.trigger for rule in self.rules])


def load_rules(
    builtin_folder: Folder, user_folders: Iterable[Folder], knowledge: Knowledge, procedures: Mapping[str, Procedure]
) -> RuleBase:
    """Read all rules. A user's rule outranks the built-in ones, and replaces the one with the same id."""
    problems = Problems()
    rule_base = read_rules(builtin_folder, user_folders, knowledge, procedures, problems)
    problems.raise_first()
    return rule_base


def read_rules(
    builtin_folder: Folder,
    user_folders: Iterable[Folder],
    knowledge: Knowledge,
    procedures: Mapping[str, Procedure],
    problems: Problems,
) -> RuleBase:
    """The rules that can be read, with the faults of the others noted in `problems`."""
    reader = RuleReader(knowledge, procedures, problems)
    by_id: dict[str, Rule] = {}
    for index, folder in enumerate((builtin_folder, *user_folders)):
        seen: dict[str, Node] = {}
        for node in _rule_nodes(folder, problems):
            with problems.noted():
                _check_unique(node, seen)
            with problems.noted():
                if rule := reader.read(node, user=index > 0):
                    by_id[rule.id] = rule
    return RuleBase(tuple(firing_order(list(by_id.values()), problems)), knowledge, procedures, by_id)


def _rule_nodes(folder: Folder, problems: Problems) -> list[Node]:
    nodes = []
    for path in yaml_files(folder):
        with problems.noted():
            document = without_format(read_yaml(path))
            if isinstance(document.value, dict) and "id" not in document.value:
                document = document.mapping("a rule file", ("rules",)).get("rules", Node(None))
            nodes += document.sequence()
    return nodes


def _check_unique(node: Node, seen: dict[str, Node]) -> None:
    name = node.value.get("id") if isinstance(node.value, dict) else None
    if name and isinstance(name.value, str) and (first := seen.setdefault(name.value, name)) is not name:
        cause = f"the id '{name.value}' is used twice, first at {first.file}:{first.line}"
        raise name.error(cause, "Rename one of the rules.")
