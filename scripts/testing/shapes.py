"""Groups of assertions with the structures that preprocessing and clause learning feed on."""

from collections.abc import Callable
from itertools import combinations, pairwise, product

from chains import chain, fixed_charges
from extensions import counting, piecewise_factors
from formulas import Formulas, apply, integer, join

# Declares a variable of a sort and returns its name. Only the caller will use it.
Fresh = Callable[[str], str]
Shape = Callable[[Formulas, Fresh], list[str]]


def equations(make: Formulas, fresh: Fresh) -> list[str]:
    """Definitions of either sort, which may be chained, circular or repeated."""
    reals = make.constants("Real") + [fresh("Real") for _ in range(make.random.randint(1, 4))]
    found = []
    for _ in range(make.random.randint(1, 4)):
        value = make.linear(reals) if make.chance(0.6) else make.term("Real", 2)
        if make.chance(0.2):
            value = apply("ite", make.constraint(reals), value, make.linear(reals))
        left = make.linear(reals, 2)
        both_bounds = f"(and (<= {left} {value}) (>= {left} {value}))"
        found.append(both_bounds if make.chance(0.15) else apply("=", left, value))
    if make.chance(0.5):
        found.append(apply("=", make.literal(), make.term("Bool", 1)))
    return found + [apply("or", make.constraint(reals), make.constraint(reals))]


def facts(make: Formulas, _: Fresh) -> list[str]:
    """Asserted literals that occur again inside other assertions, as do other bounds."""
    form = make.linear(make.constants("Real"), 2)
    bounds = [
        apply(make.random.choice(["<", "<=", "=", ">=", ">"]), form, make.number())
        for _ in range(4)
    ]
    known = [make.literal(), bounds[0]]
    pool = known + bounds + [make.term("Bool", 1)]
    operators = make.random.choices(["or", "or", "=>", "xor", "ite"], k=3)
    return known + [apply(operator, *make.random.sample(pool, 3)) for operator in operators]


def constant_choices(make: Formulas, _: Fresh) -> list[str]:
    """Comparisons of shared, nested real ites whose leaves are mostly constants."""
    pool = [integer(make.random.randint(-1, 3)) for _ in range(3)]
    if make.chance(0.3):
        pool.append(make.linear(make.constants("Real")))
    for _count in range(make.random.randint(2, 6)):
        condition = make.term("Bool", 0) if make.chance(0.8) else apply("=", pool[-1], pool[0])
        choice = apply("ite", condition, make.random.choice(pool), make.random.choice(pool))
        pool.append(apply("+", choice, make.random.choice(pool)) if make.chance(0.2) else choice)

    def comparison() -> str:
        operator = make.random.choice(["=", "=", "<", "<=", ">", "distinct"])
        other = make.random.choice(pool + make.constants("Real")[:1])
        return apply(operator, make.random.choice(pool[-3:]), other)

    return [join("or", [comparison() for _ in range(make.random.randint(1, 2))]) for _ in range(2)]


def local_variables(make: Formulas, fresh: Fresh) -> list[str]:
    """A disjunction of conjunctions with its own variables, as Motzkin's theorem produces."""
    shared = make.constants("Real")
    local = [fresh("Real") for _ in range(make.random.randint(1, 5))]
    homogeneous = make.chance(0.6)

    def row(operators: list[str]) -> str:
        left = make.linear(local, 4)
        if make.chance(0.7):
            left = apply("+", left, make.linear(shared, 2))
        return apply(make.random.choice(operators), left, "0" if homogeneous else make.number())

    signs = [
        apply(make.random.choice([">=", ">=", ">=", ">"]), x, "0")
        for x in local
        if make.chance(0.9)
    ]
    cases = []
    for _ in range(make.random.randint(1, 3)):
        rows = [row(["=", "=", "=", "<=", "<", ">"]) for _ in range(make.random.randint(1, 4))]
        if make.chance(0.5):
            rows.append(apply("or", row(["<", "<="]), apply(">", make.linear(local), "0")))
        if make.chance(0.15):
            rows.append(make.term("Bool", 0) if make.chance(0.5) else row(["distinct"]))
        cases.append(join("and", signs + rows))
    found = [join("or", cases)]
    # Near misses: a variable that escapes, and a disjunction that is not simply asserted.
    if make.chance(0.15):
        found.append(make.constraint(local + shared))
    if make.chance(0.15):
        found[0] = apply(make.random.choice(["=>", "xor", "or"]), found[0], make.literal())
    return found


def guarded_values(make: Formulas, fresh: Fresh) -> list[str]:
    """Variables that Booleans set to constants, summed as in a 0/1 program."""
    guards = [fresh("Bool") for _ in range(make.random.randint(2, 4))] + make.constants("Bool")[:1]
    values = [fresh("Real") for _ in range(make.random.randint(2, 5))]
    found = []
    for value in values:
        chosen = make.random.sample(guards, make.random.randint(1, 2))
        weights = [make.random.randint(-2, 3) for _ in chosen]
        for signs in product([False, True], repeat=len(chosen)):
            total = sum(w for w, sign in zip(weights, signs) if sign) + make.chance(0.05)
            guard = join("and", [g if sign else f"(not {g})" for g, sign in zip(chosen, signs)])
            equation = apply("=", value, integer(total))
            if make.chance(0.95):
                found.append(
                    apply("=>", guard, equation)
                    if make.chance(0.7)
                    else f"(or (not {guard}) {equation})"
                )
    if make.chance(0.5):
        values.append(fresh("Real"))
        found.append(f"(or (= {values[-1]} 0) (= {values[-1]} 1))")
    mixed = values + make.constants("Real")[:1]
    return found + [make.constraint(mixed) for _ in range(make.random.randint(1, 3))]


