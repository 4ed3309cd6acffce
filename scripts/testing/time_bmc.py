#!/usr/bin/env python3
"""Times solvers on bounded-model-checking scripts over a pipe, waiting for each answer."""

import argparse
import sys

from bmc import STYLES, unroll
from pipe import Pipe

# A system, its size and the depth: for each, a deep and easy run and a wide and hard one.
SUITE = [
    ("fischer", 2, 30),
    ("fischer", 4, 12),
    ("bakery", 2, 30),
    ("bakery", 4, 10),
    ("rooms", 2, 11),
    ("rooms", 4, 5),
    ("tanks", 2, 60),
    ("tanks", 4, 16),
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="+", help="commands, such as 'yices-smt2 --incremental'")
    solvers = parser.parse_args().solvers
    print("CPU seconds of", " | ".join(solvers))
    totals = [0.0] * len(solvers)
    for name, size, depth in SUITE:
        for style in STYLES:
            pieces = list(unroll(name, size, depth, style))
            answers, seconds = [], []
            for solver in solvers:
                pipe = Pipe(solver)
                answers.append([pipe.check(piece) for piece in pieces])
                seconds.append(pipe.close())
            label = f"{name} {size}, depth {depth}, {style}, {answers[0].count('sat')} sat"
            print(f"{label:44}", *(f"{each:8.3f}" for each in seconds), flush=True)
            if any(each != answers[0] for each in answers):
                print("the solvers disagree")
                return 1
            totals = [total + each for total, each in zip(totals, seconds)]
    print(f"{'total':44}", *(f"{total:8.3f}" for total in totals))
    return 0


if __name__ == "__main__":
    sys.exit(main())
