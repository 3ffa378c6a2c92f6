"""What the user can change to put an error right."""

from __future__ import annotations

from dataclasses import dataclass

from sondage.consultation.dossier import Dossier
from sondage.consultation.findings import value_in_words
from sondage.consultation.naming import suspects
from sondage.errors import InfeasibleError, SondageError
from sondage.inference.case import Case
from sondage.inference.data import in_words
from sondage.survey.several import VARIABLES, about_one


@dataclass(frozen=True)
class Remedies:
    offers: dict[str, str]  #: for a limit that cannot be met, the nearest value that can
    facts: list[str]  #: those that the error points at; the likeliest first

    @classmethod
    def of(cls, case: Case, error: SondageError) -> Remedies:
        offers = error.would_do if isinstance(error, InfeasibleError) else {}
        return cls({fact: f"{value:.10g}" for fact, value in offers.items()}, suspects(case, error))

    def blame_last_answer(self, dossier: Dossier) -> bool:
        """If so, that answer is best taken back and asked for again."""
        return not self.offers and self.facts[:1] == [dossier.last_answered] != [VARIABLES]


def value_now(case: Case, fact: str, error: SondageError) -> str:
    """The answer, or what the rules had put in its place when they met the error."""
    (case, fact), outcome = about_one(case, fact), getattr(error, "outcome", None)
    if outcome and fact in outcome.settled_by:
        return in_words(outcome.facts[fact], case.knowledge.facts[fact])
    return value_in_words(case, fact)
