"""The dialogue: questions until the rules have none left, then the advice. Commands work at every prompt."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sondage.consultation import enquiry
from sondage.consultation.answers import choices_of, names_for
from sondage.consultation.dossier import Dossier
from sondage.consultation.findings import findings
from sondage.consultation.mending import Remedies, value_now
from sondage.consultation.naming import fact_named
from sondage.consultation.relisting import price_to_check
from sondage.consultation.standing import undone_in_words, withdrawn_in_words
from sondage.errors import InputError, SondageError
from sondage.inference.outcome import Outcome
from sondage.inference.questions import Question
from sondage.shell import output
from sondage.shell.dialogue import showing
from sondage.shell.dialogue.terminal import Completions, Listener
from sondage.survey.planning.plan import Plan
from sondage.survey.several import about_one


@dataclass(frozen=True)
class _Command:
    action: Callable[[str], None]
    argument: str
    meaning: str


class _StartOver(Exception):
    """The answers have changed, so whatever was being asked may no longer be the question."""


class Conversation:
    def __init__(self, dossier: Dossier, listen: Listener, folder: Path | None = None) -> None:
        self.dossier, self.listen, self.folder = dossier, listen, folder
        #: Where things stand: a question to answer, a fault to mend, or the advice.
        self.state: Question | SondageError | Plan | None = None
        self._changing: str | None = None
        self._told: set[str] = set()
        self._commands = {
            "why not": _Command(self._why_not, "CHOICE", "what stood against it, as in: why not cluster"),
            "why": _Command(self._why, "[FACT]", "why this question is put, or this advice is given"),
            "how": _Command(self._how, "[FACT]", "how a conclusion came about, as in: how design.type"),
            "what if": _Command(self._what_if, "FACT=VALUE", "another plan beside this one; the case stays as it is"),
            "help": _Command(self._help, "[TERM]", "what a word or fact means"),
            "facts": _Command(self._facts, "", "the answers so far, and what followed"),
            "back": _Command(self._back, "", "take back the last answer"),
            "change": _Command(self._change, "FACT[=VALUE]", "change any fact, also one that was not asked"),
            "write": _Command(self._write, "[FOLDER]", "write the report and the points"),
            "save": _Command(self._save, "[FILE]", "answers are saved as you go; this goes on under another name"),
            "quit": _Command(self._quit, "", "stop; the case can be resumed"),
        }

    def run(self) -> None:
        """Until the user quits or the input ends."""
        with suppress(EOFError):
            while True:
                with suppress(_StartOver):
                    self._take_turn()

    def _take_turn(self) -> None:
        self._changing = None
        try:
            self.state = self.dossier.next_question() or self.dossier.plan()
        except SondageError as error:
            self.state = error
        if isinstance(self.state, Question):
            self._ask(self.state)
        elif isinstance(self.state, Plan):
            self._advise(self.state)
        else:
            self._mend(self.state)

    def _ask(self, question: Question) -> None:
        found = (
            f"{text} If that is wrong, type: change {fact}" if fact else text
            for text, fact in findings(question.outcome)
        )
        news = [text for text in found if text not in self._told]
        self._told.update(news)
        showing.note(*news, colour="green")
        showing.show_question(self.dossier.answers, question.fact, question)
        self._hear(lambda line: self.dossier.answer(question.fact, line), question.fact)
        showing.show_reading(self.dossier.answers, question.fact)

    def _advise(self, plan: Plan) -> None:
        from sondage.shell.summary import show_plan

        output.say()
        show_plan(plan)
        budget = plan.get("constraints.budget")
        change = f"budget={2 * budget:.0f}" if budget else "FACT=VALUE"
        showing.heading("What next?")
        showing.note(
            f"'write' puts the report{' and points' * (plan.sample is not None)} in {self._default_folder()}. Or ask: "
            f"how design.type, why not cluster, what if {change}, change FACT, help, quit."
        )

        def refuse(line: str) -> None:
            raise InputError(f"'{line}' is not a command" if line else "the advice is complete", "Type write, or help.")

        self._hear(refuse)

    def _mend(self, error: SondageError) -> None:
        """Say what is wrong, and have one of the answers changed that can put it right."""
        case = self.dossier.answers
        showing.complain(error, case)
        remedies = Remedies.of(case, error)
        facts, offers = remedies.facts, remedies.offers
        if remedies.blame_last_answer(self.dossier):
            self.dossier.back()
            showing.note("That answer is not kept.")
            return
        if not offers and len(facts) == 1:
            self._revise(facts[0])
        options = [f"{fact}={value}" for fact, value in offers.items()]
        options += facts or [name for name in case.knowledge.facts if name in case.nodes and name != "seed"]
        showing.heading("What do you want to change?")
        showing.menu([(option, self._describe(option, error)) for option in options])
        showing.note("Give a number or a fact, or type back.")

        def choose(line: str) -> None:
            self._change(options[int(line) - 1] if line in map(str, range(1, len(options) + 1)) else line)

        self._hear(choose, answers=options)

    def _describe(self, option: str, error: SondageError) -> str:
        if "=" in option:
            return "take this value"
        case = self.dossier.answers
        return f"{case.knowledge.label(about_one(case, option)[1])} (now: {value_now(case, option, error)})"

    def _hear(self, accept: Callable[[str], None], fact: str | None = None, answers: Sequence[str] = ()) -> None:
        """Carry out commands until a line is accepted as the answer. A refusal is told, and ends nothing."""
        spec = self.dossier.knowledge.locate(fact).spec if fact else None
        if fact and spec:
            choices = ["yes", "no"] if spec.type == "boolean" else choices_of(spec)
            answers = [*choices, *names_for(self.dossier.answers, fact)]
        completions = Completions(list(self._commands), self._arguments, answers, bool(spec and spec.type == "path"))
        while True:
            line = self.listen(completions).strip()
            try:
                if not self._obey(line):
                    return accept(line)
            except SondageError as error:
                showing.complain(error, self.dossier.answers)
            except OSError as error:
                showing.complain(InputError(error.strerror or str(error), "", error.filename), self.dossier.answers)

    def _obey(self, line: str) -> bool:
        """Whether the line was a command."""
        line = {"?": "help", "exit": "quit", "q": "quit"}.get(line.lower(), line.removesuffix("?"))
        for name, command in self._commands.items():
            words = line.split(maxsplit=len(name.split()))
            argument = "".join(words[len(name.split()) :])
            if [word.lower() for word in words[: len(name.split())]] == name.split() and (
                command.argument or not argument
            ):
                command.action(argument)
                return True
        return False

    def _arguments(self, command: str) -> Iterable[str]:
        knowledge = self.dossier.knowledge
        if command in ("change", "what if"):
            givable = (name for name, spec in knowledge.facts.items() if spec.givable)
            return dict.fromkeys((*self.dossier.answers.nodes, *givable))
        if command == "why not":
            decisions = ("design.type", "design.compositing", "design.approach")
            return [choice for fact in decisions for choice in knowledge.facts[fact].choices]
        facts = [name for name, spec in knowledge.facts.items() if spec.type != "object"]
        return {"help": [*knowledge.glossary, *facts], "how": facts, "why": ["not", *facts]}.get(command, ())

    def _outcome(self) -> Outcome | None:
        """A question, a plan and an error from the rules each carry what was found so far."""
        return getattr(self.state, "outcome", None)

    def _plan(self) -> Plan:
        if not isinstance(self.state, Plan):
            raise InputError("there is no plan yet", "Answer the questions first.")
        return self.state

    def _default_folder(self) -> Path:
        name = self.dossier.path.stem
        return self.folder or Path(f"{name}-plan" if os.path.isfile(name) else name)

    def _why(self, words: str) -> None:
        if self._changing and not words:
            showing.note("You chose to change this.")
        elif isinstance(self.state, Question) and not words:
            showing.show_why(self.dossier.knowledge, self.state)
        elif isinstance(self.state, SondageError) and not words:
            showing.complain(self.state, self.dossier.answers)
        else:
            self._how(words)

    def _how(self, words: str) -> None:
        outcome = (words and self._outcome()) or self._plan().outcome
        if isinstance(self.state, Plan):
            outcome, words = enquiry.run_meant(self.state, words)
        showing.show_explanation(enquiry.how(self.dossier.rule_base, outcome, words))

    def _why_not(self, words: str) -> None:
        showing.show_explanation(enquiry.why_not(self.dossier.rule_base, self._plan().outcome, words))

    def _what_if(self, words: str) -> None:
        showing.show_comparison(enquiry.what_if(self._plan(), words, self.dossier.cache))
        showing.note("The case is unchanged; 'change' makes it so.")

    def _help(self, words: str) -> None:
        topic = words or self._changing or (self.state.fact if isinstance(self.state, Question) else "")
        if topic and words != "commands":
            showing.show_help(self.dossier.answers, topic)
            if not words:
                showing.note(f"Commands: {', '.join(self._commands)}. 'help commands' explains them.")
        else:
            rows = [(f"{name} {command.argument}", command.meaning) for name, command in self._commands.items()]
            showing.menu(rows, numbered=False)

    def _facts(self, _: str) -> None:
        showing.show_facts(self.dossier.answers, self._outcome())

    def _back(self, _: str) -> None:
        if self._changing and not isinstance(self.state, SondageError):
            raise _StartOver
        before = self.dossier.answers
        if not (fact := self.dossier.back()):
            raise InputError("there is no answer to take back")
        showing.note(undone_in_words(before, self.dossier.answers) or f"Taken back: {before.knowledge.label(fact)}.")
        raise _StartOver

    def _change(self, words: str) -> None:
        if not words:
            raise InputError(
                "change what?", "Name a fact, as in: change constraints.budget. 'facts' lists your answers."
            )
        name, _, typed = words.partition("=")
        first, _, rest = words.partition(" ")
        if not typed and rest:  # a label of several words, or a name and a value with no sign between them
            try:
                fact_named(self.dossier.answers, name, givable=True)
            except InputError:
                name, typed = first, rest.strip().removeprefix("to ")
        fact = fact_named(self.dossier.answers, name, givable=True)
        if typed.strip():
            self._replace(fact, typed)
        self._revise(fact)

    def _revise(self, fact: str) -> None:
        self._changing = fact
        showing.show_question(self.dossier.answers, fact, None)
        self._hear(lambda line: self._replace(fact, line) if line else None, fact)
        raise _StartOver

    def _replace(self, fact: str, typed: str) -> None:
        before = self.dossier.answers
        self.dossier.change(fact, typed)
        showing.show_reading(self.dossier.answers, fact)
        with suppress(SondageError):  # the next question meets it too
            if price := price_to_check(before, self.dossier.answers):
                showing.note(price)
        if withdrawn := withdrawn_in_words(before, self.dossier.answers):
            showing.note(f"{withdrawn} 'back' restores them.")
        raise _StartOver

    def _write(self, words: str) -> None:
        from sondage.report.plan_folder import write_plan

        plan, force = self._plan(), "--force" in words.split()
        name = words.replace("--force", "").strip(" '\"")
        folder = Path(os.path.expanduser(name)) if name else self._default_folder()
        try:
            files = write_plan(plan, folder, force)
        except InputError as error:
            if "--force" not in error.mend:
                raise
            mend = f"Name another with: write FOLDER. Or replace it with: write {name + ' ' * bool(name)}--force"
            raise InputError(error.cause, mend, error.file) from error
        output.labelled("Written", [f"{folder}: {', '.join(files)}"])

    def _save(self, words: str) -> None:
        path = Path(os.path.expanduser(words.strip("'\""))) if words else self.dossier.path
        path = path if path.suffix or not words else path.with_name(f"{path.name}.yaml")
        if path.resolve() != self.dossier.path.resolve():
            self.dossier.save_as(path)
        showing.note(f"Saved in {path}." if path.exists() else "There is nothing to save yet.")

    def _quit(self, _: str) -> None:
        raise EOFError
