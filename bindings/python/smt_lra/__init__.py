"""An exact SMT solver for linear real arithmetic, under the names of Z3's Python API.

>>> x, y = Reals("x y")
>>> s = Solver()
>>> s.add(x + y == 1, Or(x == 2 * y, x < -5), y < 1)
>>> s.check()
sat
>>> s.model()[x]
2/3
"""

# fmt: off
from fractions import Fraction

from ._native import VERSION as __version__
from ._build import (
    Abs, And, AtLeast, AtMost, Bool, BoolVal, BoolVector, Bools, Const, Consts, Distinct, FreshBool,
    FreshConst, FreshReal, If, Implies, Not, Or, PbEq, PbGe, PbLe, Product, Q, RatVal, Real,
    RealVal, RealVector, Reals, Sqrt, Sum, ToReal, Xor,
)
from ._errors import SolverError, Z3Exception
from ._inspect import (
    eq, is_add, is_algebraic_value, is_and, is_app, is_app_of, is_arith, is_array, is_ast, is_bool,
    is_bv, is_bv_value, is_const, is_distinct, is_div, is_eq, is_expr, is_false, is_func_decl,
    is_ge, is_gt, is_idiv, is_implies, is_int, is_int_value, is_le, is_lt, is_mod, is_mul, is_not,
    is_or, is_quantifier, is_rational_value, is_real, is_sort, is_sub, is_to_int, is_to_real,
    is_true, is_var,
)
from ._interpolate import binary_interpolant, sequence_interpolant
from ._optimize import Optimize, OptimizeObjective
from ._options import reset_params, set_option, set_param
from ._results import CheckSatResult, ModelRef, Proof, Statistics, sat, unknown, unsat
from ._rewrite import help_simplify, simplify, substitute
from ._script import parse_smt2_file, parse_smt2_string
from ._shortcuts import prove, solve, solve_using
from ._solver import SimpleSolver, Solver, SolverFor
from ._sorts import (
    BoolSort, Context, RealSort, SortRef, Z3_BOOL_SORT, Z3_OP_ADD, Z3_OP_AND, Z3_OP_ANUM,
    Z3_OP_DISTINCT, Z3_OP_DIV, Z3_OP_EQ, Z3_OP_FALSE, Z3_OP_GE, Z3_OP_GT, Z3_OP_IMPLIES, Z3_OP_ITE,
    Z3_OP_LE, Z3_OP_LT, Z3_OP_MUL, Z3_OP_NOT, Z3_OP_OR, Z3_OP_PB_EQ, Z3_OP_PB_GE, Z3_OP_PB_LE,
    Z3_OP_POWER, Z3_OP_SUB, Z3_OP_TRUE, Z3_OP_UMINUS, Z3_OP_UNINTERPRETED, Z3_OP_XOR, Z3_REAL_SORT,
    main_ctx,
)
from ._terms import ArithRef, BoolRef, ExprRef, FuncDeclRef, RatNumRef
from ._unsupported import (
    Array, ArraySort, BitVec, BitVecSort, BitVecVal, BitVecs, Datatype, DeclareSort, EnumSort,
    Exists, FP, ForAll, FreshInt, Function, Goal, Int, IntSort, IntVal, IntVector, Ints, IsInt,
    Probe, String, Tactic, Then, ToInt,
)

__all__ = [
    "Abs", "And", "AtLeast", "AtMost", "Bool", "BoolVal", "BoolVector", "Bools", "Const", "Consts",
    "Distinct", "FreshBool", "FreshConst", "FreshReal", "If", "Implies", "Not", "Or", "PbEq",
    "PbGe", "PbLe", "Product", "Q", "RatVal", "Real", "RealVal", "RealVector", "Reals", "Sqrt",
    "Sum", "ToReal", "Xor", "SolverError", "Z3Exception", "eq", "is_add", "is_algebraic_value",
    "is_and", "is_app", "is_app_of", "is_arith", "is_array", "is_ast", "is_bool", "is_bv",
    "is_bv_value", "is_const", "is_distinct", "is_div", "is_eq", "is_expr", "is_false",
    "is_func_decl", "is_ge", "is_gt", "is_idiv", "is_implies", "is_int", "is_int_value", "is_le",
    "is_lt", "is_mod", "is_mul", "is_not", "is_or", "is_quantifier", "is_rational_value", "is_real",
    "is_sort", "is_sub", "is_to_int", "is_to_real", "is_true", "is_var", "binary_interpolant",
    "sequence_interpolant", "Optimize", "OptimizeObjective", "reset_params", "set_option",
    "set_param", "CheckSatResult", "ModelRef", "Proof", "Statistics", "sat", "unknown", "unsat",
    "help_simplify", "simplify", "substitute", "parse_smt2_file", "parse_smt2_string", "prove",
    "solve", "solve_using", "SimpleSolver", "Solver", "SolverFor", "BoolSort", "Context",
    "RealSort", "SortRef", "Z3_BOOL_SORT", "Z3_OP_ADD", "Z3_OP_AND", "Z3_OP_ANUM", "Z3_OP_DISTINCT",
    "Z3_OP_DIV", "Z3_OP_EQ", "Z3_OP_FALSE", "Z3_OP_GE", "Z3_OP_GT", "Z3_OP_IMPLIES", "Z3_OP_ITE",
    "Z3_OP_LE", "Z3_OP_LT", "Z3_OP_MUL", "Z3_OP_NOT", "Z3_OP_OR", "Z3_OP_PB_EQ", "Z3_OP_PB_GE",
    "Z3_OP_PB_LE", "Z3_OP_POWER", "Z3_OP_SUB", "Z3_OP_TRUE", "Z3_OP_UMINUS", "Z3_OP_UNINTERPRETED",
    "Z3_OP_XOR", "Z3_REAL_SORT", "main_ctx", "ArithRef", "BoolRef", "ExprRef", "FuncDeclRef",
    "RatNumRef", "Array", "ArraySort", "BitVec", "BitVecSort", "BitVecVal", "BitVecs", "Datatype",
    "DeclareSort", "EnumSort", "Exists", "FP", "ForAll", "FreshInt", "Function", "Goal", "Int",
    "IntSort", "IntVal", "IntVector", "Ints", "IsInt", "Probe", "String", "Tactic", "Then", "ToInt",
    "Fraction", "get_version_string",
]
# fmt: on


def get_version_string() -> str:
    """The solver's version."""
    return __version__
