"""Formulas in rules. Python's parser gives their shape; nothing is ever run as code.

Before parsing, each number and name is swapped for a numbered token. The tree may then hold only those, the five
operators and the listed functions, and is walked here in floating point, so that no formula can take long.
"""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from sondage.errors import InputError, did_you_mean
from sondage.files.yaml import Node
from sondage.inference.data import Facts, in_words, is_number
from sondage.inference.knowledge import Knowledge
from sondage.inference.operands import Reference
from sondage.inference.specs import NUMERIC_TYPES, Spec
from sondage.units import canonical_unit, format_number, format_quantity, parse_number, unit_size

MOST_CHARACTERS, MOST_TERMS = 1000, 100

#: The powers of metres and of hours. None is that of zero, which goes with any.
Dimension = tuple[float, float] | None
_PLAIN = (0.0, 0.0)
_DIMENSIONS = {"m": (1.0, 0.0), "m2": (2.0, 0.0), "h": (0.0, 1.0), "m/h": (1.0, -1.0)}
_KINDS = {_PLAIN: "a plain number", (1, 0): "a length", (2, 0): "an area", (0, 1): "a time", (1, -1): "a speed"}
_TOKEN = re.compile(
    r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)"
    r"|(?P<name>[^\W\d]\w*(?:\.\w+)*|%)"
    r"|(?P<sign>\*\*|[-+*/(),]|\s+)"
)
_UNIT_AFTER = re.compile(r"\s*(%|[^\W\d]\w*)(/[a-z]+)?(?![\w.]|\s*\()")
_HYPHENATED = re.compile(r"[\w.]+(?:-[\w.]+)+")


def _tidy(number: float) -> float:
    """Without the noise of binary fractions, which would make ceil(0.1 * 30) four."""
    return float(f"{number:.12g}")


def _round(number: float, decimals: float = 0) -> float:
    """Halves go up, as on paper.

    >>> _round(2.5), _round(0.125, 2)
    (3.0, 0.13)
    """
    return float(Decimal(repr(_tidy(number))).quantize(Decimal(1).scaleb(-int(decimals)), ROUND_HALF_UP))


_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
#: Each function, with the fewest and the most numbers that it takes.
_FUNCTIONS: dict[str, tuple[Callable[..., float], int, int]] = {
    "min": (min, 2, MOST_TERMS),
    "max": (max, 2, MOST_TERMS),
    "abs": (abs, 1, 1),
    "round": (_round, 1, 2),
    "ceil": (lambda number: math.ceil(_tidy(number)), 1, 1),
    "floor": (lambda number: math.floor(_tidy(number)), 1, 1),
    "sqrt": (math.sqrt, 1, 1),
    "log": (math.log, 1, 1),
    "exp": (math.exp, 1, 1),
}


@dataclass(frozen=True)
class _Term:
    """A constant or a fact, and where it stands in the text."""

    start: int
    end: int
    unit: str = ""
    number: float = 0.0
    reference: Reference | None = None
    threshold: str = ""
    whole: bool = False


@dataclass(frozen=True, eq=False)
class Formula:
    name: str
    tree: ast.expr = field(repr=False)
    terms: tuple[_Term, ...] = field(repr=False)
    node: Node = field(repr=False)

    @property
    def references(self) -> tuple[Reference, ...]:
        return tuple(dict.fromkeys(term.reference for term in self.terms if term.reference))

    @property
    def thresholds(self) -> tuple[str, ...]:
        return tuple(term.threshold for term in self.terms if term.threshold)

    def value(self, facts: Facts) -> float | None:
        numbers = self._numbers(facts)
        if any(number is None for number in numbers):
            return None
        for term, number in zip(self.terms, numbers, strict=True):
            if term.reference and not is_number(number):
                cause = f"the formula needs one number for {term.reference.name}, which is {in_words(number)}"
                raise self.node.error(cause, "Give it as one number, or add an 'if' that leaves this case out.")
        try:
            result = _evaluate(self.tree, numbers)
        except (ArithmeticError, ValueError):
            mend = "Check these values, or add an 'if' that leaves them out."
            raise self.node.error(f"the formula has no value here: {self.working(facts)}", mend) from None
        return _tidy(result)

    def working(self, facts: Facts) -> str:
        filled = self.name
        for term, number in reversed(list(zip(self.terms, self._numbers(facts), strict=True))):
            if (term.reference or term.threshold) and is_number(number):
                shown = format_quantity(number, term.unit, 6) if term.unit else format_number(number, 6)
                shown = shown.replace(",", "")  # a comma parts the numbers of a function
                bracketed = number < 0 or "/" in shown or (term.unit and filled[term.end :].lstrip().startswith("**"))
                filled = filled[: term.start] + (f"({shown})" if bracketed else shown) + filled[term.end :]
        return self.name if filled == self.name else f"{self.name} = {filled}"

    def _numbers(self, facts: Facts) -> list[Any]:
        return [term.reference.value(facts) if term.reference else term.number for term in self.terms]


