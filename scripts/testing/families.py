"""Problems that take up to tens of thousands of conflicts, or many pivots in floating point.

Each is sized so that Z3 confirms most answers within a second, and so that both answers are common.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, pairwise

from bmc import SYSTEMS, at_step
from formulas import Formulas, apply, integer, join
from networks import network
from shapes import Fresh


@dataclass
class Problem:
    # Mostly satisfiable by themselves.
    assertions: list[str]
    # Draws a formula with which they may or may not be.
    goal: Callable[[], str]


Family = Callable[[Formulas, Fresh], Problem]


def signed(make: Formulas, formula: str) -> str:
    return formula if make.chance(0.5) else f"(not {formula})"


def weighted_sum(weights: dict[str, int]) -> str:
    return join("+", [f"(* {integer(weight)} {x})" for x, weight in weights.items()])


def threshold(make: Formulas, fresh: Fresh) -> Problem:
    """Random clauses of three literals, about as many as can hold. Some literals are atoms or gates."""
    random = make.random
    reals = [fresh("Real") for _ in range(random.randint(10, 30))]
    arithmetic = random.choice([0, 0.1, 0.3])
    pool = [
        make.constraint(reals, ["<", "<=", ">=", ">"]) if make.chance(arithmetic) else fresh("Bool")
        for _ in range(random.randint(150, 230))
    ]

    def gate(operator: str, inputs: int) -> str:
        return apply(operator, *(signed(make, each) for each in random.sample(pool, inputs)))

    for _ in range(random.choice([0, 10])):
        pool.append(gate(*random.choice([("xor", 2), ("ite", 3), ("and", 2)])))
    count = int(len(pool) * (4.1 - arithmetic))
    return Problem(
        [gate("or", 3) for _ in range(count)],
        lambda: join("and", [gate("or", 3) for _ in range(random.randint(1, 30))]),
    )


def temporal(make: Formulas, fresh: Fresh) -> Problem:
    """Random clauses of two differences, in which no variable is a hub. A few may hold a sum."""
    random = make.random
    events = [fresh("Real") for _ in range(random.randint(12, 22))]
    sums, largest = random.choice([0, 0, 0.03]), random.choice([3, 100])

    def atom() -> str:
        x, y, z = random.sample(events, 3)
        form = f"(+ {x} {y} (* (- 2) {z}))" if make.chance(sums) else f"(- {x} {y})"
        return apply(random.choice(["<=", "<"]), form, integer(random.randint(-largest, largest)))

    def clauses(count: int) -> list[str]:
        return [apply("or", atom(), atom()) for _ in range(count)]

    return Problem(
        clauses(4 * len(events)), lambda: join("and", clauses(random.randint(1, 2 * len(events))))
    )


def job_shop(make: Formulas, fresh: Fresh) -> Problem:
    """Jobs that visit every machine in their own order: difference constraints with a deadline."""
    random = make.random
    jobs, machines = random.randint(7, 10), random.randint(6, 9)
    end, before = fresh("Real"), random.choice(["<=", "<=", "<"])
    queues: list[list[tuple[str, int]]] = [[] for _ in range(machines)]
    found, loads = [], []
    for _ in range(jobs):
        tasks = [(fresh("Real"), random.randint(5, 40)) for _ in range(machines)]
        for queue, task in zip(random.sample(queues, machines), tasks):
            queue.append(task)
        found.append(f"(>= {tasks[0][0]} 0)")
        found += [f"({before} (+ {x} {d}) {y})" for (x, d), (y, _) in pairwise([*tasks, (end, 0)])]
        loads.append(sum(length for _, length in tasks))
    for queue in queues:
        for (x, d), (y, e) in combinations(queue, 2):
            found.append(f"(or ({before} (+ {x} {d}) {y}) ({before} (+ {y} {e}) {x}))")
        loads.append(sum(length for _, length in queue))
    return Problem(found, lambda: f"(<= {end} {int(max(loads) * random.uniform(1.1, 1.32))})")


def protocol(make: Formulas, fresh: Fresh) -> Problem:
    """A system of `bmc.py`, unrolled. The goal is a bad state, or any late state of some kind."""
    random = make.random
    name, size, depth = random.choice([("fischer", 5, 13), ("bakery", 4, 14), ("tanks", 4, 14)])
    system, depth = SYSTEMS[name](size, random), random.randint(depth - 3, depth + 3)
    names = {
        f"{variable}.{step}": fresh(sort)
        for step in range(depth + 1)
        for variable, sort in system.variables.items()
    }

    def at(formula: str, step: int) -> str:
        return at_step(formula, step, names.__getitem__)

    def goal() -> str:
        if make.chance(0.7):
            return join(
                "or", [at(system.bad, depth - back) for back in range(random.randint(1, 3))]
            )
        reals = [f"{variable}@" for variable, sort in system.variables.items() if sort == "Real"]
        state = [f"(>= {x} {random.randint(1, 3)})" for x in random.sample(reals, 4)]
        return at(join("and", state), depth)

    return Problem([at(system.initial, 0)] + [at(system.transition, k) for k in range(depth)], goal)


def circuit(make: Formulas, fresh: Fresh) -> Problem:
    """A random machine of latches and real counters, unrolled. The goal is a last state."""
    random = make.random
    width, depth = random.randint(24, 34), random.randint(7, 12)
    operators = ["xor", "xor", "ite", "ite", "and", "or"]
    # The wires are the latches, two inputs, and a comparison of each counter.
    gates = [(random.choice(operators), random.sample(range(width + 4), 3)) for _ in range(width)]
    gains = [(random.randrange(width), random.randint(1, 3)) for _ in range(2)]
    latches, counters = [fresh("Bool") for _ in range(width)], ["0", "0"]
    found = []
    for _ in range(depth):
        wires = latches + [fresh("Bool"), fresh("Bool")] + [f"(> {x} 1)" for x in counters]
        values = [
            f"(xor {wires[index - 1]} {apply(operator, *(wires[i] for i in inputs))})"
            for index, (operator, inputs) in enumerate(gates)
        ]
        values += [
            f"(ite {wires[latch]} (+ {x} {gain}) (- {x} 1))"
            for x, (latch, gain) in zip(counters, gains)
        ]
        latches, counters = [fresh("Bool") for _ in latches], [fresh("Real") for _ in counters]
        found += [f"(= {x} {value})" for x, value in zip(latches + counters, values)]

    def goal() -> str:
        state = [signed(make, x) for x in random.sample(latches, random.randint(width - 2, width))]
        return apply("and", f"(> {random.choice(counters)} {random.randint(0, 2 * depth)})", *state)

    return Problem(found, goal)


def zero_one_program(make: Formulas, fresh: Fresh) -> Problem:
    """Demands that 0/1 variables must cover, with a budget near the cost of doing so."""
    random = make.random
    choices = [fresh("Real") for _ in range(random.randint(16, 24))]
    found = []
    for x in choices:
        if make.chance(0.5):
            found += [f"(<= 0 {x} 1)", f"(or (<= {x} 0) (>= {x} 1))"]
        elif make.chance(0.5):
            found.append(f"(or (= {x} 0) (= {x} 1))")
        else:
            switch = fresh("Bool")
            found += [f"(=> {switch} (= {x} 1))", f"(=> (not {switch}) (= {x} 0))"]
    slacks = [fresh("Real") for _ in range(random.randint(0, 4))]
    found += [f"(<= 0 {x} 1)" for x in slacks]
    costs = {x: random.randint(20, 40) for x in choices + slacks}
    for _ in range(random.randint(6, 14)):
        row = {x: random.randint(1, 30) for x in random.sample(list(costs), random.randint(6, 14))}
        found.append(f"(>= {weighted_sum(row)} {sum(row.values()) // 2})")
    total = sum(costs.values())
    return Problem(
        found, lambda: f"(<= {weighted_sum(costs)} {int(total * random.uniform(0.38, 0.48))})"
    )


def dense_program(make: Formulas, fresh: Fresh) -> Problem:
    """Dense rows and pairs of alternative rows, about as many as can hold."""
    random = make.random
    reals = [fresh("Real") for _ in range(random.randint(8, 14))]
    largest = random.choice([9, 9, 99, 9999])

    def row() -> str:
        weights = {x: random.randint(-largest, largest) for x in reals}
        operator = "=" if make.chance(0.03) else random.choice(["<=", "<"])
        return apply(operator, weighted_sum(weights), integer(random.randint(-largest, 0)))

    found = [row() for _ in range(len(reals))]
    found += [apply("or", row(), row()) for _ in range(2 * len(reals))]
    # A gap in a variable's range has floating point start at once, without waiting for long numbers.
    if make.chance(0.6):
        found.append(f"(or (<= {reals[0]} 0) (>= {reals[0]} 1))")
    return Problem(found, lambda: join("and", [row() for _ in range(random.randint(1, 5))]))


def walk(make: Formulas, fresh: Fresh) -> Problem:
    """A position that takes one of a few steps at each tick, so that many paths share each sum.

    The goal is a place, which often lies between those that can be reached, or just at their edge.
    """
    random = make.random
    # The large units are around the longest that keys and the graph of differences can hold.
    unit = random.choice(
        ["1", "(/ 2 7)", f"(/ 1 {10**20})", *(str(2**n + 1) for n in (42, 45, 47))]
    )
    # With speeds, the forms are not differences.
    fastest = random.choice([1, 1, 5])
    places = [
        f"(* {random.randint(1, fastest)} {fresh('Real')})" for _ in range(random.randint(11, 15))
    ]

    def distance(units: int) -> str:
        return f"(* {unit} {integer(units)})"

    def step(x: str, y: str, units: int) -> str:
        if make.chance(0.1):
            return f"(< {distance(units)} (- {y} {x}) {distance(units + 1)})"
        return f"(= (- {y} {x}) {distance(units)})"

    found = [f"(= {places[0]} 0)"]
    for x, y in pairwise(places):
        lengths = random.sample([-8, 0, 8, 16], random.choice([2, 2, 3]))
        found.append(join("or", [step(x, y, units) for units in lengths]))

    def goal() -> str:
        place = 8 * random.randint(2, len(places) // 2 + 2) + random.choice([0, 0, 1, 2, 4])
        return f"(= {random.choice(places[-2:])} {distance(place)})"

    return Problem(found, goal)


def colouring(make: Formulas, fresh: Fresh) -> Problem:
    """A dense graph whose nodes take one of eight values each, and a wide choice of further wishes."""
    random = make.random
    nodes = [fresh("Real") for _ in range(random.randint(16, 26))]
    found = [join("or", [f"(= {x} {colour})" for colour in range(8)]) for x in nodes]
    edges = [pair for pair in combinations(nodes, 2) if random.random() < 0.66]
    found += [f"(distinct {x} {y})" for x, y in edges]

    def wish() -> str:
        return join("and", [apply("=", *random.sample(nodes, 2)) for _ in range(3)])

    return Problem(found, lambda: join("or", [wish() for _ in range(random.randint(6, 20))]))


def piecewise(make: Formulas, fresh: Fresh) -> Problem:
    return Problem(*network(make, fresh))


FAMILIES: dict[str, Family] = {
    family.__name__: family
    for family in (
        threshold,
        temporal,
        job_shop,
        protocol,
        circuit,
        zero_one_program,
        dense_program,
        walk,
        colouring,
        piecewise,
    )
}
