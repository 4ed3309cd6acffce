#!/usr/bin/env python3
"""Measures whether rounds of push, assert, check and pop run in flat time and memory (on Linux).

Each round declares a variable and asserts constraints with new coefficients, so that nothing can
be reused. Fails if the last tenth of the rounds costs much more than the second.
"""

import argparse
import sys
from collections import Counter
from random import Random

from formulas import integer
from pipe import Pipe

VARIABLES = 12
BLOCKS = 10
# What still counts as flat: a ratio of CPU time, and megabytes of growth.
TIME_SLACK = 1.5
MEMORY_SLACK = 2.0


def base() -> str:
    lines = ["(set-logic QF_LRA)"] + [f"(declare-fun x{i} () Real)" for i in range(VARIABLES)]
    for i in range(VARIABLES):
        x, y = f"x{i}", f"x{(i + 1) % VARIABLES}"
        lines.append(f"(assert (and (<= 0 {x} 10) (or (<= (+ {x} 2) {y}) (<= (+ {y} 2) {x}))))")
    return "\n".join([*lines, "(check-sat)", ""])


def one_round(random: Random, number: int) -> str:
    def form() -> str:
        chosen = random.sample(range(VARIABLES), 3)
        return " ".join(f"(* {integer(random.randint(-99, 99))} x{i})" for i in chosen)

    y, bound = f"y{number}", random.randint(0, 1500)
    return (
        f"(push 1) (declare-fun {y} () Real) (assert (= {y} (+ {form()})))"
        f"(assert (or (> {y} {bound}) (> (+ {y} {form()}) {2 * bound}))) (check-sat)"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", default="smt-lra", help="the command, with any flags")
    parser.add_argument("--rounds", type=int, default=100_000)
    arguments = parser.parse_args()
    random, pipe, block = Random(0), Pipe(arguments.solver), max(arguments.rounds // BLOCKS, 1)
    pipe.check(base())
    answers: Counter[str] = Counter()
    costs, sizes, before = [], [], pipe.usage()[0]
    print("  rounds  CPU µs a round  resident MB")
    for number in range(1, block * BLOCKS + 1):
        answers[pipe.check(("(pop 1)" if number > 1 else "") + one_round(random, number))] += 1
        if number % block == 0:
            seconds, megabytes = pipe.usage()
            costs.append((seconds - before) / block * 1e6)
            sizes.append(megabytes)
            before = seconds
            print(f"{number:8} {costs[-1]:15.1f} {megabytes:12.1f}", flush=True)
    pipe.close()
    flat = costs[-1] <= TIME_SLACK * costs[1] and sizes[-1] <= sizes[1] + MEMORY_SLACK
    print(f"{answers['sat']} sat, {answers['unsat']} unsat:", "flat" if flat else "NOT FLAT")
    return 0 if flat else 1


if __name__ == "__main__":
    sys.exit(main())
