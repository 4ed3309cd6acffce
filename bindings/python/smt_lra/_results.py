"""What a check leaves behind: an answer, a model, a proof, statistics. Each outlasts its solver."""

from __future__ import annotations

import enum
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, overload

from ._coerce import FALSE, ZERO, to_term
from ._errors import SolverError
from ._native import Substitution, Term
from ._print import show, style
from ._script import sort_name
from ._terms import ArithRef, BoolRef, ExprRef, FuncDeclRef, Operand, RatNumRef, wrap


class CheckSatResult(enum.Enum):
    """The answer to a check."""

    sat = 1
    unsat = -1
    unknown = 0

    def __repr__(self) -> str:
        return self.name

    __str__ = __repr__

    @property
    def r(self) -> int:
        """Z3's code: 1, -1 or 0."""
        return self.value


sat, unsat, unknown = CheckSatResult.sat, CheckSatResult.unsat, CheckSatResult.unknown


class ModelRef:
    """A value for each variable that the solver had seen. Iterating gives their declarations."""

    def __init__(self, values: Substitution) -> None:
        self._values = values
        self._declarations: list[FuncDeclRef] | None = None

    def __repr__(self) -> str:
        shown = [f"{variable} = {self[variable]}" for variable in self.decls()[: style.max_args]]
        shown += ["..."] * (len(self) > len(shown))
        return f"[{', '.join(shown)}]"

    def __len__(self) -> int:
        return len(self._listed())

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self._listed())

    def __contains__(self, variable: object) -> bool:
        is_term = isinstance(variable, (ExprRef, FuncDeclRef))
        return is_term and self._values.get(variable._term) is not None  # type: ignore[attr-defined]

    def __copy__(self) -> ModelRef:
        return self

    def __deepcopy__(self, memo: object) -> ModelRef:
        return self

    @overload
    def __getitem__(self, key: int) -> FuncDeclRef: ...
    @overload
    def __getitem__(self, key: ArithRef) -> RatNumRef | Any: ...
    @overload
    def __getitem__(self, key: BoolRef) -> BoolRef | Any: ...
    @overload
    def __getitem__(self, key: ExprRef | FuncDeclRef) -> Any: ...
    def __getitem__(self, key: int | ExprRef | FuncDeclRef) -> Any:
        """A variable's value (None if the solver never saw it), or the variable at an index."""
        if isinstance(key, int):
            return self._listed()[key]
        if not isinstance(key, (ExprRef, FuncDeclRef)):
            raise SolverError(f"expected a variable or an index, found {type(key).__name__}")
        value = self._values.get(key._term)
        if value is None and key._term.head() != "variable":
            raise SolverError(f"{show(key._term)} is not a variable: use eval")
        return None if value is None else wrap(value)

    get_interp = __getitem__

    def decls(self) -> list[FuncDeclRef]:
        """The variables, in the order in which the solver first saw them."""
        return list(self._listed())

    def eval(self, t: Operand, model_completion: bool = False) -> Any:
        """The value of a term.

        A variable that the solver never saw stays as it is, or with `model_completion` counts as
        0 or false.
        """
        term = self._values.apply(to_term(t))
        if model_completion and (unseen := term.variables()):
            defaults = [(variable, FALSE if variable.is_bool() else ZERO) for variable in unseen]
            term = Substitution(defaults).apply(term)
        return wrap(term.simplify() if term.arguments() else term)

    evaluate = eval

    def sexpr(self) -> str:
        """A `define-fun` for each variable."""
        return "\n".join(map(self._definition, self._values.keys()))

    def _definition(self, variable: Term) -> str:
        return f"(define-fun {variable} () {sort_name(variable)} {self._values.get(variable)})"

    def _listed(self) -> list[FuncDeclRef]:
        if self._declarations is None:
            self._declarations = [FuncDeclRef(variable) for variable in self._values.keys()]
        return self._declarations


@dataclass(frozen=True)
class Proof:
    """A refutation in Alethe, and the SMT-LIB script that it refutes. A checker takes both."""

    text: str
    problem: str

    def __str__(self) -> str:
        return self.text

    def sexpr(self) -> str:
        """The proof's text."""
        return self.text


class Statistics:
    """The counters of all checks so far: pairs of a name and a figure, and also attributes."""

    def __init__(self, figures: list[tuple[str, float]]) -> None:
        self._figures = {name: int(f) if f.is_integer() else f for name, f in figures}

    def __repr__(self) -> str:
        pairs = (f":{name.replace('_', '-')} {figure}" for name, figure in self)
        return "(" + "\n ".join(pairs) + ")"

    def __len__(self) -> int:
        return len(self._figures)

    def __iter__(self) -> Iterator[tuple[str, float]]:
        return iter(self._figures.items())

    def __getitem__(self, key: int | str) -> Any:
        """The pair at an index, or the figure with a name."""
        return self._figures[key] if isinstance(key, str) else list(self)[key]

    def __getattr__(self, name: str) -> float:
        if name.startswith("_") or name not in self._figures:
            raise AttributeError(f"there is no counter {name}")
        return self._figures[name]

    def keys(self) -> list[str]:
        """The counters' names."""
        return list(self._figures)

    def get_key_value(self, key: str) -> float:
        """One counter's figure."""
        name = key.replace(" ", "_").replace("-", "_")
        if name not in self._figures:
            raise SolverError(f"there is no counter {key}")
        return self._figures[name]
