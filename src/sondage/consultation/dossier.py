"""The answers of a consultation. Each is in the case file before the next question is put."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sondage.consultation import substances
from sondage.consultation.answers import as_typed, interpret, relative, respelt
from sondage.consultation.relisting import relisted
from sondage.errors import InputError, SondageError
from sondage.files.atomic import write_text
from sondage.files.inputs import side_files_of, stamp
from sondage.files.yaml import Node, read_source
from sondage.files.yaml_edit import flow_text
from sondage.inference import case as cases
from sondage.inference.packs import SETTINGS, packs_of_folder, shipped_packs
from sondage.inference.procedure import Cache
from sondage.inference.questions import Question, next_question, questions_on_the_way
from sondage.inference.rule_base import RuleBase
from sondage.inference.saving import open_case, set_fact, set_packs, unset_fact
from sondage.survey.case import Case
from sondage.survey.loading import packs_for
from sondage.survey.planning.plan import Plan, make_plan
from sondage.survey.several import VARIABLES, names_of, with_substances


class Dossier:
    def __init__(self, path: Path, rule_base: RuleBase, ask_all: bool = True, piped: bool = False) -> None:
        """The file need not exist yet; the first answer starts it. `piped` answers are matched by their order."""
        _check_folder(path)
        self.path, self.rule_base, self.knowledge = path, rule_base, rule_base.knowledge
        self._ask_all, self._in_any_order = ask_all, ask_all and not piped
        self._asking = rule_base if ask_all else rule_base.for_a_pipe()
        #: The state on disk of the case and of the files that it names, when they were taken in.
        self._seen = {path: stamp(path)}
        #: That of the case when it was last read, which every save does.
        self._read, self._is_saving = stamp(path), False
        self.answers = open_case(path, self.knowledge)
        self._watch()
        self.cache: Cache = {}
        #: For each answer, what it replaced: first its own fact, then those withdrawn. None stands for never asked.
        self._steps: list[dict[str, str | None]] = []

    @property
    def last_answered(self) -> str | None:
        return next(iter(self._steps[-1])) if self._steps else None

    @property
    def is_stale(self) -> bool:
        """Whether the case, or a file that it rests on, was changed elsewhere. Any thread may ask."""
        seen = self._seen
        return any(stamp(file) != old for file, old in seen.items()) and not self._is_saving and seen is self._seen

    def forget(self, file: Path) -> None:
        """Take in a change that was made to a file on behalf of this consultation."""
        self.cache.clear()
        self._seen = {**self._seen, file: stamp(file)}

    def next_question(self) -> Question | None:
        # Answers in a pipe are matched by their order, which a list as the one variable must not change.
        listed = with_substances(Case(self.answers, self.rule_base)).answers
        if (self._ask_all or VARIABLES in listed.facts) and names_of(listed):
            return substances.next_for_several(self._asking, listed, self.cache, self._in_any_order)
        return next_question(self._asking, self.answers, self.cache)

    def plan(self) -> Plan:
        self._fix_seed()
        return make_plan(Case(self.answers, self.rule_base), self.cache)

    def answer(self, fact: str, typed: str) -> None:
        """Save an answer, or refuse it and leave all as it was."""
        self._refuse_overwriting(fact)
        if fact == substances.COLUMN and (names := substances.columns_listed(self.answers, typed)):
            return self._take_several(names)
        if fact.startswith(f"{VARIABLES}.") and VARIABLES not in self.answers.facts:
            listed = with_substances(Case(self.answers, self.rule_base)).answers
            if VARIABLES in listed.facts:  # the case's entry takes the place of the rule's, so it starts from that
                self._save(VARIABLES, flow_text(listed.nodes[VARIABLES]))
        text, root = interpret(self.answers, fact, typed, self._ask_all), self.knowledge.locate(fact).fact
        self.answers.with_answer(fact, text)
        self._fix_seed()
        replaced = self._saved(root)
        self._save(fact, text)
        self._steps.append({root: replaced})
        return None

    def _take_several(self, names: list[str]) -> None:
        """A limit or level that was given for one substance is asked again for each."""
        self.answer(VARIABLES, flow_text(Node([Node(name) for name in names])))
        step = self._steps[-1]
        for fact in [fact for fact in self.answers.facts if substances.is_measured(self.answers, fact)]:
            step[fact] = self._saved(fact)
            self._save(fact, None)

    def change(self, fact: str, typed: str) -> list[str]:
        """Save an answer out of turn, and withdraw those that followed from the old one.

        Gives the other facts that were touched.
        """
        before, root = self.answers, self.knowledge.locate(fact).fact
        self.answer(fact, typed)
        old = before.facts.get(root)
        moved = isinstance(old, Path) and not old.exists()  # the same map in another place changes nothing
        if moved or old == self.answers.facts.get(root):
            return []
        step = self._steps[-1]
        if (edits := relisted(before, self.answers, fact)) is not None:
            for name, node in edits.items():
                step.setdefault(name, self._saved(name))
                self._save(name, as_typed(node) if node else None)
            return list(step)[1:]
        for name in self._followers(root, before):
            if name not in step and name in self.answers.nodes:
                step[name] = self._saved(name)
                self._save(name, None)
        return list(step)[1:]

    def withdraw(self, fact: str) -> None:
        """Take an answer out, and those that mean nothing without it, so that they count as never asked."""
        self._refuse_overwriting(fact)
        followers = [name for name in self.answers.nodes if fact in self.knowledge.facts[name].follows]
        step = {name: self._saved(name) for name in (fact, *followers)}
        for name in step:
            self._save(name, None)
        self._steps.append(step)

    def back(self) -> str | None:
        """Undo the last answer, also one from an earlier sitting, and give its fact."""
        for fact in self._steps[-1] if self._steps else self.answers.nodes:
            self._refuse_overwriting(fact)
        if self._steps:
            step = self._steps.pop()
        else:
            way = self._way(self.answers) or [name for name in self.answers.nodes if name != "seed"]
            step = dict.fromkeys([name for name in way if name in self.answers.nodes][-1:])
        for name, text in step.items():
            self._save(name, text)
        return next(iter(step), None)

    def save_as(self, path: Path) -> None:
        """Copy the case, comments and all, and go on in the copy."""
        _check_folder(path)
        if os.path.lexists(path):
            raise InputError("this file exists already", "Choose another name.", path)
        self._fix_seed()
        old = self.answers
        write_text(path, read_source(self.path))
        self.path, self._read, self.answers = path, stamp(path), open_case(path, self.knowledge)
        if self.answers.folder.resolve() == old.folder.resolve():
            return
        self.save_packs()
        spellings = {spelt: relative(file, self.answers.folder) for file, spelt in old.written.items()}
        for name in [name for name, value in old.facts.items() if value != self.answers.facts[name]]:
            self._save(name, as_typed(respelt(old.nodes[name], spellings)))
        self._steps.clear()  # they spell paths as seen from the old folder

    def save_packs(self) -> None:
        """Name in the case each pack that its folder does not bring, so that it gives the same plan without options."""
        folder = self.path.absolute().parent
        brought = {pack.folder for pack in packs_of_folder(folder, but=self.path)}
        packs = [pack for pack in self.rule_base.packs if not pack.loose and pack.folder not in brought]
        with suppress(InputError):  # a copy in another folder may no longer find them
            if {pack.folder for pack in packs_for(self.path, ())} - brought == {pack.folder for pack in packs}:
                return
        included = {pack.folder: pack.folder.name for pack in shipped_packs()}
        names = [
            included.get(pack.folder) or f"./{relative(pack.folder, folder)}".replace("./../", "../") for pack in packs
        ]
        self.answers = set_packs(self.path, self.knowledge, names)

    def _followers(self, fact: str, before: cases.Case) -> Iterator[str]:
        """The answers that have lost their meaning, and then those whose question is no longer put."""
        yield from (name for name, spec in self.knowledge.facts.items() if fact in spec.follows)
        if still_asked := self._way(self.answers):
            yield from (name for name in self._way(before) if name not in still_asked)

    def _way(self, answers: cases.Case) -> list[str]:
        try:
            return questions_on_the_way(self._asking, answers, self.cache)
        except SondageError:  # the dialogue meets the fault itself, and has it mended
            return []

    def _saved(self, fact: str) -> str | None:
        return as_typed(self.answers.nodes[fact]) if fact in self.answers.nodes else None

    def _refuse_overwriting(self, fact: str) -> None:
        """Once: the user then knows of the other answer, and may replace it."""
        if stamp(self.path) == self._read:
            return
        root = self.knowledge.locate(fact).fact
        known, now = self._saved(root), open_case(self.path, self.knowledge)
        found = as_typed(now.nodes[root]) if root in now.nodes else None
        if found != known:
            self.answers = now
            self._steps.clear()
            how = "taken out" if found is None else f"set to {found}"
            cause = f"the {self.knowledge.label(root)} has meanwhile been {how} elsewhere, and is left so"
            raise InputError(cause, "To replace that, answer again.")

    def _save(self, fact: str, text: str | None) -> None:
        """The file is read afresh, so what else was changed in it stays."""
        before, self._is_saving = stamp(self.path), True
        try:
            if text is None:
                self.answers = unset_fact(self.path, self.knowledge, fact)
            else:
                self.answers = set_fact(self.path, self.knowledge, fact, text)
            if before != self._read:  # they would bring back answers from before that change
                self._steps.clear()
            self._read = stamp(self.path)
            if before == self._seen.get(self.path):
                self._seen = {**self._seen, self.path: self._read}
            self._watch()
        finally:
            self._is_saving = False

    def _watch(self) -> None:
        files = [part for file in self.answers.written for part in (file, *side_files_of(file))]
        files += [place / SETTINGS for place in self.path.absolute().parents]
        files += [pack.folder / name for pack in self.rule_base.packs for name in pack.files]
        self._seen = {**{file: stamp(file) for file in files}, **self._seen}

    def _fix_seed(self) -> None:
        """So that the saved case gives the same points again."""
        if "seed" not in Case(self.answers, self.rule_base).stated("seed"):
            self._save("seed", str(secrets.randbelow(10**9)))


def _check_folder(path: Path) -> None:
    if not path.absolute().parent.is_dir():
        raise InputError("there is no such folder to save the case in", "Make it, or name another file.", path.parent)
