"""Objectives and soft constraints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple, overload

from . import _native, _script
from ._build import RealVal
from ._coerce import ONE, ZERO, apply, flatten, to_formula, to_real
from ._errors import SolverError
from ._native import Term
from ._solver import Solver, explain
from ._sorts import Context
from ._terms import ArithRef, Formula, Operand, RatNumRef, wrap

_INFINITY, _EPSILON = Term.variable("oo", False), Term.variable("epsilon", False)


class _Goal(NamedTuple):
    """One command: `minimize`, `maximize` or `assert-soft`."""

    command: str
    term: Term
    weight: Term = ONE
    group: str = ""


class _Entry(NamedTuple):
    goal: _Goal
    # The number of scopes around it.
    depth: int
    # That of the objective which it made or joined.
    position: int


class OptimizeObjective:
    """An objective of an `Optimize`. It ends with its scope.

    As in Z3, a value that no model has is a term over `oo` or `epsilon`, such as `3 + -1*epsilon`.
    """

    def __init__(self, optimize: Optimize, index: int) -> None:
        self._optimize, self._index, self._entry = optimize, index, optimize._entries[index]

    def __repr__(self) -> str:
        return f"<objective {self._entry.position}>"

    def value(self) -> Any:
        """The optimum. After `unknown`, the end of its interval that no model has reached."""
        return self.upper() if self._entry.goal.command == "maximize" else self.lower()

    def lower(self) -> Any:
        """A lower bound on the optimum, which after `sat` is the optimum."""
        return _as_term(*self._bounds()[0])

    def upper(self) -> Any:
        """An upper bound on the optimum, which after `sat` is the optimum."""
        return _as_term(*self._bounds()[1])

    def lower_values(self) -> list[RatNumRef]:
        """`lower` as three numbers: the factor of `oo`, the rational, the factor of `epsilon`."""
        return _as_numbers(*self._bounds()[0])

    def upper_values(self) -> list[RatNumRef]:
        """Like `lower_values`, for `upper`."""
        return _as_numbers(*self._bounds()[1])

    def _bounds(self) -> list[tuple[int, Term, int]]:
        entries = self._optimize._entries
        if self._index >= len(entries) or entries[self._index] is not self._entry:
            raise SolverError("the objective has ended with its scope")
        return self._optimize._native.optimum_bounds(self._entry.position)


def _as_numbers(infinity: int, number: Term, epsilon: int) -> list[RatNumRef]:
    return [RealVal(infinity), RatNumRef(number), RealVal(epsilon)]


def _as_term(infinity: int, number: Term, epsilon: int) -> Any:
    symbol, factor = (_INFINITY, infinity) if infinity else (_EPSILON, epsilon)
    return wrap(apply("+", number, apply("*", Term.integer(factor), symbol)).simplify())


class Optimize(Solver):
    """A solver whose checks find the best model.

    `set(priority=...)` says how objectives combine: `"lex"` in their order, `"box"` each alone, or
    `"pareto"`, where each check gives another point of the front, and at last `unsat`.
    After `unknown` or Ctrl-C, `model` is the best one so far, if any was found.
    """

    _OTHER_REMEDY = ""

    def __init__(self, optimize: None = None, ctx: Context | None = None) -> None:
        super().__init__()

    def __repr__(self) -> str:
        return self.sexpr()

    def minimize(self, arg: Operand) -> OptimizeObjective:
        """Adds an objective to the innermost scope."""
        return self._add_goal(_Goal("minimize", to_real(arg)))

    def maximize(self, arg: Operand) -> OptimizeObjective:
        """Adds an objective to the innermost scope."""
        return self._add_goal(_Goal("maximize", to_real(arg)))

    @overload
    def add_soft(
        self, arg: Formula, weight: Operand = 1, id: str | None = None
    ) -> OptimizeObjective: ...
    @overload
    def add_soft(
        self, arg: Iterable[Formula], weight: Operand = 1, id: str | None = None
    ) -> list[OptimizeObjective]: ...
    def add_soft(self, arg: Any, weight: Operand = 1, id: str | None = None) -> Any:
        """Adds a formula, or each of a list, that a model may break at the cost of the weight.

        Those with one `id` make one objective: to minimise their total cost.
        """
        cost, group = RealVal(weight)._term, "" if id is None else str(id)
        goals = [_Goal("assert-soft", to_formula(each), cost, group) for each in flatten([arg])]
        objectives = [self._add_goal(goal) for goal in goals]
        return objectives if isinstance(arg, Iterable) else objectives[0]

    def lower(self, obj: OptimizeObjective) -> Any:
        """`obj.lower()`."""
        return _expect_objective(obj).lower()

    def upper(self, obj: OptimizeObjective) -> Any:
        """`obj.upper()`."""
        return _expect_objective(obj).upper()

    def lower_values(self, obj: OptimizeObjective) -> list[RatNumRef]:
        """`obj.lower_values()`."""
        return _expect_objective(obj).lower_values()

    def upper_values(self, obj: OptimizeObjective) -> list[RatNumRef]:
        """`obj.upper_values()`."""
        return _expect_objective(obj).upper_values()

    def objectives(self) -> list[ArithRef]:
        """Each objective as a term to minimise."""
        costs: dict[int, list[Term]] = {}
        for (command, term, weight, _), _, position in self._entries:
            if command != "minimize":
                term = (
                    apply("-", term) if command == "maximize" else apply("ite", term, ZERO, weight)
                )
            costs.setdefault(position, []).append(term)
        return [
            wrap(terms[0] if len(terms) == 1 else apply("+", *terms)) for terms in costs.values()
        ]

    def pop(self, num: int = 1) -> None:
        """Closes so many scopes, and drops their assertions and objectives."""
        super().pop(num)
        while self._entries and self._entries[-1].depth > self.num_scopes():
            self._entries.pop()

    def reset(self) -> None:
        """Drops all assertions, objectives and scopes, and keeps the options."""
        self._entries: list[_Entry] = []
        super().reset()

    def sexpr(self) -> str:
        """An SMT-LIB script with the assertions, the objectives and a check."""
        goals, formulas = [entry.goal for entry in self._entries], self._assertions + self._labels
        lines, terms = _script.declare(formulas + [goal.term for goal in goals])
        if "priority" in self._options:
            lines.insert(0, f"(set-option :opt.priority {self._options['priority']})")
        lines += [f"(assert {formula})" for formula in terms[: len(formulas)]]
        groups: dict[str, str] = {"": ""}
        for goal, term in zip(goals, terms[len(formulas) :], strict=True):
            name = goal.group if goal.group.isidentifier() else f"group!{len(groups)}"
            group = groups.setdefault(goal.group, f" :id {Term.variable(name, True)}")
            attributes = f" :weight {goal.weight}{group}" if goal.command == "assert-soft" else ""
            lines.append(f"({goal.command} {term}{attributes})")
        return _script.join_lines([*lines, "(check-sat)"])

    to_smt2 = sexpr

    def _add_goal(self, goal: _Goal) -> OptimizeObjective:
        try:
            position = self._native.add_goal(*goal)
        except SolverError as error:
            raise explain(error, [goal.term]) from None
        self._entries.append(_Entry(goal, self.num_scopes(), position))
        self._model = None
        return OptimizeObjective(self, len(self._entries) - 1)

    def _load(self, text: bytes, name: str) -> None:
        reader = self._reader
        earlier = Counter(reader.goals() if reader else [])
        super()._load(text, name)
        if self._reader is not reader:
            earlier.clear()
        for goal in self._reader.goals() if self._reader else []:
            earlier[goal] -= 1
            if earlier[goal] < 0:
                self._add_goal(_Goal(*goal))

    def _replay(self, native: _native.Solver, depth: int) -> None:
        super()._replay(native, depth)
        for entry in self._entries:
            if entry.depth == depth:
                native.add_goal(*entry.goal)


def _expect_objective(obj: object) -> OptimizeObjective:
    if not isinstance(obj, OptimizeObjective):
        raise SolverError("expected what minimize, maximize or add_soft returned")
    return obj
