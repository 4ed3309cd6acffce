"""Piecewise-linear definitions over a few inputs, in every spelling, with goals near the truth."""

from collections.abc import Callable
from fractions import Fraction

from formulas import Formulas, integer, join
from shapes import Fresh

SAMPLES = 24

# A term, and its values at the sampled inputs.
Signal = tuple[str, list[Fraction]]


def number(value: Fraction) -> str:
    return f"(/ {integer(value.numerator)} {value.denominator})"


class Network:
    def __init__(self, make: Formulas, fresh: Fresh) -> None:
        self.make, self.random, self.fresh = make, make.random, fresh
        self.assertions: list[str] = []
        self.denominator = self.random.choice([1, 1, 10, 21, 10**20])

    def fraction(self, size: int) -> Fraction:
        most = size * self.denominator
        return Fraction(self.random.randint(-most, most), self.denominator)

    def constant(self, value: Fraction) -> Signal:
        return number(value), [value] * SAMPLES

    def input(self) -> Signal:
        name, low, width = self.fresh("Real"), self.fraction(2), 1 + abs(self.fraction(2))
        self.assertions.append(f"({self.random.choice(['<=', '<=', '<'])} {number(low)} {name})")
        if self.make.chance(0.95):
            self.assertions.append(f"(<= {name} {number(low + width)})")
        return name, [low + width * self.random.randint(0, 8) / 8 for _ in range(SAMPLES)]

    def sum(self, signals: list[Signal]) -> Signal:
        parts = [(self.fraction(2), signal) for signal in signals if self.make.chance(0.8)]
        parts.append((Fraction(1), self.constant(self.fraction(1))))
        text = join("+", [f"(* {number(weight)} {term})" for weight, (term, _) in parts])
        values = [sum((w * s[1][at] for w, s in parts), Fraction()) for at in range(SAMPLES)]
        if self.make.chance(0.2):
            name = self.fresh("Real")
            self.assertions.append(f"(= {name} {text})")
            return name, values
        return text, values

    def choice(self, left: Signal, right: Signal, then: Signal, otherwise: Signal) -> Signal:
        """`then` where `left` is at most `right`."""
        rows = zip(left[1], right[1], then[1], otherwise[1])
        values = [a if low <= high else b for low, high, a, b in rows]
        test, a, b = f"(<= {left[0]} {right[0]})", then[0], otherwise[0]
        if self.make.chance(0.25):
            return f"(ite {test} {a} {b})", values
        y, converse = self.fresh("Real"), f"(>= {left[0]} {right[0]})"
        if self.make.chance(0.2):
            flag = self.fresh("Bool")
            self.assertions.append(f"(= {flag} {test})")
            test = flag
        spellings = [
            [f"(= {y} (ite {test} {a} {b}))"],
            [f"(ite {test} (= {y} {a}) (= {y} {b}))"],
            [f"(=> {test} (= {y} {a}))", f"(or {test} (= {y} {b}))"],
            [f"(=> {test} (= {y} {a}))", f"(=> {converse} (= {y} {b}))"],
            [f"(or (and {test} (= {y} {a})) (and {converse} (<= {y} {b}) (>= {y} {b})))"],
        ]
        if {then[0], otherwise[0]} == {left[0], right[0]}:
            inside, outside = ("<=", ">=") if then == left else (">=", "<=")
            hull = [f"({inside} {y} {a})", f"({inside} {y} {b})"]
            spellings.append([*hull, f"(or ({outside} {y} {a}) ({outside} {y} {b}))"])
            spellings.append([*hull, f"(or (= {y} {a}) (= {y} {b}))"])
        self.assertions += self.random.choice(spellings)
        return y, values

    def unit(self, signals: list[Signal]) -> Signal:
        s, t, zero = self.sum(signals), self.sum(signals), self.constant(Fraction())
        one, factor = self.constant(Fraction(1)), self.fraction(1)
        scaled = f"(* {number(factor)} {s[0]})", [factor * value for value in s[1]]
        kinds: list[Callable[[], Signal]] = [
            lambda: self.choice(s, zero, zero, s),
            lambda: self.choice(s, zero, scaled, s),
            lambda: self.choice(s, t, s, t),
            lambda: self.choice(s, t, t, s),
            lambda: self.choice(s, zero, zero, self.choice(s, one, s, one)),
            lambda: self.choice(s, zero, one, t),
        ]
        return self.random.choice(kinds)()


def network(make: Formulas, fresh: Fresh) -> tuple[list[str], Callable[[], str]]:
    """Assertions that define the layers, and what draws a goal for the last."""
    net, random = Network(make, fresh), make.random
    layer = [net.input() for _ in range(random.randint(1, 3))]
    for _ in range(random.randint(1, 3)):
        layer = [net.unit(layer) for _ in range(random.randint(2, 4))]

    def comparison() -> str:
        term, values = net.sum(layer)
        beyond = (max(values) - min(values)) * random.choice([-1, 0, 1, 2, 4, 16]) / 8
        relation = random.choice([">", ">=", ">=", "="])
        return f"({relation} {term} {number(max(values) + beyond)})"

    comparisons = [comparison() for _ in range(6)]
    random.shuffle(net.assertions)

    def goal() -> str:
        return join(random.choice(["and", "or"]), random.sample(comparisons, random.randint(1, 3)))

    return net.assertions, goal
