"""The classes of terms and their operators. Each class makes the others, so they share a file."""

from __future__ import annotations

import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from ._coerce import (
    FALSE,
    ZERO,
    TermRef,
    apply,
    as_real,
    coerce,
    flatten,
    multiply,
    to_formula,
    to_term,
)
from ._errors import SolverError
from ._native import Term
from ._print import FUNCTIONS, PSEUDO_BOOLEAN, decimal, show
from ._sorts import KINDS, Z3_OP_UMINUS, Context, SortRef, main_ctx

_Self = TypeVar("_Self", bound="ExprRef")


def wrap(term: Term) -> Any:
    """The object for a native term, of the class that suits it."""
    if term.is_bool():
        return BoolRef(term)
    return RatNumRef(term) if term.head() == "number" else ArithRef(term)


class ExprRef(TermRef):
    """A term. Operators build terms, and `==` a formula: `eq` compares structure.

    In arithmetic and comparisons with reals, a formula counts as 1 or 0.
    """

    __slots__ = ()

    def __repr__(self) -> str:
        return show(self._term)

    def __hash__(self) -> int:
        return hash(self._term)

    def __bool__(self) -> bool:
        term = self._term
        head = term.head()
        if head in ("true", "false"):
            return head == "true"
        if not term.variables():
            term = term.simplify()
            if term.head() in ("true", "false", "number"):
                return term not in (FALSE, ZERO)
        elif head == "=":
            # Lists, sets and dictionaries of terms rely on this.
            left, right = term.arguments()
            return left == right
        raise SolverError(
            f"{show(term)} has no truth value in Python: for and, or, not, if and a < b < c, "
            "write And, Or, Not and If"
        )

    def __copy__(self: _Self) -> _Self:
        return self

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self

    def __eq__(self, other: object) -> BoolRef:  # type: ignore[override]
        return _relate("=", self._term, coerce(other))

    def __ne__(self, other: object) -> BoolRef:  # type: ignore[override]
        return _relate("distinct", self._term, coerce(other))

    def __lt__(self, other: Operand) -> BoolRef:
        return _relate("<", self._term, coerce(other))

    def __le__(self, other: Operand) -> BoolRef:
        return _relate("<=", self._term, coerce(other))

    def __ge__(self, other: Operand) -> BoolRef:
        return _relate(">=", self._term, coerce(other))

    def __gt__(self, other: Operand) -> BoolRef:
        return _relate(">", self._term, coerce(other))

    def __add__(self, other: Operand) -> ArithRef:
        return _compute("+", self._term, coerce(other))

    def __radd__(self, other: Operand) -> ArithRef:
        return _compute("+", coerce(other), self._term)

    def __sub__(self, other: Operand) -> ArithRef:
        return _compute("-", self._term, coerce(other))

    def __rsub__(self, other: Operand) -> ArithRef:
        return _compute("-", coerce(other), self._term)

    def __mul__(self, other: Operand) -> ArithRef:
        return _compute("*", self._term, coerce(other))

    def __rmul__(self, other: Operand) -> ArithRef:
        return _compute("*", coerce(other), self._term)

    def __neg__(self) -> ArithRef:
        return ArithRef(apply("-", as_real(self._term)))

    def sort(self) -> SortRef:
        """`BoolSort()` or `RealSort()`."""
        return SortRef(self._term.is_bool())

    def sort_kind(self) -> int:
        """`self.sort().kind()`."""
        return self.sort().kind()

    def decl(self) -> FuncDeclRef:
        """The operator, variable or constant at the top."""
        return FuncDeclRef(self._term)

    def children(self) -> list[Any]:
        """The arguments of the operator at the top."""
        return [wrap(argument) for argument in _operands(self._term)]

    def num_args(self) -> int:
        """The number of children."""
        return len(_operands(self._term))

    def arg(self, index: int) -> Any:
        """The child at a position, counted from 0."""
        operands = _operands(self._term)
        if not 0 <= index < len(operands):
            raise SolverError(f"{self} has no argument {index}")
        return wrap(operands[index])

    def params(self) -> list[int | Fraction]:
        """The bound and the weights of a pseudo-Boolean constraint."""
        return self.decl().params()

    def eq(self, other: object) -> bool:
        """Whether the two terms have the same structure."""
        return isinstance(other, ExprRef) and self._term == other._term

    def get_id(self) -> int:
        """A 64-bit hash of the structure."""
        return self._term.fingerprint()

    hash = get_id

    def sexpr(self) -> str:
        """The whole term in SMT-LIB."""
        return str(self._term)

    def py_value(self) -> bool | Fraction | None:
        """The value of a constant, and None for any other term."""
        head = self._term.head()
        if head == "number":
            return Fraction(*self._term.ratio())
        return head == "true" if head in ("true", "false") else None

    @property
    def ctx(self) -> Context:
        """The default context."""
        return main_ctx()

    def translate(self: _Self, target: Context) -> _Self:
        """The term itself, which suits every context."""
        return self


