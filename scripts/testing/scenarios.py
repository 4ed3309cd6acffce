"""Whole random scripts, each a function of its seed.

Every command also says how a reference solver follows it. The reference needs only declarations,
assertions, push, pop and check-sat, on which solvers do not differ.
"""

from dataclasses import dataclass, field
from random import Random

from families import Family, Problem
from formulas import Formulas, Symbol, apply, join
from shapes import SHAPES, Shape


@dataclass
class Command:
    text: str
    reference: str = ""
    # Whether the rest of the script stays well-formed without it.
    optional: bool = False


@dataclass
class Check:
    """A check, followed by the queries for both answers. Those for the other answer must fail."""

    command: str
    assumptions: list[str]
    # The named assertions in scope, if cores are on.
    tracked: list[str]
    sat_queries: list[str]
    unsat_queries: list[str]
    optional: bool = True

    @property
    def text(self) -> str:
        return " ".join([self.command, *self.sat_queries, *self.unsat_queries])


Script = list[Command | Check]


@dataclass
class Level:
    symbols: int
    tracked: int
    declarations: list[str] = field(default_factory=list)


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.make = Formulas(self.random, huge=self.random.choice([0, 0, 0, 0.02, 0.3]))
        self.script: Script = [Command("", "(push 1)")]
        self.levels = [Level(0, 0)]
        self.tracked: list[str] = []
        self.names = 0
        self.cores = self.keeps_declarations = False
        # The chance that an assertion is named, if cores are on.
        self.naming = 0.6
        self.real_sort = "Real"
        # Whether the variables of a shape join the others after the next check, and those that will.
        self.shares_variables = False
        self.unmentioned: list[Symbol] = []

    def start(self, incremental: bool) -> None:
        self.cores = incremental and self.make.chance(0.5)
        self.keeps_declarations = incremental and self.make.chance(0.15)
        options = {
            "produce-unsat-cores": str(self.cores).lower(),
            "produce-unsat-assumptions": "true",
            "global-declarations": str(self.keeps_declarations).lower(),
            "random-seed": str(self.random.randrange(3)),
        }
        self.script += [Command(f"(set-option :{k} {v})") for k, v in options.items()]
        self.script.append(Command("(set-logic QF_LRA)"))
        self.declare_basics()

    def declare_basics(self) -> None:
        self.real_sort = "Real"
        if self.make.chance(0.2):
            self.real_sort = self.name("S")
            self.script.append(Command(f"(define-sort {self.real_sort} () Real)"))
        reals = self.random.choice([2, 3, 3, 4, 5, 8, 16])
        for sort in ["Real"] * reals + ["Bool"] * self.random.randint(1, 4):
            self.make.symbols.append(Symbol(self.fresh(sort), sort))

    def name(self, prefix: str) -> str:
        self.names += 1
        return f"|{prefix} {self.names}|" if self.make.chance(0.05) else f"{prefix}{self.names}"

    def declaration(self, text: str, reference: str) -> None:
        self.script.append(Command(text, reference))
        self.levels[-1].declarations.append(reference)

    def fresh(self, sort: str) -> str:
        name = self.name("x" if sort == "Real" else "b")
        template = self.random.choice(["(declare-const {} {})", "(declare-fun {} () {})"])
        alias = self.real_sort if sort == "Real" else sort
        self.declaration(template.format(name, alias), template.format(name, sort))
        return name

    def define(self) -> None:
        sort, *sorts = self.random.choices(["Real", "Bool"], k=self.random.randint(1, 3))
        names = [self.make.constants("Real")[0], "p"]
        parameters = [Symbol(name, of) for name, of in zip(names, sorts)]
        body = self.make.binding(parameters).term(sort, 2)
        name, listed = self.name("f"), " ".join(f"({p.name} {p.sort})" for p in parameters)
        text = f"(define-fun {name} ({listed}) {sort} {body})"
        self.declaration(text, text)
        self.make.symbols.append(Symbol(name, sort, tuple(sorts)))

    def require(self, formula: str) -> None:
        if self.cores and self.make.chance(self.naming):
            name = self.name("a")
            self.tracked.append(name)
            self.declaration(
                f"(assert (! {formula} :named {name}))", f"(define-fun {name} () Bool {formula})"
            )
        else:
            self.script.append(Command(f"(assert {formula})", f"(assert {formula})", True))

    def require_shape(self, shape: Shape) -> None:
        own: list[Symbol] = []

        def fresh(sort: str) -> str:
            own.append(Symbol(self.fresh(sort), sort))
            return own[-1].name

        formulas = shape(self.make, fresh)
        self.unmentioned += own if self.shares_variables else []
        self.random.shuffle(formulas)
        for formula in [join("and", formulas)] if self.make.chance(0.3) else formulas:
            self.require(formula)

    def mention_all(self) -> None:
        self.make.symbols += self.unmentioned
        self.unmentioned = []

    def push(self, count: int) -> None:
        self.mention_all()
        self.levels += [Level(len(self.make.symbols), len(self.tracked)) for _ in range(count)]
        self.script.append(Command(f"(push {count})", f"(push {count})"))

    def close(self, count: int, text: str) -> None:
        """Closes levels. The outermost is opened again."""
        self.unmentioned = []
        closed, self.levels = self.levels[-count:], self.levels[:-count]
        del self.tracked[closed[0].tracked :]
        self.script.append(Command(text, f"(pop {count})" + ("" if self.levels else "(push 1)")))
        self.levels = self.levels or [Level(0, 0)]
        if self.keeps_declarations:
            for kept in (line for level in closed for line in level.declarations):
                self.declaration("", kept)
        else:
            del self.make.symbols[closed[0].symbols :]

    def check(self, assumptions: list[str]) -> None:
        terms = [self.make.term(self.random.choice(["Real", "Bool"]), 1) for _ in range(2)]
        # A model is completed only on request, so some checks go without.
        sat_queries = ["(get-model)"] if self.make.chance(0.95) else []
        if self.make.chance(0.3):
            sat_queries.append(f"(get-value ({' '.join(terms)}))")
        if self.tracked and self.make.chance(0.2):
            sat_queries.append("(get-assignment)")
        unsat_queries = ["(get-unsat-core)"] * self.cores
        command = "(check-sat)"
        if assumptions:
            command = f"(check-sat-assuming ({' '.join(assumptions)}))"
            unsat_queries.append("(get-unsat-assumptions)")
        self.script.append(
            Check(command, assumptions, list(self.tracked), sat_queries, unsat_queries)
        )

    def encode_in_inner_scope(self) -> None:
        """An assertion waits for a check in a scope that is the first to make the terms which encode
        it. They must outlive that scope, and not be confused with the terms that come next."""
        form, value = self.make.linear(self.make.constants("Real"), 2), self.make.number()
        outer = apply(self.random.choice(["=", "=", "distinct"]), form, value)
        parts = [apply(operator, form, value) for operator in ("<=", ">=")]
        if self.make.chance(0.3):
            branches = [self.make.real(0), form]
            form = apply("ite", self.make.literal(), *branches)
            outer = apply("<=", form, value)
            parts = [apply(o, form, branch) for o in ("<=", ">=") for branch in branches]
        # With nothing else waiting, the inner scope may have made all that the encoding needs.
        if self.make.chance(0.7):
            self.check([])
        self.require(apply("or", outer, self.make.literal()) if self.make.chance(0.3) else outer)
        count = self.random.choice([1, 1, 2])
        self.push(count)
        self.random.shuffle(parts)
        for formula in [join("or", parts)] if self.make.chance(0.5) else parts:
            self.require(formula)
        self.check([])
        self.close(count, f"(pop {count})")
        self.check([apply(self.random.choice("<>"), form, self.make.number()) for _ in range(2)])

    def step(self) -> None:
        kind, depth = self.random.randrange(103), len(self.levels) - 1
        if kind >= 100:
            self.encode_in_inner_scope()
        elif kind < 12 or (kind < 30 and depth == 0):
            self.push(self.random.choice([1, 1, 1, 2]))
        elif kind < 30 or depth > 4:
            count = self.random.randint(1, depth)
            self.close(count, f"(pop {count})")
        elif kind < 56:
            self.require(self.make.term("Bool", self.random.randint(0, 3)))
        elif kind < 60:
            self.require_shape(self.random.choice(SHAPES))
        elif kind < 62:
            self.define()
        elif kind < 64:
            sort = self.random.choice(["Real", "Bool"])
            self.make.symbols.append(Symbol(self.fresh(sort), sort))
        elif kind == 64:
            self.close(len(self.levels), "(reset-assertions)")
            self.declare_basics()
        elif kind < 82:
            self.check([])
        else:
            count = self.random.randint(1, 4)
            self.check(
                [
                    self.make.literal() if self.make.chance(0.5) else self.make.term("Bool", 1)
                    for _ in range(count)
                ]
            )

    def single_check(self) -> None:
        for shape in self.random.choices(SHAPES, k=self.random.randint(1, 3)):
            self.require_shape(shape)
        for _ in range(self.random.randrange(3)):
            self.require(self.make.term("Bool", self.random.randint(0, 2)))
        if self.make.chance(0.5):
            reals = self.make.constants("Real")
            self.require(apply("and", *(f"(<= (- 2) {x} 2)" for x in reals)))
        self.check([])
        self.mention_all()

    def scoped_checks(self) -> None:
        """Shapes in nested and in successive scopes, each followed by a question about it."""
        for _ in range(self.random.randint(1, 3)):
            if self.make.chance(0.4):
                self.require_shape(self.random.choice(SHAPES))
            self.push(1)
            self.single_check()
            self.check([self.make.literal(), self.make.term("Bool", 1)])
            if self.make.chance(0.6):
                self.close(1, "(pop 1)")

    def pursue_goals(self, problem: Problem, count: int) -> None:
        """Checks goals in scopes or as assumptions, while the last of the assertions trickle in."""
        late = problem.assertions[len(problem.assertions) - self.random.choice([0, count]) :]
        for formula in problem.assertions[: len(problem.assertions) - len(late)]:
            self.require(formula)
        for _ in range(count):
            if late:
                self.require(late.pop())
            if self.make.chance(0.4):
                literals = [self.make.literal() for _ in range(self.random.randrange(3))]
                self.check([problem.goal(), *literals])
                continue
            self.push(1)
            self.require(problem.goal())
            self.check([])
            # A scope that stays open puts the next goals on top of this one.
            if self.make.chance(0.8):
                depth = len(self.levels) - 1
                self.close(depth, f"(pop {depth})")

    def finish(self) -> Script:
        return self.script + [Command("(reset)", f"(pop {len(self.levels)})")]


