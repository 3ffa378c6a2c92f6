import textwrap

import pytest

from sondage.inference.case import case_from_mapping
from sondage.inference.engine import infer
from sondage.inference.knowledge import load_knowledge
from sondage.inference.rule_base import load_rules

KNOWLEDGE = """
types:
  length: {type: quantity, unit: m, above: 0}
facts:
  title: text
  seed: integer
  site.map: {type: path, question: "Which map?"}
  site.kind: {type: choice, choices: {field: a field, lake: a lake, open-sea: the sea}, question: "What kind?"}
  site.area: {type: quantity, unit: m2, above: 0, question: "How large?"}
  site.wet: {type: boolean, question: "Is it wet?"}
  site.depth: {type: length, question: "How deep?"}
  site.width: {type: either, of: [length, text, {type: record, fields: {by: text}}]}
  site.soils: {type: list, of: text}
  site.strata:
    type: table
    of: {type: record, required: [area], fields: {area: {type: quantity, unit: m2}, width: length}}
  costs.budget: {type: number, above: 0, percent: false, question: "What budget?"}
  costs.speed: {type: quantity, unit: m/h, above: 0, question: "How fast?", ask: false}
  costs.share: {type: number, at_most: 1}
  extra: any
  design.type: {type: choice, candidates: default, choices: [simple, cluster, grid]}
  design.mixed: boolean
  design.points: {type: integer, at_least: 1}
  found.cost: {type: number, result: true}
  found.grade: {type: choice, choices: [good, poor], result: true}
  work.map: {type: object, label: the map}
thresholds:
  large: {value: 25, unit: ha, source: smith-1990, because: Beyond a field.}
  few: {value: 10, unit: points}
sources:
  smith-1990: {citation: "Smith, A. (1990). An example.", short: Smith (1990)}
glossary:
  core: One sample of soil.
libraries:
  augers:
    of: {type: record, fields: {reach: length}}
    entries:
      short: {reach: 50 cm}
"""


@pytest.fixture(scope="session")
def knowledge_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("knowledge")
    (folder / "all.yaml").write_text(KNOWLEDGE)
    return folder


@pytest.fixture(scope="session")
def knowledge(knowledge_folder):
    return load_knowledge([knowledge_folder])


@pytest.fixture(scope="session")
def rule_folder(tmp_path_factory):
    """A folder with one rule for each line `id: entries`. A reason and a source are added where there are none."""

    def rule_folder(text):
        lines = []
        for line in textwrap.dedent(text).strip().splitlines():
            name, _, entries = line.partition(": ")
            entries += "" if "because:" in entries else f", because: For {name}."
            entries += "" if "source:" in entries else ", source: smith-1990"
            lines.append(f"- {{id: {name}, {entries}}}\n")
        folder = tmp_path_factory.mktemp("rules")
        (folder / "rules.yaml").write_text("".join(lines))
        return folder

    return rule_folder


@pytest.fixture(scope="session")
def rules(rule_folder, knowledge):
    def rules(text, user="", procedures=()):
        return load_rules(rule_folder(text), [[rule_folder(user)]], knowledge, {one.name: one for one in procedures})

    return rules


@pytest.fixture(scope="session")
def case(knowledge):
    return lambda facts=None: case_from_mapping(facts or {}, knowledge)


@pytest.fixture(scope="session")
def run(rules, case):
    return lambda text, facts=None, **options: infer(rules(text, **options), case(facts))
