"""Shapes for the simplex's presolve and cutting planes."""

from collections.abc import Callable
from itertools import pairwise

from formulas import Formulas, apply, join


def chain(make: Formulas, fresh: Callable[[str], str]) -> list[str]:
    """A recurrence with bounded inputs, whose ends are shared with the rest of the script."""
    random = make.random
    shared = make.constants("Real")
    links = [fresh("Real") for _ in range(random.randint(2, 9))]
    links = [random.choice(shared), *links] if shared and make.chance(0.6) else links
    rate = random.choice(["1", "(- 2)", "1.05", "0.9", "1." + "0123456789" * 4])
    found = [make.constraint(links[:1]), make.constraint(links[-1:])]
    for old, new in pairwise(links):
        step = make.number()
        if make.chance(0.5):
            step = fresh("Real")
            found.append(apply(random.choice(["<", "<="]), "0", step, make.number(1)))
        operator = random.choice(["=", "=", ">", ">=", "<"])
        found.append(apply(operator, new, f"(+ (* {rate} {old}) {step})"))
    return found + [join("or", [make.constraint(links) for _ in range(2)])]
