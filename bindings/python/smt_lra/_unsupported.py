"""Z3's names for what lies beyond reals and Booleans. Calling one raises an exception."""

from collections.abc import Callable
from typing import NoReturn

from ._errors import SolverError

_INTEGERS = "there are no integers; use Real, or Bool for a choice"
_SORTS = "the only sorts are Real and Bool"
_QUANTIFIERS = "there are no quantifiers"
_TACTICS = "there are no tactics; use Solver, which simplifies by itself"


def _refuse(name: str, why: str) -> Callable[..., NoReturn]:
    def function(*args: object, **keywords: object) -> NoReturn:
        raise SolverError(f"{name} is not supported: {why}")

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"Not supported: {why}."
    return function


Int = _refuse("Int", _INTEGERS)
Ints = _refuse("Ints", _INTEGERS)
IntVal = _refuse("IntVal", _INTEGERS)
IntVector = _refuse("IntVector", _INTEGERS)
IntSort = _refuse("IntSort", _INTEGERS)
FreshInt = _refuse("FreshInt", _INTEGERS)
ToInt = _refuse("ToInt", _INTEGERS)
IsInt = _refuse("IsInt", _INTEGERS)
BitVec = _refuse("BitVec", _SORTS)
BitVecs = _refuse("BitVecs", _SORTS)
BitVecVal = _refuse("BitVecVal", _SORTS)
BitVecSort = _refuse("BitVecSort", _SORTS)
Array = _refuse("Array", _SORTS)
ArraySort = _refuse("ArraySort", _SORTS)
String = _refuse("String", _SORTS)
FP = _refuse("FP", _SORTS)
Datatype = _refuse("Datatype", _SORTS)
DeclareSort = _refuse("DeclareSort", _SORTS)
EnumSort = _refuse("EnumSort", _SORTS)
Function = _refuse("Function", "there are no uninterpreted functions")
ForAll = _refuse("ForAll", _QUANTIFIERS)
Exists = _refuse("Exists", _QUANTIFIERS)
Goal = _refuse("Goal", _TACTICS)
Tactic = _refuse("Tactic", _TACTICS)
Then = _refuse("Then", _TACTICS)
Probe = _refuse("Probe", _TACTICS)
