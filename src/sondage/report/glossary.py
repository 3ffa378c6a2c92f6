"""The terms that a page uses, with what they mean."""

from __future__ import annotations

import re
from collections.abc import Mapping

from sondage.inference.knowledge import Knowledge

_UNSEEN = re.compile(r"<svg.*?</svg>|<[^>]*>", re.DOTALL)


def hard_terms(html: str, knowledge: Knowledge) -> dict[str, str]:
    """Those that a client cannot be expected to know."""
    return _used(html, knowledge.libraries["hard_words"], knowledge)


def all_terms(html: str, knowledge: Knowledge) -> dict[str, str]:
    return _used(html, {term: term for term in knowledge.glossary} | dict(knowledge.libraries["hard_words"]), knowledge)


def _used(html: str, words: Mapping[str, str], knowledge: Knowledge) -> dict[str, str]:
    text = " ".join(_UNSEEN.sub(" ", str(html)).lower().split())
    terms = {term for word, term in words.items() if re.search(rf"\b{re.escape(word.lower())}s?\b", text)}
    return {term: knowledge.glossary[term] for term in sorted(terms & knowledge.glossary.keys(), key=str.lower)}
