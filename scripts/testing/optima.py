#!/usr/bin/env python3
"""Runs seeded random scripts with objectives through smt-lra, and has Z3 confirm every optimum.

Z3 is never asked to optimise. Each reply becomes a few plain claims: that a model reaches the value,
that none is better, that a point of the front is not dominated, that the front is complete.
"""

import argparse
import shlex
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from differential import REFERENCE_PATIENCE, Disagreement, Expression, Pair, coverage, report, show
from formulas import apply, integer, join
from scenarios import Check, Command, Script, Writer, text_of
from shapes import SHAPES

# Scripts given to one process.
BATCH = 50
# No vertex of these scripts lies this far out, and no two lie as close as its reciprocal.
FAR = "1" + "0" * 400
# Checks in a row under `pareto`. A front over the reals may have no end.
PARETO_CHECKS = 6

# Formulas, and what Z3 must say of them together with the assertions.
Claim = tuple[list[str], str]


@dataclass
class Cost:
    """An objective as a term to minimise: `sign` times the term whose value is printed."""

    term: str
    sign: str

    def __call__(self, relation: str, value: str) -> str:
        return apply(relation, apply(self.sign, self.term), apply(self.sign, value))


@dataclass
class Optimum:
    cost: Cost
    printed: Expression

    def __post_init__(self) -> None:
        towards, away = ["(* (- 1) oo)", "oo"], ["epsilon", "(* (- 1) epsilon)"]
        side, text = "+-".index(self.cost.sign), show(self.printed)
        self.kind, self.value = "attained", text
        if text == towards[side]:
            self.kind = "unbounded"
        elif self.printed[0] == "+" and show(self.printed[2]) == away[side]:
            self.kind, self.value = "approached", show(self.printed[1])
        elif any(word in text for word in ("oo", "epsilon", "interval")):
            raise Disagreement(f"{text} cannot be the optimum of {self.cost.term}")

    def reached(self) -> str:
        """Holds at the optimum, or very near one that is not attained."""
        if self.kind == "unbounded":
            return self.cost("<", f"({self.cost.sign} (- {FAR}))")
        if self.kind == "approached":
            return self.cost("<", f"({self.cost.sign} {self.value} (/ 1 {FAR}))")
        return self.cost("=", self.value)

    def beaten(self) -> str:
        if self.kind == "unbounded":
            return "false"
        return self.cost("<=" if self.kind == "approached" else "<", self.value)


@dataclass
class Optimization(Check):
    priority: str = "lex"
    costs: list[Cost] = field(default_factory=list)

    @property
    def rounds(self) -> int:
        return PARETO_CHECKS if self.priority == "pareto" else 1

    @property
    def text(self) -> str:
        # A change of scope starts the front again.
        opening = f"(set-option :opt.priority {self.priority})" + " (push 1) (pop 1)" * (
            self.rounds > 1
        )
        return opening + f" {self.command} (get-objectives) (get-model)" * self.rounds

    def claims(self, replies: Iterator[Expression], seen: Counter[str]) -> Iterator[Claim]:
        uncovered: list[str] = []
        for _ in range(self.rounds):
            answer, objectives, model = (next(replies, "nothing") for _ in range(3))
            seen[f"{self.priority} {show(answer)}"] += 1
            if answer == "unsat":
                yield uncovered, "unsat"
                continue
            if answer == "unknown" and self.priority == "pareto":
                # Allowed only where several objectives have no best value near one point.
                continue
            if answer != "sat" or len(objectives) != 1 + len(self.costs):
                raise Disagreement(f"{self.command} gives {show(answer)} {show(objectives)}")
            optima = [Optimum(cost, line[-1]) for cost, line in zip(self.costs, objectives[1:])]
            seen.update(optimum.kind for optimum in optima)
            values = [f"(= {show(entry[1])} {show(entry[-1])})" for entry in model]
            attained = [each.reached() for each in optima if each.kind == "attained"]
            if self.priority == "box":
                yield values + attained[: int(optima[0].kind == "attained")], "sat"
                yield from (([each.reached()], "sat") for each in optima)
                yield [join("or", [each.beaten() for each in optima])], "unsat"
            elif self.priority == "lex":
                yield values + attained, "sat"
                for index, each in enumerate(optima):
                    held = [o.reached() for o in optima[:index] if o.kind == "attained"]
                    yield [*held, each.reached()], "sat"
                    yield [*held, each.beaten()], "unsat"
            else:
                near = [each.reached() for each in optima]
                better = join("or", [each.beaten() for each in optima])
                yield values + attained, "sat"
                yield uncovered + near, "sat"
                yield [*attained, better], "unsat"
                no_worse = [
                    o.cost("<=", o.value) if o.kind == "attained" else o.reached() for o in optima
                ]
                yield [*no_worse, better], "unsat"
                uncovered = [*uncovered, better]


