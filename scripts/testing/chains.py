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


def fixed_charges(make: Formulas, fresh: Callable[[str], str]) -> list[str]:
    """Flows in a network whose arcs cost something to open, under a limit on the total cost."""
    random = make.random
    nodes = random.randint(2, 5)
    balances: list[list[str]] = [["0"] for _ in range(nodes)]
    found, costs = [], []
    for arc in range(nodes + random.randint(1, 4)):
        flow, switch = fresh("Real"), fresh("Real")
        # Any two values will do for a switch, and either may be the one that closes the arc.
        low, width = random.randint(0, 1), random.choice([1, 1, 2])
        high = low + width
        opened = f"(- {switch} {low})" if make.chance(0.7) else f"(- {high} {switch})"
        found += [f"(<= {low} {switch} {high})", f"(or (<= {switch} {low}) (>= {switch} {high}))"]
        found.append(f"(<= 0 {flow} (* {random.choice([3, 7, 40])} {opened}))")
        costs += [flow, f"(* (/ {random.randint(5, 20)} {width}) {opened})"]
        head, tail = arc % nodes, random.randrange(2 * nodes)
        balances[head].append(flow)
        if tail < nodes and tail != head:
            balances[tail].append(f"(- {flow})")
    for balance in balances:
        operator = random.choice(["=", "=", ">=", ">"])
        found.append(apply(operator, join("+", balance), str(random.randint(0, 4))))
    return found + [f"(<= {join('+', costs)} {random.randint(6 * nodes, 16 * nodes)})"]
