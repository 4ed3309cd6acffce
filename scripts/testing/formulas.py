"""Random SMT-LIB terms of every form that QF_LRA has, as text."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from random import Random

COMPARISONS = ["<", "<=", "<=", "=", "=", ">=", ">=", ">", "distinct"]
# Around these the solver changes from machine words to big numbers.
EDGES = [2**31, 2**32, 2**53, 2**62, 2**63, 2**64, 10**30]


def apply(operator: str, *arguments: str) -> str:
    return f"({operator} {' '.join(arguments)})"


def join(operator: str, arguments: list[str]) -> str:
    """Applies an associative operator to one or more arguments."""
    return arguments[0] if len(arguments) == 1 else apply(operator, *arguments)


def integer(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


@dataclass(frozen=True)
class Symbol:
    name: str
    sort: str
    parameters: tuple[str, ...] = ()


@dataclass
class Formulas:
    """Makes terms over the symbols in scope."""

    random: Random
    symbols: list[Symbol] = field(default_factory=list)
    # The chance that a number is near the edge of a machine word.
    huge: float = 0.0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def constants(self, sort: str) -> list[str]:
        return [s.name for s in self.symbols if s.sort == sort and not s.parameters]

    def binding(self, symbols: list[Symbol]) -> Formulas:
        """A maker for the body of a let or macro, whose symbols hide others of the same name."""
        hidden = {symbol.name for symbol in symbols}
        return replace(self, symbols=[s for s in self.symbols if s.name not in hidden] + symbols)

    def number(self, least: int = 0) -> str:
        size = self.random.randint(least, 4)
        if self.chance(self.huge):
            size = self.random.choice(EDGES) + self.random.randint(-1, 1)
        style = self.random.randrange(10)
        if style == 0:
            text = f"(/ {size} {self.random.choice([2, 3, 7, size + 1])})"
        elif style == 1:
            text = f"{size}.{self.random.choice(['0', '5', '250', '1'])}"
        else:
            text = str(size)
        return f"(- {text})" if self.chance(0.4) else text

    def linear(self, variables: list[str], most: int = 3) -> str:
        count = self.random.randint(1, min(most, len(variables)))
        chosen = self.random.sample(variables, count)
        return join("+", [x if self.chance(0.5) else f"(* {self.number(1)} {x})" for x in chosen])

    def constraint(self, variables: list[str], operators: list[str] = COMPARISONS) -> str:
        return apply(self.random.choice(operators), self.linear(variables), self.number())

    def literal(self) -> str:
        name = self.random.choice(self.constants("Bool") or ["true"])
        return name if self.chance(0.5) else f"(not {name})"

    def term(self, sort: str, depth: int) -> str:
        if depth > 0 and self.chance(0.08):
            return self.let(sort, depth - 1)
        if depth > 0 and self.chance(0.1):
            macros = [s for s in self.symbols if s.sort == sort and s.parameters]
            if macros:
                macro = self.random.choice(macros)
                return apply(macro.name, *(self.term(p, depth - 1) for p in macro.parameters))
        return self.real(depth) if sort == "Real" else self.boolean(depth)

    def several(self, sort: str, depth: int) -> list[str]:
        return [self.term(sort, depth) for _ in range(self.random.choice([2, 2, 2, 3, 4]))]

    def let(self, sort: str, depth: int) -> str:
        names = self.random.sample([".def_0", "?v", "|a b|", *self.constants("Real")[:2]], 2)
        bound = [Symbol(n, self.random.choice(["Real", "Bool"])) for n in dict.fromkeys(names)]
        pairs = " ".join(f"({s.name} {self.term(s.sort, depth)})" for s in bound)
        return f"(let ({pairs}) {self.binding(bound).term(sort, depth + 1)})"

    def real(self, depth: int) -> str:
        variables = self.constants("Real")
        kind = self.random.randrange(14 if depth > 0 else 4)
        if kind == 0 or not variables:
            return self.number()
        if kind < 4:
            return self.random.choice(variables)
        if kind < 6:
            return self.linear(variables, 20 if self.chance(0.1) else 3)
        if kind < 8:
            return apply(self.random.choice("+-"), *self.several("Real", depth - 1))
        inner = self.term("Real", depth - 1)
        if kind < 10:
            factors = [inner, self.number()]
            self.random.shuffle(factors)
            return apply("*", *factors)
        if kind == 10:
            return apply("/", inner, self.number(1))
        if kind == 11:
            return apply(self.random.choice(["-", "-", "abs"]), inner)
        return apply("ite", self.term("Bool", depth - 1), inner, self.term("Real", depth - 1))

    def boolean(self, depth: int) -> str:
        variables = self.constants("Real")
        kind = self.random.randrange(20 if depth > 0 else 4)
        if kind == 0 or not variables:
            return self.random.choice(["true", "false"]) if self.chance(0.1) else self.literal()
        if kind < 4:
            return self.constraint(variables)
        if kind < 9:
            sides = self.several("Real", depth - 1)[: 4 if self.chance(0.3) else 2]
            return apply(self.random.choice(COMPARISONS), *sides)
        if kind < 11:
            return apply("not", self.term("Bool", depth - 1))
        if kind == 11:
            return apply("ite", *(self.term("Bool", depth - 1) for _ in range(3)))
        operator = ["and", "or", "or", "or", "=>", "xor", "=", "distinct"][kind - 12]
        arguments = self.several("Bool", depth - 1)
        # Three Booleans are never distinct.
        rare = operator == "distinct" and self.chance(0.9)
        return apply(operator, *arguments[: 2 if rare else 4])