class Optimizer(Writer):
    """Writes scripts whose checks have objectives."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        # Each with the depth of its scope, its group or None, its sign, and its term.
        self.goals: list[tuple[int, str | None, str, str]] = []

    def aim(self, term: str, sign: str) -> None:
        verb, terms = "minimize" if sign == "+" else "maximize", term
        if self.make.chance(0.05):
            other = self.make.real(0)
            verb, terms = "minmax" if sign == "+" else "maxmin", f"{term} {other}"
            term = apply("ite", apply(">" if sign == "+" else "<", term, other), term, other)
        name = f" :id {self.name('o')}" if self.make.chance(0.2) else ""
        self.script.append(Command(f"({verb} {terms}{name})"))
        self.goals.append((len(self.levels), None, sign, term))

    def prefer(self, formula: str, group: str) -> None:
        weight = self.random.choice(["1", "1", str(self.random.randint(0, 30)), self.make.number()])
        self.script.append(Command(f"(assert-soft {formula} :weight {weight} :id {group})"))
        self.goals.append((len(self.levels), group, "+", f"(ite {formula} 0 {weight})"))

    def add_objective(self) -> None:
        if self.make.chance(0.3):
            group = self.random.choice("gh")
            for _ in range(self.random.randint(1, 9)):
                self.prefer(self.make.term("Bool", self.random.randint(0, 1)), group)
        else:
            self.aim(self.make.term("Real", self.random.randint(0, 2)), self.random.choice("+-"))

    def close(self, count: int, text: str) -> None:
        self.goals = [goal for goal in self.goals if goal[0] <= len(self.levels) - count]
        super().close(count, text)

    def check(self, assumptions: list[str]) -> None:
        while not self.goals or len(self.goals) < 12 and self.make.chance(0.3):
            self.add_objective()
        parts: dict[str | int, tuple[str, list[str]]] = {}
        for index, (_, group, sign, term) in enumerate(self.goals):
            parts.setdefault(group or index, (sign, []))[1].append(term)
        costs = [Cost(join("+", terms), sign) for sign, terms in parts.values()]
        command = (
            f"(check-sat-assuming ({' '.join(assumptions)}))" if assumptions else "(check-sat)"
        )
        priority = self.random.choice(["lex", "lex", "box", "box", "pareto"])
        tracked = list(self.tracked)
        self.script.append(
            Optimization(command, assumptions, tracked, [], [], True, priority, costs)
        )

    def schedule(self) -> None:
        """Tasks on two machines: only differences, with a makespan or soft deadlines."""
        end, before = self.fresh("Real"), self.random.choice(["<=", "<=", "<"])
        tasks = [
            (self.fresh("Real"), self.random.randint(1, 9))
            for _ in range(self.random.randint(3, 9))
        ]
        for start, length in tasks:
            self.require(
                f"(and (<= {self.random.randint(0, 9)} {start}) ({before} (+ {start} {length}) {end}))"
            )
        for machine in (tasks[::2], tasks[1::2]):
            for (x, a), (y, b) in combinations(machine, 2):
                self.require(f"(or ({before} (+ {x} {a}) {y}) ({before} (+ {y} {b}) {x}))")
        if self.make.chance(0.5):
            for start, _ in tasks:
                self.prefer(f"(<= {start} {self.random.randint(0, 12)})", "late")
        self.aim(end, "+")
        self.aim(f"(- {tasks[0][0]} {tasks[1][0]})", self.random.choice("+-"))

    def program(self) -> None:
        """Dense rows around a point, some with numbers that floats cannot tell apart."""
        reals = [self.fresh("Real") for _ in range(self.random.randint(3, 9))]

        def row() -> str:
            noise = f"(/ {self.random.randint(0, 2)} {10 ** self.random.choice([12, 20])})"
            weights = [integer(self.random.randint(-3, 3)) for _ in reals]
            return join(
                "+",
                [
                    f"(* (+ {w} {noise if self.make.chance(0.1) else 0}) {x})"
                    for w, x in zip(weights, reals)
                ],
            )

        for _ in range(self.random.randint(len(reals), 4 * len(reals))):
            self.require(
                apply(self.random.choice(["<=", "<=", "<"]), row(), str(self.random.randint(1, 2)))
            )
        self.aim(row(), self.random.choice("+-"))

    def clauses(self) -> None:
        """More soft clauses than can hold, so that cores overlap and counters nest."""
        bools = [self.fresh("Bool") for _ in range(self.random.randint(4, 9))]
        for a, b in combinations(bools, 2):
            if self.make.chance(0.6):
                self.require(f"(not (and {a} {b}))")
        for _ in range(self.random.randint(5, 25)):
            self.prefer(join("or", self.random.sample(bools, self.random.choice([1, 1, 2]))), "g")


def generate(seed: int) -> Script:
    writer = Optimizer(seed)
    incremental = seed % 4 == 0
    writer.start(incremental)
    if seed % 8 >= 5:
        [writer.schedule, writer.program, writer.clauses][seed % 8 - 5]()
    elif not incremental:
        writer.require_shape(writer.random.choice(SHAPES))
        writer.require(writer.make.term("Bool", writer.random.randint(0, 2)))
    if seed % 8 < 5 and writer.make.chance(0.6):
        writer.require(apply("and", *(f"(<= (- 3) {x} 3)" for x in writer.make.constants("Real"))))
    writer.check([])
    for _ in range(
        writer.random.randint(5, 30) if incremental else writer.random.choice([0, 0, 5])
    ):
        writer.step()
    return writer.finish()


@dataclass
class Oracle(Pair):
    seen: Counter[str] = field(default_factory=Counter)

    def compare(self, script: Script) -> list[str]:
        replies = iter(self.run(self.solver, text_of(script)))
        claims: list[Claim] = []
        lines = [
            "(set-option :numeral-as-real true)",
            f"(set-option :timeout {REFERENCE_PATIENCE})",
        ]
        for command in script:
            if isinstance(command, Optimization):
                for formulas, expected in command.claims(replies, self.seen):
                    claims.append((formulas, expected))
                    given = " ".join(command.tracked + command.assumptions + formulas)
                    lines.append(f"(push 1) (assert (and true {given})) (check-sat) (pop 1)")
            elif isinstance(command, Command):
                lines.append(command.reference)
        verdicts = [show(verdict) for verdict in self.run(self.reference, "\n".join(lines))]
        for (formulas, expected), verdict in zip(claims, verdicts + ["nothing"]):
            if verdict not in (expected, "unknown"):
                claim = " ".join(formulas).replace(FAR, "FAR")
                raise Disagreement(
                    f"the replies make {claim} {expected}, but the reference says {verdict}"
                )
        return verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--solver", default="smt-lra", help="the command under test, with any flags"
    )
    parser.add_argument("--z3", default="z3", help="the path of Z3")
    parser.add_argument("--scripts", type=int, default=1000, help="stop after this many scripts")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first script")
    parser.add_argument(
        "--timeout", type=float, default=60, help="seconds for one batch of scripts"
    )
    parser.add_argument("--save", type=Path, default=Path(), help="the folder for a failing script")
    parser.add_argument(
        "--coverage", action="store_true", help="show which of the solver's counters moved"
    )
    parser.add_argument("--print", action="store_true", help="only print the script of --seed")
    arguments = parser.parse_args()
    if arguments.print:
        print(text_of(generate(arguments.seed)), end="")
        return 0

    solver = shlex.split(arguments.solver) + ["--stats=json"] * arguments.coverage
    oracle = Oracle(solver, [arguments.z3, "-in"], arguments.timeout)
    verdicts: Counter[str] = Counter()
    seeds = range(arguments.seed, arguments.seed + arguments.scripts)
    for first in range(0, len(seeds), BATCH):
        scripts = {seed: generate(seed) for seed in seeds[first : first + BATCH]}
        try:
            verdicts.update(oracle.compare([c for script in scripts.values() for c in script]))
        except Disagreement as disagreement:
            print(f"{disagreement}\n{report(oracle, scripts, arguments.save)}")
            return 1
        except OSError as error:
            parser.error(str(error))
    if arguments.coverage:
        print(coverage(oracle.statistics))
    print(", ".join(f"{count} {what}" for what, count in sorted(oracle.seen.items())))
    print(
        f"{verdicts['sat'] + verdicts['unsat']} claims confirmed, {verdicts['unknown']} too hard for Z3"
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
