"""Random formulas mean what the same operations on Python's own values mean."""

import operator
import random

import pytest

from smt_lra import *

REALS, BOOLS = Reals("x y z"), Bools("p q r")
RELATIONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]


class Generator:
    """Makes terms, each paired with its value at one random point."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.reals = [(variable, self.number()) for variable in REALS]
        self.bools = [(variable, self.rng.random() < 0.5) for variable in BOOLS]

    def number(self):
        return Fraction(self.rng.randint(-3, 3), self.rng.randint(1, 2))

    def real(self, depth):
        if depth == 0:
            return self.rng.choice(self.reals)
        (a, u), (b, v), k = self.real(depth - 1), self.real(depth - 1), self.number()
        f, t = self.formula(depth - 1)
        return self.rng.choice(
            [
                (a + b, u + v),
                (a - b, u - v),
                (k - a, k - u),
                (-a, -u),
                (k * a, k * u),
                (a / (k or 1), u / (k or 1)),
                (Abs(a), abs(u)),
                (If(f, a, b), u if t else v),
                (Sum(a, f, k), u + t + k),
                (f * a, t * u),
            ]
        )

    def formula(self, depth):
        if depth == 0:
            return self.rng.choice(self.bools)
        (a, u), (b, v) = self.real(depth - 1), self.real(depth - 1)
        (f, s), (g, t) = self.formula(depth - 1), self.formula(depth - 1)
        relation, k, w = self.rng.choice(RELATIONS), self.rng.randint(-1, 3), self.number()
        return self.rng.choice(
            [
                (relation(a, b), relation(u, v)),
                (relation(k, a), relation(k, u)),
                (relation(f, g), relation(s, t)),
                (f & ~g, s and not t),
                (Or(f, g), s or t),
                (f ^ g, s != t),
                (Implies(f, g), t or not s),
                (If(a < b, f, g), s if u < v else t),
                (Distinct(a, b, k), len({u, v, k}) == 3),
                (AtMost(f, g, a < b, k), s + t + (u < v) <= k),
                (AtLeast(f, k), s >= k),
                (PbLe([(f, w), (g, 2)], k), w * s + 2 * t <= k),
                (PbGe([(f, w), (g, -2)], k), w * s - 2 * t >= k),
                (PbEq([(f, 1), (g, 2)], k), s + 2 * t == k),
                (PbLe([], k), 0 <= k),
            ]
        )


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_every_route_gives_the_value(first_seed):
    set_option(max_depth=1000)
    for seed in range(first_seed, first_seed + 50):
        generator = Generator(seed)
        formula, truth = generator.formula(3)
        point = generator.reals + generator.bools
        s = Solver()
        s.add(formula)
        routes = [formula, simplify(formula), And(parse_smt2_string(s.to_smt2()))]
        s.reset()
        s.add(variable == value for variable, value in point)
        assert s.check() == sat
        model = s.model()
        for route in routes:
            assert bool(model.eval(route)) == bool(substitute(route, point)) == truth, seed
            assert s.check(route) == (sat if truth else unsat), seed
