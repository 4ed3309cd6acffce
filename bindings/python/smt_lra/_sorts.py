"""Sorts, and Z3's codes for sorts and operators."""

from __future__ import annotations

from dataclasses import dataclass

Z3_BOOL_SORT = 1
Z3_REAL_SORT = 3

Z3_OP_TRUE = 256
Z3_OP_FALSE = 257
Z3_OP_EQ = 258
Z3_OP_DISTINCT = 259
Z3_OP_ITE = 260
Z3_OP_AND = 261
Z3_OP_OR = 262
Z3_OP_XOR = 264
Z3_OP_NOT = 265
Z3_OP_IMPLIES = 266
Z3_OP_ANUM = 512
Z3_OP_LE = 514
Z3_OP_GE = 515
Z3_OP_LT = 516
Z3_OP_GT = 517
Z3_OP_ADD = 518
Z3_OP_SUB = 519
Z3_OP_UMINUS = 520
Z3_OP_MUL = 521
Z3_OP_DIV = 522
Z3_OP_POWER = 529
Z3_OP_PB_LE = 2306
Z3_OP_PB_GE = 2307
Z3_OP_PB_EQ = 2308
Z3_OP_UNINTERPRETED = 49167

KINDS = {
    "true": Z3_OP_TRUE,
    "false": Z3_OP_FALSE,
    "=": Z3_OP_EQ,
    "distinct": Z3_OP_DISTINCT,
    "ite": Z3_OP_ITE,
    "and": Z3_OP_AND,
    "or": Z3_OP_OR,
    "xor": Z3_OP_XOR,
    "not": Z3_OP_NOT,
    "=>": Z3_OP_IMPLIES,
    "number": Z3_OP_ANUM,
    "<=": Z3_OP_LE,
    ">=": Z3_OP_GE,
    "<": Z3_OP_LT,
    ">": Z3_OP_GT,
    "+": Z3_OP_ADD,
    "-": Z3_OP_SUB,
    "*": Z3_OP_MUL,
    "/": Z3_OP_DIV,
    "^": Z3_OP_POWER,
    "pble": Z3_OP_PB_LE,
    "pbge": Z3_OP_PB_GE,
    "pbeq": Z3_OP_PB_EQ,
    "variable": Z3_OP_UNINTERPRETED,
}


class Context:
    """Accepted wherever Z3 takes one, and ignored: any term suits any solver on any thread."""

    def __init__(self, *args: object, **options: object) -> None:
        pass


_MAIN_CONTEXT = Context()


def main_ctx() -> Context:
    """The default context."""
    return _MAIN_CONTEXT


@dataclass(frozen=True, repr=False)
class SortRef:
    """`Real` or `Bool`."""

    _is_bool: bool

    def name(self) -> str:
        """The sort's name in SMT-LIB."""
        return "Bool" if self._is_bool else "Real"

    sexpr = __repr__ = name

    def kind(self) -> int:
        """`Z3_BOOL_SORT` or `Z3_REAL_SORT`."""
        return Z3_BOOL_SORT if self._is_bool else Z3_REAL_SORT

    hash = kind

    def eq(self, other: object) -> bool:
        """Whether the sorts are the same."""
        return self == other

    def is_bool(self) -> bool:
        """Whether this is `Bool`."""
        return self._is_bool

    def is_real(self) -> bool:
        """Whether this is `Real`."""
        return not self._is_bool

    def is_int(self) -> bool:
        """Always false."""
        return False


def BoolSort(ctx: Context | None = None) -> SortRef:
    """The sort of formulas."""
    return SortRef(True)


def RealSort(ctx: Context | None = None) -> SortRef:
    """The sort of reals."""
    return SortRef(False)
