"""Groups of assertions with terms that Z3 accepts beyond QF_LRA, and that are linear by cases."""

from collections.abc import Callable

from formulas import Formulas, apply, integer


def counting(make: Formulas, fresh: Callable[[str], str]) -> list[str]:
    """Cardinality and pseudo-Boolean constraints in either polarity, over shared formulas."""
    pool = [fresh("Bool") for _ in range(make.random.randint(2, 7))]
    pool += [make.term("Bool", 1) for _ in range(3)]
    found = []
    for _ in range(make.random.randint(2, 4)):
        chosen = make.random.choices(pool, k=make.random.randint(1, 12))
        formulas = [apply("not", each) if make.chance(0.3) else each for each in chosen]
        name = make.random.choice(["at-most", "at-least", "pble", "pbge", "pbeq"])
        weights = [make.random.randint(1, 9) for _ in formulas] if name.startswith("pb") else []
        bound = sum(weight for weight in weights or [1] * len(formulas) if make.chance(0.5))
        constraint = apply(apply("_", name, *map(str, [bound, *weights])), *formulas)
        found.append(apply("xor", constraint, make.literal()) if make.chance(0.3) else constraint)
    return found


def piecewise_factors(make: Formulas, _: Callable[[str], str]) -> list[str]:
    """Products and quotients with ites of constants, and divisions by zero under a guard."""

    def factor(least: int) -> str:
        cases = [integer(make.random.randint(least, 3)) for _ in range(3)]
        inner = apply("ite", make.literal(), *cases[:2])
        return apply(make.random.choice(["+", "*"]), inner, apply("ite", make.literal(), *cases[1:]))

    reals = make.constants("Real")
    divisor = apply("ite", make.literal(), "0", factor(1))
    values = [
        apply("*", factor(-2), make.linear(reals)),
        apply("/", make.linear(reals), factor(1)),
        apply("ite", apply("=", divisor, "0"), "1", apply("/", make.linear(reals), divisor)),
    ]
    return [apply(make.random.choice(["<", "=", ">="]), value, make.number()) for value in values]