def _evaluate(tree: ast.expr, numbers: list[Any]) -> float:
    match tree:
        case ast.Name(name):
            result = numbers[int(name[1:])]
        case ast.UnaryOp(sign, operand):
            result = _evaluate(operand, numbers) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left, sign, right):
            result = _OPERATORS[type(sign)](_evaluate(left, numbers), _evaluate(right, numbers))
        case ast.Call(ast.Name(name), arguments):
            result = _FUNCTIONS[name][0](*(_evaluate(one, numbers) for one in arguments))
    if not math.isfinite(result):
        raise OverflowError
    return float(result)


def read_formula(node: Node, knowledge: Knowledge, target: Spec, what: str, exact: bool = True) -> Formula:
    """A formula for the fact `what`, in its unit. If `exact`, a whole number must come out where that is its type."""
    text = " ".join(node.text("a formula").split())
    try:
        if len(text) > MOST_CHARACTERS:
            raise InputError(f"the formula has over {MOST_CHARACTERS:,} characters", "Work out a part in another rule.")
        source, terms = _tokenised(text, knowledge)
        try:
            tree = ast.parse(source.strip(), mode="eval").body
        except (SyntaxError, RecursionError, MemoryError):
            mend = "Check its brackets, and write * between what is multiplied."
            raise InputError(f"'{text}' is not a formula", mend) from None
        dimension, whole = _Typing(terms).of(tree)
        wanted = _dimension(target.unit if target.type == "quantity" else "")
        if dimension not in (None, wanted) and target.type != "any":
            mend = "Divide or multiply by a unit, as in site.area / ha, or 2 * m."
            raise InputError(f"{what} is {_kind(wanted)}, but the formula gives {_kind(dimension)}", mend)
        if exact and target.type == "integer" and not whole:
            mend = "Put ceil(...), floor(...) or round(...) around it."
            raise InputError(f"{what} is a whole number, which the formula need not give", mend)
    except InputError as error:
        raise error.at(node.file, node.line) from None
    return Formula(text, tree, tuple(terms), node)


def _tokenised(text: str, knowledge: Knowledge) -> tuple[str, list[_Term]]:
    """The text with `_0`, `_1` and so on for its terms."""
    if comma := re.search(r"(?<![\w.])\d+,\d+", text):
        decimal, pair = comma[0].replace(",", "."), comma[0].replace(",", ", ")
        raise InputError(f"'{comma[0]}' in a formula can be one number or two", f"Write {decimal}, or {pair}.")
    source, at, signs = "", 0, 0
    terms: list[_Term] = []
    while at < len(text):
        if not (token := _TOKEN.match(text, at)):
            mend = "Write a power as **." if text[at] == "^" else "Use + - * / ** and round brackets."
            raise InputError(f"'{text[at]}' cannot stand in a formula", mend)
        at = token.end()
        if token["sign"]:
            source, signs = source + token["sign"], signs + bool(token["sign"].strip())
        elif token["name"] and text[at:].lstrip().startswith("("):
            if token["name"] not in _FUNCTIONS:
                raise InputError(f"unknown function '{token['name']}'", f"Choose from: {', '.join(_FUNCTIONS)}.")
            source += f" {token['name']}"
        else:
            terms.append(_constant(text, token) if token["number"] else _named(text, token, knowledge))
            source, at = f"{source} _{len(terms) - 1} ", terms[-1].end
        if len(terms) > MOST_TERMS or signs > 3 * MOST_TERMS:
            raise InputError(f"the formula has over {MOST_TERMS} terms", "Work out a part in another rule.")
    return source, terms


def _constant(text: str, token: re.Match[str]) -> _Term:
    number = parse_number(token[0])
    if after := _UNIT_AFTER.match(text, token.end()):
        for unit, end in ((after[0].strip(), after.end()), (after[1], after.end(1))):
            if canonical := canonical_unit(unit):
                return _Term(token.start(), end, canonical, number * unit_size(unit))
    return _Term(token.start(), token.end(), number=number, whole=number.is_integer())