Operand = ExprRef | int | float | Fraction | Decimal | str
Formula = ExprRef | bool


class BoolRef(ExprRef):
    """A formula. `&`, `|`, `^` and `~` are `And`, `Or`, `Xor` and `Not`."""

    __slots__ = ()

    def __and__(self, other: Formula) -> BoolRef:
        return BoolRef(apply("and", self._term, to_formula(other)))

    def __rand__(self, other: Formula) -> BoolRef:
        return BoolRef(apply("and", to_formula(other), self._term))

    def __or__(self, other: Formula) -> BoolRef:
        return BoolRef(apply("or", self._term, to_formula(other)))

    def __ror__(self, other: Formula) -> BoolRef:
        return BoolRef(apply("or", to_formula(other), self._term))

    def __xor__(self, other: Formula) -> BoolRef:
        return BoolRef(apply("xor", self._term, to_formula(other)))

    def __rxor__(self, other: Formula) -> BoolRef:
        return BoolRef(apply("xor", to_formula(other), self._term))

    def __invert__(self) -> BoolRef:
        return BoolRef(apply("not", self._term))


class ArithRef(ExprRef):
    """A term with a real value."""

    __slots__ = ()

    def __truediv__(self, other: Operand) -> ArithRef:
        return _compute("/", self._term, coerce(other))

    def __rtruediv__(self, other: Operand) -> ArithRef:
        return _compute("/", coerce(other), self._term)

    def __pow__(self, other: Operand) -> ArithRef:
        return _compute("^", self._term, coerce(other))

    def __rpow__(self, other: Operand) -> ArithRef:
        return _compute("^", coerce(other), self._term)

    def __mod__(self, other: Operand) -> ArithRef:
        raise SolverError(f"{self} % {other} is not supported: % needs integers")

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        term = self._term
        return ArithRef(apply("ite", apply(">", term, ZERO), term, apply("-", term)))

    def is_int(self) -> bool:
        """Always false."""
        return False

    def is_real(self) -> bool:
        """Always true."""
        return True


class _Part(int):
    """A numerator or denominator. `Fraction` reads it as an integer, and Z3's users call it."""

    def __call__(self) -> RatNumRef:
        return RatNumRef(Term.integer(self))

    def __reduce__(self) -> tuple[type[int], tuple[int]]:
        return int, (int(self),)


class RatNumRef(ArithRef):
    """An exact rational. It equals its `Fraction`, and `Fraction(value)` converts it."""

    __slots__ = ()

    def __hash__(self) -> int:
        return hash(self.as_fraction())

    def __float__(self) -> float:
        return float(self.as_fraction())

    def __int__(self) -> int:
        return int(self.as_fraction())

    def __format__(self, specification: str) -> str:
        """Formats such as `.3f` apply to the nearest float, and others to the text."""
        is_numeric = specification.endswith(tuple("eEfFgG%"))
        return format(float(self) if is_numeric else str(self), specification)

    @property
    def numerator(self) -> _Part:
        """An integer. Calling it, as with Z3, gives it as a term."""
        return _Part(self.numerator_as_long())

    @property
    def denominator(self) -> _Part:
        """A positive integer. Calling it, as with Z3, gives it as a term."""
        return _Part(self.denominator_as_long())

    def numerator_as_long(self) -> int:
        """The numerator in lowest terms."""
        return self._term.ratio()[0]

    def denominator_as_long(self) -> int:
        """The denominator in lowest terms."""
        return self._term.ratio()[1]

    def as_integer_ratio(self) -> tuple[int, int]:
        """The numerator and the denominator."""
        return self._term.ratio()

    def as_fraction(self) -> Fraction:
        """The exact value."""
        return Fraction(*self._term.ratio())

    def is_int_value(self) -> bool:
        """Whether the value is a whole number."""
        return self.denominator_as_long() == 1

    def as_long(self) -> int:
        """The value, which must be a whole number."""
        if not self.is_int_value():
            raise SolverError(f"{self} is not an integer")
        return self.numerator_as_long()

    def as_string(self) -> str:
        """Such as `-7/3` or `4`."""
        return self._term.name()

    def as_decimal(self, prec: int) -> str:
        """At most `prec` digits after the point, followed by `?` if more were cut off."""
        return decimal(self._term, prec)


