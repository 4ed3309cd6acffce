"""Formulas to and from SMT-LIB text."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from . import _native
from ._coerce import apply
from ._errors import SolverError
from ._native import Substitution, Term
from ._sorts import Context
from ._terms import BoolRef, ExprRef, FuncDeclRef

_PREDEFINED = frozenset("true false not and or xor => ite = distinct < <= >= > + - * / ^".split())


def sort_name(term: Term) -> str:
    return "Bool" if term.is_bool() else "Real"


def declare(terms: list[Term]) -> tuple[list[str], list[Term]]:
    """The commands that declare the terms' variables, and the terms as they may be written after.

    A variable whose name SMT-LIB cannot spell, or that is taken, gets another.
    """
    # One term of them all, so that what they share is walked once.
    whole = apply("and", *(apply("=", term, term) for term in terms))
    variables = whole.variables()
    taken = {variable.name() for variable in variables}
    used, numbers, renamed, lines = set(_PREDEFINED), itertools.count(), [], []
    for variable in variables:
        name = variable.name()
        if name in used or "|" in name or "\\" in name:
            stem = name.replace("|", "_").replace("\\", "_")
            name = next(new for number in numbers if (new := f"{stem}!{number}") not in taken)
            renamed.append((variable, Term.variable(name, variable.is_bool())))
        used.add(name)
        lines.append(f"(declare-fun {Term.variable(name, False)} () {sort_name(variable)})")
    if renamed:
        terms = [pair.arguments()[0] for pair in Substitution(renamed).apply(whole).arguments()]
    return lines, terms


def join_lines(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise SolverError(f"{path}: cannot read the file: {error.strerror}") from error


def encode(text: str | bytes) -> bytes:
    return text if isinstance(text, bytes) else str.encode(text)


def new_reader() -> _native.Solver:
    """A solver that is never checked. It only holds the symbols of the scripts that it reads."""
    reader = _native.Solver()
    reader.allow_nonlinear()
    return reader


def _parse(
    text: bytes, name: str, decls: Mapping[str, ExprRef | FuncDeclRef] | None
) -> list[BoolRef]:
    reader = new_reader()
    pairs = [(Term.variable(key, v._term.is_bool()), v._term) for key, v in (decls or {}).items()]
    for variable, _ in pairs:
        # Using a variable declares it.
        reader.add(apply("=", variable, variable))
    formulas = Substitution(pairs).apply(apply("and", *reader.load(text, name))).arguments()
    return [BoolRef(formula) for formula in formulas]


def parse_smt2_string(
    s: str | bytes,
    sorts: object = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> list[BoolRef]:
    """The assertions of a script, in normal form. `decls` gives terms for undeclared names."""
    return _parse(encode(s), "string", decls)


def parse_smt2_file(
    f: str | os.PathLike[str],
    sorts: object = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> list[BoolRef]:
    """Like `parse_smt2_string`, for a file."""
    return _parse(read_file(f), str(f), decls)