def _named(text: str, token: re.Match[str], knowledge: Knowledge) -> _Term:
    name, start = token[0], token.start()
    if (longer := _HYPHENATED.match(text, start)) and (
        longer[0] in knowledge.thresholds or longer[0] in knowledge.facts
    ):
        name = longer[0]
    end = start + len(name)
    if threshold := knowledge.thresholds.get(name):
        unit = canonical_unit(threshold.unit) or ""
        return _Term(start, end, unit, threshold.value, threshold=name, whole=threshold.value.is_integer())
    if "." in name or knowledge.root(name):
        place = knowledge.locate(name, per_item=True)
        spec = next((one for one in place.spec.variants() if one.type in (*NUMERIC_TYPES, "any")), None)
        if spec is None:
            mend = "Test it under 'if', or look a number up by it in a table."
            raise InputError(f"{name} is of type {place.spec.type}, and a formula takes numbers", mend)
        unit = spec.unit if spec.type == "quantity" else ""
        return _Term(start, end, unit, reference=Reference(place.fact, place.keys), whole=spec.type == "integer")
    if canonical := canonical_unit(name):
        return _Term(start, end, canonical, unit_size(name))
    mend = did_you_mean(name, [*knowledge.thresholds, *knowledge.facts])
    raise InputError(f"'{name}' is not a fact, a threshold or a unit", mend if mend.startswith("Did") else "")


@dataclass(frozen=True)
class _Typing:
    """Finds the dimension of a tree and whether it is always whole, and refuses all that a formula may not hold."""

    terms: list[_Term]

    def of(self, tree: ast.expr) -> tuple[Dimension, bool]:
        match tree:
            case ast.Name(name):
                term = self.terms[int(name[1:])]
                return _dimension(term.unit) if term.reference or term.number else None, term.whole
            case ast.UnaryOp(ast.USub() | ast.UAdd(), operand):
                return self.of(operand)
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return self._alike([left, right], "added to or taken from")
            case ast.BinOp(left, ast.Mult() | ast.Div() as sign, right):
                (one, whole), (other, also), power = (
                    self.of(left),
                    self.of(right),
                    -1 if isinstance(sign, ast.Div) else 1,
                )
                product = one and other and (one[0] + power * other[0], one[1] + power * other[1])
                return product, whole and also and power == 1
            case ast.BinOp(left, ast.Pow(), right):
                return self._power(left, right)
            case ast.Call(ast.Name(name), arguments, []) if name in _FUNCTIONS:
                return self._call(name, arguments)
        mend = "Use + - * / ** and round brackets, and write * between what is multiplied."
        raise InputError("the formula holds more than arithmetic", mend)

    def _alike(self, trees: list[ast.expr], verb: str) -> tuple[Dimension, bool]:
        found = [self.of(tree) for tree in trees]
        first, *others = dict.fromkeys(dimension for dimension, _ in found if dimension) or [None]
        if others:
            mend = "Give the number a unit, as in 5 ha, or divide by one, as in site.area / ha."
            raise InputError(f"in the formula, {_kind(others[0])} is {verb} {_kind(first)}", mend)
        return first, all(whole for _, whole in found)

    def _plain(self, tree: ast.expr, what: str) -> bool:
        dimension, whole = self.of(tree)
        if dimension not in (None, _PLAIN):
            raise InputError(f"{what} takes a plain number, not {_kind(dimension)}", "Divide by a unit, such as ha.")
        return whole

    def _power(self, base: ast.expr, exponent: ast.expr) -> tuple[Dimension, bool]:
        (dimension, whole), whole_power = self.of(base), self._plain(exponent, "a power")
        names = (node.id for node in ast.walk(exponent) if isinstance(node, ast.Name) and node.id[0] == "_")
        if any(self.terms[int(name[1:])].reference for name in names):
            self._plain(base, "a power that depends on a fact")
            return _PLAIN, False
        try:
            power = _evaluate(exponent, [term.number for term in self.terms])
        except (ArithmeticError, ValueError):
            raise InputError("a power in the formula has no value", "Correct it.") from None
        raised = dimension and (round(dimension[0] * power, 9), round(dimension[1] * power, 9))
        return raised, whole and whole_power and power >= 0

    def _call(self, name: str, arguments: list[ast.expr]) -> tuple[Dimension, bool]:
        _, fewest, most = _FUNCTIONS[name]
        if not fewest <= len(arguments) <= most:
            wanted = "two numbers or more" if fewest > 1 else "one number" + ", and perhaps its decimals" * (most > 1)
            raise InputError(f"{name} takes {wanted}", "Correct the formula.")
        if name in ("min", "max", "abs"):
            return self._alike(arguments, "compared with")
        if name == "sqrt":
            dimension = self.of(arguments[0])[0]
            return dimension and (dimension[0] / 2, dimension[1] / 2), False
        for argument in arguments:
            self._plain(argument, name)
        return _PLAIN, name in ("round", "ceil", "floor") and len(arguments) == 1


def _dimension(unit: str) -> tuple[float, float]:
    return _DIMENSIONS.get(unit, _PLAIN)


def _kind(dimension: Dimension) -> str:
    powers = (f"{unit}^{power:g}" for unit, power in zip(("m", "h"), dimension or _PLAIN, strict=True) if power)
    return _KINDS.get(dimension or _PLAIN) or f"something in {' '.join(powers)}"
