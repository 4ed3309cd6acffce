"""One call for one question."""

from ._build import Formulas, Not
from ._results import sat, unsat
from ._solver import Solver, SolverFor
from ._terms import Formula


def solve(*args: Formulas, show: bool = False, **keywords: object) -> None:
    """Prints a model of the formulas, or that there is none. Keywords are options.

    Nonlinear formulas go to interval propagation, which may fail to solve them.
    """
    solve_using(SolverFor("QF_NRA"), *args, show=show, **keywords)


def solve_using(s: Solver, *args: Formulas, show: bool = False, **keywords: object) -> None:
    """Like `solve`, with the given solver."""
    s.set(**keywords)
    s.add(*args)
    if show:
        print(s)
    answer = s.check()
    print(s.model() if answer == sat else "no solution" if answer == unsat else "failed to solve")


def prove(claim: Formula, show: bool = False, **keywords: object) -> None:
    """Prints `proved` if the claim always holds, or else a counterexample."""
    s = SolverFor("QF_NRA")
    s.set(**keywords)
    s.add(Not(claim))
    if show:
        print(s)
    answer = s.check()
    if answer == sat:
        print(f"counterexample\n{s.model()}")
    else:
        print("proved" if answer == unsat else "failed to prove")
