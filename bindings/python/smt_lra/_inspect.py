"""Z3's questions about terms. Each takes any object, and is false of what is not a term."""

from ._errors import SolverError
from ._sorts import Z3_OP_SUB, SortRef
from ._terms import ArithRef, BoolRef, ExprRef, FuncDeclRef


def _has_head(a: object, *heads: str) -> bool:
    return isinstance(a, ExprRef) and a._term.head() in heads


def eq(a: ExprRef | FuncDeclRef | SortRef, b: ExprRef | FuncDeclRef | SortRef) -> bool:
    """Whether two terms, declarations or sorts have the same structure."""
    if not (is_ast(a) and is_ast(b)):
        raise SolverError("eq compares terms, declarations or sorts")
    return a.eq(b)


def is_ast(a: object) -> bool:
    """Whether it is a term, a declaration or a sort."""
    return isinstance(a, (ExprRef, FuncDeclRef, SortRef))


def is_sort(a: object) -> bool:
    """Whether it is a sort."""
    return isinstance(a, SortRef)


def is_func_decl(a: object) -> bool:
    """Whether it is a declaration."""
    return isinstance(a, FuncDeclRef)


def is_expr(a: object) -> bool:
    """Whether it is a term."""
    return isinstance(a, ExprRef)


def is_bool(a: object) -> bool:
    """Whether it is a formula."""
    return isinstance(a, BoolRef)


def is_real(a: object) -> bool:
    """Whether it is a term with a real value."""
    return isinstance(a, ArithRef)


def is_const(a: object) -> bool:
    """Whether it is a variable or a constant."""
    return _has_head(a, "variable", "number", "true", "false")


def is_app_of(a: object, k: int) -> bool:
    """Whether its operator has the given `Z3_OP_` code."""
    return isinstance(a, ExprRef) and a.decl().kind() == k


def is_true(a: object) -> bool:
    """Whether it is the constant `True`."""
    return _has_head(a, "true")


def is_false(a: object) -> bool:
    """Whether it is the constant `False`."""
    return _has_head(a, "false")


def is_not(a: object) -> bool:
    """Whether it is a negation."""
    return _has_head(a, "not")


def is_and(a: object) -> bool:
    """Whether it is a conjunction."""
    return _has_head(a, "and")


def is_or(a: object) -> bool:
    """Whether it is a disjunction."""
    return _has_head(a, "or")


def is_implies(a: object) -> bool:
    """Whether it is an implication."""
    return _has_head(a, "=>")


def is_eq(a: object) -> bool:
    """Whether it is an equation."""
    return _has_head(a, "=")


def is_distinct(a: object) -> bool:
    """Whether it is `Distinct` or `!=`."""
    return _has_head(a, "distinct")


def is_le(a: object) -> bool:
    """Whether it is `<=`."""
    return _has_head(a, "<=")


def is_lt(a: object) -> bool:
    """Whether it is `<`."""
    return _has_head(a, "<")


def is_ge(a: object) -> bool:
    """Whether it is `>=`."""
    return _has_head(a, ">=")


def is_gt(a: object) -> bool:
    """Whether it is `>`."""
    return _has_head(a, ">")


def is_add(a: object) -> bool:
    """Whether it is a sum."""
    return _has_head(a, "+")


def is_mul(a: object) -> bool:
    """Whether it is a product."""
    return _has_head(a, "*")


def is_div(a: object) -> bool:
    """Whether it is a quotient."""
    return _has_head(a, "/")


def is_rational_value(a: object) -> bool:
    """Whether it is a number."""
    return _has_head(a, "number")


def is_sub(a: object) -> bool:
    """Whether it is a difference."""
    return is_app_of(a, Z3_OP_SUB)


def _never(a: object) -> bool:
    """Always false: there are no such terms here."""
    return False


is_app = is_expr
is_arith = is_real
is_int = is_int_value = is_algebraic_value = is_to_real = is_to_int = is_idiv = is_mod = _never
is_var = is_quantifier = is_bv = is_bv_value = is_array = _never
