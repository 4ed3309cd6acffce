"""Functions from terms to terms."""

from collections.abc import Iterable
from typing import Any

from ._coerce import to_term
from ._errors import SolverError
from ._native import Substitution, Term
from ._terms import ExprRef, Operand, wrap


def simplify(a: Operand, *arguments: object, **keywords: object) -> Any:
    """An equal term, with constants folded, sums collected and variables left of each comparison.

    Z3's options are accepted and change nothing.
    """
    return wrap(to_term(a).simplify())


def help_simplify() -> None:
    """Prints what `simplify` does."""
    print(simplify.__doc__)


def substitute(t: ExprRef, *m: tuple[ExprRef, Operand] | Iterable[tuple[ExprRef, Operand]]) -> Any:
    """`substitute(x + y, (x, 2 * z), (y, 1))` replaces all the subterms at once.

    The pairs may also come in one list.
    """
    pairs: list[Any] = list(m)
    if len(pairs) == 1 and isinstance(pairs[0], Iterable) and not _is_pair(pairs[0]):
        pairs = list(pairs[0])
    if not all(map(_is_pair, pairs)):
        raise SolverError("substitute takes pairs of a term and its replacement")
    substitution = Substitution([(old._term, to_term(new)) for old, new in pairs])
    return wrap(substitution.apply(to_term(t)))


def _is_pair(pair: object) -> bool:
    return isinstance(pair, (tuple, list)) and len(pair) == 2 and isinstance(pair[0], ExprRef)


def nonlinear_part(term: Term) -> Term | None:
    """A subterm that leaves linear arithmetic though its arguments do not, if there is one."""
    try:
        if term.is_linear():
            return None
    except SolverError:
        return None
    # In this order every argument comes before its term, so the first nonlinear one is minimal.
    # Halving finds it with few tests, each of which takes time linear in the whole term.
    products = [part for part in _subterms(term) if part.head() in ("*", "/", "^")]
    while len(products) > 1:
        half = products[: len(products) // 2]
        is_linear = Term.apply("and", *map(_mention, half)).is_linear()
        products = products[len(half) :] if is_linear else half
    return products[0]


def _mention(term: Term) -> Term:
    """A formula from which the term cannot cancel."""
    return Term.apply("<", term, Term.integer(0))


def _subterms(root: Term) -> list[Term]:
    """Each subterm once, after its arguments."""
    found, opened = [], set()
    pending = [(root, False)]
    while pending:
        term, is_open = pending.pop()
        if is_open:
            found.append(term)
        elif term.fingerprint() not in opened:
            opened.add(term.fingerprint())
            pending.append((term, True))
            pending.extend((argument, False) for argument in reversed(term.arguments()))
    return found
