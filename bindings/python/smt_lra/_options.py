"""Options under Z3's names and units, and the defaults for new solvers."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping

from . import _native
from ._errors import SolverError
from ._print import Style, style

_RENAMED = {
    "random-seed": "seed",
    "max-memory": "memory-limit",
    "memory-max-size": "memory-limit",
    "core.minimize": "minimal-cores",
    "proof": "produce-proofs",
    "verbose": "verbosity",
}

# These ask for what happens anyway, or lay out lines, which are never broken here.
_IGNORED = frozenset(
    "model unsat-core auto-config ctrl-c html-mode max-lines max-width max-indent".split()
)

# Z3 writes the absence of a limit as 0 or as its largest integer.
_NO_LIMIT = (0, 2**32 - 1)
_ENDLESS = str(2**64 - 1)

# What `set_option` has set for solvers, by the library's names.
defaults: dict[str, str] = {}


def pairs(args: tuple[object, ...], keywords: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    """Names and values, given in turns or as keywords. The names lose Z3's decorations."""
    if len(args) % 2 == 1:
        raise SolverError("options come in pairs of a name and a value")
    for given, value in [*zip(args[::2], args[1::2], strict=True), *keywords.items()]:
        name = str(given).lstrip(":").lower().replace("_", "-")
        for module in ("smt.", "sat.", "opt.", "solver.", "pp."):
            name = name.removeprefix(module)
        if name not in _IGNORED:
            yield _RENAMED.get(name, name), value


def translate(name: str, value: object) -> str:
    """The value as the library takes it."""
    if name in ("timeout", "memory-limit"):
        try:
            amount = float(value)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            amount = -1
        if not amount >= 0:
            raise SolverError(f"{name} takes a number of at least 0, not {value!r}")
        if amount in _NO_LIMIT or amount >= 2**63:
            return _ENDLESS
        return str(amount / 1000 if name == "timeout" else max(int(amount), 1))
    return str(value).lower() if isinstance(value, bool) else str(value)


def set_option(*args: object, **keywords: object) -> None:
    """Sets how terms print, or an option of `Solver.set` for all solvers made from now on.

    Printing has `precision`, `rational_to_decimal`, `max_args`, `max_depth` and `max_visited`.
    """
    for name, value in pairs(args, keywords):
        field = {"decimal": "rational_to_decimal", "decimal-precision": "precision"}.get(name)
        field = field or name.replace("-", "_")
        if not hasattr(style, field):
            text = translate(name, value)
            _native.Solver().set_option(name, text)
            defaults[name] = text
        elif isinstance(value, int):
            setattr(style, field, value)
        else:
            raise SolverError(f"{field} takes an integer or a truth value, not {value!r}")


set_param = set_option


def reset_params() -> None:
    """Undoes every `set_option`."""
    defaults.clear()
    vars(style).update(dataclasses.asdict(Style()))