def generate_medium(families: list[Family], seed: int) -> Script:
    """The families take turns. Of their turns, every other is incremental, every third certified."""
    turn, family = divmod(seed, len(families))
    writer = Writer(seed)
    writer.make.huge = 0
    if turn % 3 == 2:
        writer.script.append(Command("(set-option :certify true)"))
    incremental = turn % 2 == 1
    writer.start(incremental)
    writer.naming = writer.random.choice([0.03, 0.6])

    def fresh(sort: str) -> str:
        writer.make.symbols.append(Symbol(writer.fresh(sort), sort))
        return writer.make.symbols[-1].name

    problem = families[family](writer.make, fresh)
    if incremental:
        writer.pursue_goals(problem, writer.random.randint(2, 5))
        return writer.finish()
    for formula in [*problem.assertions, problem.goal()]:
        writer.require(formula)
    writer.check([])
    # What a first check eliminated must come back for a second.
    if writer.make.chance(0.3):
        writer.require(apply("or", writer.make.literal(), writer.make.literal()))
        writer.check([writer.make.literal()] if writer.make.chance(0.5) else [])
    return writer.finish()


def generate(seed: int) -> Script:
    """Seven scripts in eight open with shapes for the simplifier, half of them within scopes."""
    writer = Writer(seed)
    is_long, is_scoped = seed % 8 == 0, seed % 2 == 1
    writer.start(is_long or is_scoped)
    writer.shares_variables = writer.make.chance(0.7)
    if is_scoped:
        writer.scoped_checks()
    elif not is_long:
        writer.single_check()
    # Going on after a check tests that removed variables come back.
    steps = writer.random.randint(20, 140) if is_long else writer.random.choice([0, 0, 6])
    for _ in range(steps):
        writer.step()
    return writer.finish()


def text_of(script: Script) -> str:
    return "".join(f"{command.text}\n" for command in script if command.text)
