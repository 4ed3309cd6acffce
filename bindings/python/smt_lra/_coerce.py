"""What Python's values mean as terms."""

import numbers
from collections.abc import Iterable
from decimal import Decimal

from ._errors import SolverError
from ._native import Term
from ._print import show
from ._sorts import Context

apply = Term.apply
ZERO, ONE, FALSE = Term.integer(0), Term.integer(1), Term.truth(False)


class TermRef:
    """What the classes of terms are to this file: the holder of a native term."""

    __slots__ = ("_term", "__weakref__")

    def __init__(self, term: Term) -> None:
        self._term = term


def coerce(value: object) -> Term | None:
    """The term that a value stands for, of either sort, or None if it has no such meaning."""
    if isinstance(value, TermRef):
        return value._term
    if isinstance(value, int):
        return Term.truth(value) if isinstance(value, bool) else Term.integer(value)
    if isinstance(value, float):
        return Term.numeral(float.__repr__(value))
    if isinstance(value, numbers.Rational):
        return Term.fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, (str, Decimal, numbers.Real)):
        return Term.numeral(str(value))
    # NumPy's truth values belong to none of Python's classes.
    if type(value).__module__ == "numpy" and type(value).__name__ in ("bool", "bool_"):
        return Term.truth(bool(value))
    return None


def to_term(value: object) -> Term:
    term = coerce(value)
    if term is None:
        raise SolverError(f"expected a term or a number, found {type(value).__name__}")
    return term


def to_formula(value: object) -> Term:
    term = to_term(value)
    if not term.is_bool():
        raise SolverError(f"expected a formula, found the real term {show(term)}")
    return term


def to_real(value: object) -> Term:
    return as_real(to_term(value))


def as_real(term: Term) -> Term:
    """A formula counts as 1 or 0."""
    return apply("ite", term, ONE, ZERO) if term.is_bool() else term


def of_one_sort(terms: list[Term]) -> list[Term]:
    return terms if all(map(Term.is_bool, terms)) else [as_real(term) for term in terms]


def flatten(arguments: Iterable[object]) -> list[object]:
    """Z3 takes operands one by one or in a list; here any mix of the two will do."""
    flat: list[object] = []
    for argument in arguments:
        if isinstance(argument, TermRef):
            flat.append(argument)
        elif isinstance(argument, Iterable) and not isinstance(argument, (str, bytes)):
            flat.extend(argument)
        elif not isinstance(argument, Context):
            flat.append(argument)
    return flat


def multiply(a: Term, b: Term) -> Term:
    """A formula selects the other factor, which keeps the product linear."""
    if a.is_bool():
        return apply("ite", a, as_real(b), ZERO)
    return apply("ite", b, a, ZERO) if b.is_bool() else apply("*", a, b)
