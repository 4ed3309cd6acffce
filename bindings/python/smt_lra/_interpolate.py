"""Craig interpolants, under the names that Z3 had for them."""

from collections.abc import Iterable

from ._build import And, Formulas
from ._errors import SolverError
from ._solver import Solver, explain
from ._terms import BoolRef


def sequence_interpolant(v: Iterable[Formulas], **options: object) -> list[BoolRef]:
    """An interpolant for each cut between parts that cannot hold together. Keywords are options.

    Each follows from the one before it and the part between them, contradicts the parts after it,
    and has only variables from both sides of its cut. A part is a formula or a list of them.
    """
    parts = [And(part)._term for part in v]
    if len(parts) < 2:
        raise SolverError("interpolation needs at least two parts")
    solver = Solver()
    solver.set(produce_interpolants=True, **options)
    try:
        return [BoolRef(interpolant) for interpolant in solver._native.interpolate(parts)]
    except SolverError as error:
        raise explain(error, parts) from None


def binary_interpolant(a: Formulas, b: Formulas, **options: object) -> BoolRef:
    """A formula over the variables that they share, which `a` implies and `b` contradicts."""
    return sequence_interpolant([a, b], **options)[0]
