"""The incremental solver.

Invariant: the native solver holds exactly the assertions, scopes and options that are listed here.
So each change goes to it first, where it may be refused.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable
from typing import TypeVar

from . import _native, _options, _script
from ._build import Bool, Formulas
from ._coerce import apply, flatten, to_formula
from ._errors import SolverError
from ._native import Term
from ._print import show
from ._results import CheckSatResult, ModelRef, Proof, Statistics, sat, unknown, unsat
from ._rewrite import nonlinear_part
from ._sorts import Context, main_ctx
from ._terms import BoolRef, Formula

_Self = TypeVar("_Self", bound="Solver")


class Solver:
    """An incremental solver for linear real arithmetic. `with solver:` opens and closes a scope."""

    _OTHER_REMEDY = ', or use SolverFor("QF_NRA"), which may answer unknown'

    def __init__(
        self, solver: None = None, ctx: Context | None = None, logFile: None = None
    ) -> None:
        self._options = dict(_options.defaults)
        self._is_nonlinear = False
        self._model: ModelRef | None = None
        self.reset()

    def __repr__(self) -> str:
        return repr(self.assertions())

    def __iadd__(self: _Self, formulas: Formulas) -> _Self:
        self.add(formulas)
        return self

    def __enter__(self: _Self) -> _Self:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def __copy__(self: _Self) -> _Self:
        return self.translate(main_ctx())

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self.translate(main_ctx())

    @property
    def ctx(self) -> Context:
        """The default context."""
        return main_ctx()

    def set(self, *args: object, **keys: object) -> None:
        """Sets options: `s.set(timeout=500)`, `s.set("certify", True)`. `help` lists them.

        As in Z3, `timeout` is in milliseconds, and 0 means none.
        """
        for name, value in _options.pairs(args, keys):
            text = _options.translate(name, value)
            self._native.set_option(name, text)
            is_new, self._options[name] = self._options.get(name) != text, text
            # A proof must be recorded from the first assertion on.
            if is_new and name == "produce-proofs":
                self._rebuild()

    def help(self) -> None:
        """Prints the options that `set` takes."""
        for name, text in _native.Solver.options():
            text = "Answer unknown after so many milliseconds" if name == "timeout" else text
            print(f"{name.replace('-', '_')}: {text.strip()}")

    def add(self, *args: Formulas) -> None:
        """Asserts formulas, or lists of them, in the innermost scope."""
        for formula in [to_formula(argument) for argument in flatten(args)]:
            self._assert(formula)

    append = insert = assert_exprs = add

    def assert_and_track(self, a: Formula, p: BoolRef | str) -> None:
        """Asserts `a` so that `unsat_core` can name it by `p`, a Boolean variable or its name."""
        label = to_formula(Bool(p) if isinstance(p, str) else p)
        if label.head() != "variable":
            raise SolverError(f"the label {show(label)} is not a Boolean variable")
        self._assert(apply("=>", label, to_formula(a)))
        self._labels.append(label)

    def assertions(self) -> list[BoolRef]:
        """What has been asserted in the open scopes and outside them."""
        return [BoolRef(formula) for formula in self._assertions]

    def push(self) -> None:
        """Opens a scope."""
        self._native.push()
        self._scopes.append((len(self._assertions), len(self._labels)))
        self._model = None

    def pop(self, num: int = 1) -> None:
        """Closes so many scopes, and drops their assertions."""
        if not 0 <= num <= len(self._scopes):
            raise SolverError(f"cannot pop {num}: the number of open scopes is {len(self._scopes)}")
        for _ in range(num):
            self._native.pop()
            assertions, labels = self._scopes.pop()
            del self._assertions[assertions:], self._labels[labels:]
            self._model = None

    def num_scopes(self) -> int:
        """The number of open scopes."""
        return len(self._scopes)

    def reset(self) -> None:
        """Drops all assertions and scopes, and keeps the options."""
        self._assertions: list[Term] = []
        self._labels: list[Term] = []
        self._scopes: list[tuple[int, int]] = []
        self._reader: _native.Solver | None = None
        self._core: list[Term] = []
        self._reason = "unknown"
        self._rebuild()

    def check(self, *assumptions: Formulas) -> CheckSatResult:
        """Decides the assertions, together with any formulas that hold for this check only.

        Other threads run meanwhile. Ctrl-C stops it with `KeyboardInterrupt`.
        """
        assumed = [to_formula(assumption) for assumption in flatten(assumptions)]
        self._model, self._core, self._reason = None, [], "interrupted"
        try:
            answer = self._native.check(self._labels + assumed)
        except SolverError as error:
            self._reason = "unknown"
            raise explain(error, assumed, self._OTHER_REMEDY) from None
        self._reason = "unknown" if answer in ("sat", "unsat") else answer
        if answer == "unsat":
            # The end of a Pareto front has no core.
            with contextlib.suppress(SolverError):
                self._core = self._native.unsat_assumptions()
        return {"sat": sat, "unsat": unsat}.get(answer, unknown)

    def interrupt(self) -> None:
        """Makes the check that another thread is running answer `unknown`."""
        self._native.interrupt()

    def model(self) -> ModelRef:
        """The model of the last check. Ask before changing the assertions; it then stays valid."""
        if self._model is None:
            self._model = ModelRef(self._native.model())
        return self._model

    def unsat_core(self) -> list[BoolRef]:
        """The assumptions and labels that the last answer `unsat` needed."""
        return [BoolRef(formula) for formula in self._core]

    def proof(self) -> Proof:
        """The refutation behind the last answer `unsat`. It needs `set(proof=True)` before that."""
        return Proof(*self._native.proof())

    def reason_unknown(self) -> str:
        """Why the last answer was `unknown`: timeout, memout, interrupted or incomplete."""
        return self._reason

    def statistics(self) -> Statistics:
        """The counters of all checks so far."""
        return Statistics(self._native.statistics())

    def from_string(self, s: str | bytes) -> None:
        """Adds the assertions of an SMT-LIB script, and skips its checks, queries and options.

        A name means the variable of that name. Declarations last for later scripts.
        """
        self._load(_script.encode(s), "string")

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        """Like `from_string`, for a file."""
        self._load(_script.read_file(filename), str(filename))

    def sexpr(self) -> str:
        """The declarations and assertions in SMT-LIB."""
        lines, formulas = _script.declare(self._assertions + self._labels)
        return _script.join_lines(lines + [f"(assert {formula})" for formula in formulas])

    def to_smt2(self) -> str:
        """An SMT-LIB script that has the same answer as `check()`."""
        logic = "QF_NRA" if self._is_nonlinear else "QF_LRA"
        return f"(set-logic {logic})\n{self.sexpr()}(check-sat)\n"

    def translate(self: _Self, target: Context) -> _Self:
        """A copy with the same assertions, scopes and options."""
        copy = object.__new__(type(self))
        for name, value in vars(self).items():
            setattr(copy, name, value.copy() if isinstance(value, (list, dict)) else value)
        copy._reader = None
        copy._rebuild()
        return copy

    def _assert(self, formula: Term) -> None:
        try:
            self._native.add(formula)
        except SolverError as error:
            raise explain(error, [formula], self._OTHER_REMEDY) from None
        self._assertions.append(formula)
        self._model = None

    def _load(self, text: bytes, name: str) -> None:
        self._reader = self._reader or _script.new_reader()
        try:
            formulas = self._reader.load(text, name)
        except SolverError as error:
            if "already" not in str(error):
                raise
            # A script that declares its names again stands alone.
            self._reader = _script.new_reader()
            formulas = self._reader.load(text, name)
        for formula in formulas:
            self._assert(formula)

    def _rebuild(self) -> None:
        """Replaces the native solver by a new one in the listed state."""
        native = _native.Solver()
        for name, value in self._options.items():
            native.set_option(name, value)
        if self._is_nonlinear:
            native.allow_nonlinear()
        for depth in range(len(self._scopes) + 1):
            self._replay(native, depth)
        self._native, self._model = native, None

    def _replay(self, native: _native.Solver, depth: int) -> None:
        """Gives the new solver one scope."""
        if depth > 0:
            native.push()
        start = self._scopes[depth - 1][0] if depth > 0 else 0
        end = self._scopes[depth][0] if depth < len(self._scopes) else None
        for formula in self._assertions[start:end]:
            native.add(formula)


def explain(error: SolverError, terms: Iterable[Term], remedy: str = "") -> SolverError:
    """The error, in words that name the subterm at fault if that is a nonlinear one."""
    if "not linear" in str(error):
        for term in terms:
            if part := nonlinear_part(term):
                return SolverError(
                    f"{show(part)} is not linear: multiply and divide only by constants{remedy}"
                )
    return error


def SolverFor(logic: str, ctx: Context | None = None, logFile: None = None) -> Solver:
    """A solver for an SMT-LIB logic. `QF_NRA` sends nonlinear formulas to interval propagation."""
    if logic not in ("QF_LRA", "QF_RDL", "QF_NRA", "QF_FD", "QF_UF", "LRA", "NRA", "ALL"):
        raise SolverError(f"the logic {logic} is not supported: there are only reals and Booleans")
    solver = Solver()
    if logic.endswith("NRA"):
        solver._is_nonlinear = True
        solver._rebuild()
    return solver


def SimpleSolver(ctx: Context | None = None, logFile: None = None) -> Solver:
    """The same as `Solver()`."""
    return Solver()
