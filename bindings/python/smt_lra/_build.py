"""Functions that build terms, under Z3's names."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable
from typing import Any, overload

from ._coerce import apply, flatten, multiply, of_one_sort, to_formula, to_real, to_term
from ._errors import SolverError
from ._native import Term
from ._sorts import Context, SortRef
from ._terms import ArithRef, BoolRef, ExprRef, Formula, Operand, RatNumRef, wrap

Formulas = Formula | Iterable[Formula]
Operands = Operand | Iterable[Operand]

_fresh_numbers = itertools.count()


def _name(name: str | int) -> str:
    if not isinstance(name, (str, int)):
        raise SolverError(f"a name must be a string, not {type(name).__name__}")
    return name if isinstance(name, str) else f"k!{name}"


def _names(names: str | Iterable[str]) -> Iterable[str]:
    return names.split() if isinstance(names, str) else names


def Real(name: str | int, ctx: Context | None = None) -> ArithRef:
    """The real variable with this name."""
    return ArithRef(Term.variable(_name(name), False))


def Bool(name: str | int, ctx: Context | None = None) -> BoolRef:
    """The Boolean variable with this name."""
    return BoolRef(Term.variable(_name(name), True))


def Const(name: str | int, sort: SortRef) -> Any:
    """The variable with this name and sort."""
    return Bool(name) if sort.is_bool() else Real(name)


def Reals(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """A real variable for each name: `x, y = Reals("x y")`."""
    return [Real(name) for name in _names(names)]


def Bools(names: str | Iterable[str], ctx: Context | None = None) -> list[BoolRef]:
    """A Boolean variable for each name."""
    return [Bool(name) for name in _names(names)]


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Any]:
    """A variable of the sort for each name."""
    return [Const(name, sort) for name in _names(names)]


def RealVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """`sz` real variables, named `prefix__0` and so on."""
    return [Real(f"{prefix}__{index}") for index in range(sz)]


def BoolVector(prefix: str, sz: int, ctx: Context | None = None) -> list[BoolRef]:
    """`sz` Boolean variables, named `prefix__0` and so on."""
    return [Bool(f"{prefix}__{index}") for index in range(sz)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    """A variable named `prefix!N`, with a new N each time."""
    return Const(f"{prefix}!{next(_fresh_numbers)}", sort)


def FreshReal(prefix: str = "b", ctx: Context | None = None) -> ArithRef:
    """A real variable named `prefix!N`, with a new N each time."""
    return Real(f"{prefix}!{next(_fresh_numbers)}")


def FreshBool(prefix: str = "b", ctx: Context | None = None) -> BoolRef:
    """A Boolean variable named `prefix!N`, with a new N each time."""
    return Bool(f"{prefix}!{next(_fresh_numbers)}")


def BoolVal(val: object, ctx: Context | None = None) -> BoolRef:
    """The constant `True` or `False`."""
    return BoolRef(Term.truth(bool(val)))


def RealVal(val: Operand, ctx: Context | None = None) -> RatNumRef:
    """A constant, from a number or text such as `"1/3"`. A float is the decimal it prints as."""
    term = to_real(val)
    number = term if term.head() == "number" else term.simplify()
    if number.head() != "number":
        raise SolverError(f"{val} is not a number")
    return RatNumRef(number)


def Q(a: Operand, b: Operand, ctx: Context | None = None) -> RatNumRef:
    """The constant `a/b`."""
    (a_top, a_bottom), (b_top, b_bottom) = RealVal(a)._term.ratio(), RealVal(b)._term.ratio()
    return RatNumRef(Term.fraction(a_top * b_bottom, a_bottom * b_top))


RatVal = Q


def Not(a: Formula, ctx: Context | None = None) -> BoolRef:
    """The negation."""
    return BoolRef(apply("not", to_formula(a)))


def And(*args: Formulas | Context) -> BoolRef:
    """The conjunction of formulas, or of lists of them."""
    return BoolRef(apply("and", *map(to_formula, flatten(args))))


def Or(*args: Formulas | Context) -> BoolRef:
    """The disjunction of formulas, or of lists of them."""
    return BoolRef(apply("or", *map(to_formula, flatten(args))))


def Implies(a: Formula, b: Formula, ctx: Context | None = None) -> BoolRef:
    """True unless `a` holds and `b` does not."""
    return BoolRef(apply("=>", to_formula(a), to_formula(b)))


def Xor(a: Formula, b: Formula, ctx: Context | None = None) -> BoolRef:
    """True if exactly one of the two holds."""
    return BoolRef(apply("xor", to_formula(a), to_formula(b)))


@overload
def If(a: Formula, b: BoolRef, c: BoolRef | bool, ctx: Context | None = None) -> BoolRef: ...
@overload
def If(a: Formula, b: ArithRef, c: Operand, ctx: Context | None = None) -> ArithRef: ...
@overload
def If(a: Formula, b: Operand, c: Operand, ctx: Context | None = None) -> Any: ...
def If(a: Formula, b: Operand, c: Operand, ctx: Context | None = None) -> Any:
    """`b` where `a` holds, and `c` elsewhere."""
    return wrap(apply("ite", to_formula(a), *of_one_sort([to_term(b), to_term(c)])))


def Distinct(*args: Operands) -> BoolRef:
    """True if no two of the terms are equal."""
    terms = of_one_sort([to_term(argument) for argument in flatten(args)])
    return BoolRef(apply("distinct", *terms) if terms else Term.truth(True))


def Sum(*args: Operands) -> Any:
    """The sum of terms, or of lists of them. As in Z3, plain numbers give a plain number."""
    summands: list[Any] = flatten(args)
    if not any(isinstance(summand, (ExprRef, str)) for summand in summands):
        return sum(summands)
    return ArithRef(apply("+", *map(to_real, summands)))


def Product(*args: Operands) -> Any:
    """The product of terms, or of lists of them. As in Z3, plain numbers give a plain number."""
    factors: list[Any] = flatten(args)
    if not any(isinstance(factor, (ExprRef, str)) for factor in factors):
        return functools.reduce(lambda a, b: a * b, factors, 1)
    return wrap(functools.reduce(multiply, map(to_term, factors)))


def Abs(arg: Operand) -> ArithRef:
    """The absolute value."""
    return abs(ArithRef(to_real(arg)))


def Sqrt(a: Operand, ctx: Context | None = None) -> ArithRef:
    """`a ** (1/2)`, which is not linear."""
    return ArithRef(to_real(a)) ** Q(1, 2)


def ToReal(a: Operand) -> ArithRef:
    """The term itself: every number here is real, even `If(p, 1, 0)`."""
    term: ArithRef = wrap(to_real(a))
    return term


def _weigh(operator: str, pairs: Iterable[Any], bound: Any) -> BoolRef:
    arguments = [RealVal(bound)._term]
    for pair in pairs:
        if not isinstance(pair, (tuple, list)) or len(pair) != 2:
            raise SolverError(f"expected a pair of a formula and its weight, found {pair}")
        arguments += RealVal(pair[1])._term, to_formula(pair[0])
    return BoolRef(apply(operator, *arguments))


def _count(operator: str, args: Iterable[object]) -> BoolRef:
    arguments = flatten(args)
    if not arguments or isinstance(arguments[-1], (BoolRef, bool)):
        raise SolverError("the last argument of AtMost and AtLeast must be the bound")
    return _weigh(operator, ((formula, 1) for formula in arguments[:-1]), arguments[-1])


def AtMost(*args: Formulas | int) -> BoolRef:
    """`AtMost(a, b, c, 2)`: at most so many of the formulas hold."""
    return _count("pble", args)


def AtLeast(*args: Formulas | int) -> BoolRef:
    """`AtLeast(a, b, c, 2)`: at least so many of the formulas hold."""
    return _count("pbge", args)


def PbLe(args: Iterable[tuple[Formula, Operand]], k: Operand) -> BoolRef:
    """`PbLe([(a, 1), (b, 3)], 3)`: the weights of the true formulas add up to at most `k`."""
    return _weigh("pble", args, k)


def PbGe(args: Iterable[tuple[Formula, Operand]], k: Operand) -> BoolRef:
    """Like `PbLe`, for at least `k`."""
    return _weigh("pbge", args, k)


def PbEq(
    args: Iterable[tuple[Formula, Operand]], k: Operand, ctx: Context | None = None
) -> BoolRef:
    """Like `PbLe`, for exactly `k`."""
    return _weigh("pbeq", args, k)