numbers.Rational.register(RatNumRef)


class FuncDeclRef:
    """What stands at the top of a term. Calling it builds such a term from new arguments."""

    __slots__ = ("_term",)

    def __init__(self, term: Term) -> None:
        self._term = term

    def __repr__(self) -> str:
        head = self._term.head()
        return {"=": "==", "^": "**"}.get(head) or FUNCTIONS.get(head) or self._term.name()

    def __eq__(self, other: object) -> bool:
        """Whether the two stand for the same variable, constant or operator."""
        return isinstance(other, FuncDeclRef) and self._key() == other._key()

    eq = __eq__

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> object:
        if not self._term.arguments():
            return self._term
        return self.kind(), self._term.is_bool(), tuple(self.params())

    def __call__(self, *args: object) -> Any:
        head, old = self._term.head(), self._term.arguments()
        new = [to_term(argument) for argument in flatten(args)]
        if (not old or head in PSEUDO_BOOLEAN) and len(new) != self.arity():
            raise SolverError(f"{self} takes {self.arity()} arguments, not {len(new)}")
        if head in PSEUDO_BOOLEAN:
            old[2::2] = new
            new = old
        return wrap(apply(head, *new) if old else self._term)

    def name(self) -> str:
        """A variable's name, or an operator's in SMT-LIB; as in Z3, `ite` is `if`."""
        return "if" if self._term.head() == "ite" else self._term.name()

    def kind(self) -> int:
        """One of the `Z3_OP_` constants."""
        head = self._term.head()
        return Z3_OP_UMINUS if head == "-" and self.arity() == 1 else KINDS[head]

    def arity(self) -> int:
        """The number of arguments; 0 for a variable."""
        return len(_operands(self._term))

    def domain(self, index: int) -> SortRef:
        """The sort of an argument."""
        argument: ExprRef = ExprRef(self._term).arg(index)
        return argument.sort()

    def range(self) -> SortRef:
        """The sort of the result."""
        return SortRef(self._term.is_bool())

    def params(self) -> list[int | Fraction]:
        """The bound and the weights of a pseudo-Boolean constraint."""
        if self._term.head() not in PSEUDO_BOOLEAN:
            return []
        bound, *rest = self._term.arguments()
        ratios = [number.ratio() for number in (bound, *rest[::2])]
        return [Fraction(*ratio) if ratio[1] != 1 else ratio[0] for ratio in ratios]


def _operands(term: Term) -> list[Term]:
    arguments = term.arguments()
    return arguments[2::2] if term.head() in PSEUDO_BOOLEAN else arguments


def _relate(operator: str, a: Term, b: Term | None) -> BoolRef:
    if b is None:
        return NotImplemented  # type: ignore[no-any-return]
    if a.is_bool() and b.is_bool() and operator in ("=", "distinct"):
        return BoolRef(apply(operator, a, b))
    return BoolRef(apply(operator, as_real(a), as_real(b)))


def _compute(operator: str, a: Term | None, b: Term | None) -> ArithRef:
    if a is None or b is None:
        return NotImplemented  # type: ignore[no-any-return]
    return ArithRef(multiply(a, b) if operator == "*" else apply(operator, as_real(a), as_real(b)))