def extreme_program(make: Formulas, fresh: Fresh) -> list[str]:
    """A 0/1 program, which starts in floating point, with numbers that floats blur or cannot hold."""
    exponents = make.random.sample([0, 8, 15, 17, 150, 300, 308, 400], 2)

    def number() -> str:
        size = make.random.randint(1, 3) * 10 ** make.random.choice([0, *exponents])
        size += make.chance(0.3)
        text = f"(/ 1 {size})" if make.chance(0.3) else str(size)
        return f"(- {text})" if make.chance(0.4) else text

    reals = [fresh("Real") for _ in range(make.random.randint(3, 6))]
    found = []
    for x in reals[:2]:
        top = "1" if make.chance(0.7) else f"(abs {number()})"
        found += [f"(<= 0 {x} {top})", f"(or (<= {x} 0) (>= {x} {top}))"]
    for _ in range(make.random.randint(3, 8)):
        chosen = make.random.sample(reals, make.random.randint(1, len(reals)))
        form = join("+", [x if make.chance(0.5) else f"(* {number()} {x})" for x in chosen])
        found.append(apply(make.random.choice(["<", "<=", ">=", ">"]), form, number()))
    return found


def schedule(make: Formulas, fresh: Fresh) -> list[str]:
    """Jobs on one machine, with a deadline that is just met or just missed: many conflicts."""
    lengths = {fresh("Real"): make.random.randint(1, 3) for _ in range(make.random.randint(3, 5))}
    origin = make.random.choice(make.constants("Real"))
    deadline = sum(lengths.values()) + make.random.choice([-1, 0, 0, 1])
    found = [f"(<= {origin} {x} (+ {origin} {deadline - d}))" for x, d in lengths.items()]
    for (x, d), (y, e) in combinations(lengths.items(), 2):
        found.append(f"(or (<= (+ {x} {d}) {y}) (<= (+ {y} {e}) {x}))")
    return found


def clauses(make: Formulas, _: Fresh) -> list[str]:
    """Random clauses over a small pool of atoms."""
    atoms = [make.term("Bool", 0) for _ in range(make.random.randint(6, 14))]
    atoms += [f"(not {atom})" for atom in atoms]
    return [apply("or", *make.random.sample(atoms, 3)) for _ in range(len(atoms))]


def finite_values(make: Formulas, fresh: Fresh) -> list[str]:
    """Reals with a few values each, in equations and in a `distinct` that may be wide."""
    reals = [fresh("Real") for _ in range(3)]
    found = []
    for x in reals:
        values = make.random.sample(range(-2, 3), make.random.randint(2, 4))
        found.append(join("or", [apply("=", x, integer(value)) for value in values]))
    pool = reals + make.constants("Real")[: make.random.randint(0, 1)]
    offsets = [0, 1, 2] + [10 * k for k in range(1, make.random.choice([2, 26]))]
    distinct = apply("distinct", *(apply("+", make.random.choice(pool), str(k)) for k in offsets))
    equation = apply("=", reals[0], apply("+", reals[1], integer(make.random.randint(-2, 2))))
    return found + [apply(make.random.choice(["and", "or", "xor", "=>"]), distinct, equation)]


def case_table(make: Formulas, fresh: Fresh) -> list[str]:
    """Two steps of an automaton, each a long nest of `ite` over the values of its state."""
    states = [make.constants("Real")[0], fresh("Real"), make.constants("Real")[1]]
    table = "0"
    for value in make.random.sample(range(-7, 8), 13):
        targets = (integer(make.random.randint(-3, 3)) for _ in range(2))
        table = f"(ite (= @ {integer(value)}) {apply('ite', make.literal(), *targets)} {table})"
    return [apply("=", after, table.replace("@", before)) for before, after in pairwise(states)]


def repeated_formula(make: Formulas, _: Fresh) -> list[str]:
    """One of a few conjunctions over the first symbols, so that another part may have its negation."""
    reals = make.constants("Real")
    conjunction = f"(and (> {reals[0]} 0) (< {reals[1]} {make.random.randint(1, 2)}))"
    return [apply("not", conjunction) if make.chance(0.5) else conjunction]


def knapsack(make: Formulas, fresh: Fresh) -> list[str]:
    """Sums of `ite`s of constants, and of reals that are 0 or 1."""
    conditions = [make.literal() if make.chance(0.4) else fresh("Bool") for _ in range(4)]
    reals = [fresh("Real") for _ in range(make.random.choice([0, 4]))]
    found = [apply("or", apply("=", x, "0"), apply("=", x, "1")) for x in reals]
    for operator in ("<=", ">"):
        items = [apply("ite", c, str(make.random.randint(1, 9)), "0") for c in conditions]
        items += [apply("*", str(make.random.randint(1, 9)), x) for x in reals]
        found.append(apply(operator, apply("+", *items), str(make.random.randint(5, 15))))
    return found


SHAPES: list[Shape] = [
    finite_values,
    case_table,
    knapsack,
    repeated_formula,
    equations,
    facts,
    constant_choices,
    local_variables,
    guarded_values,
    counting,
    piecewise_factors,
    extreme_program,
    schedule,
    chain,
    fixed_charges,
    clauses,
]
