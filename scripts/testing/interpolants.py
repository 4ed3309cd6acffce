#!/usr/bin/env python3
"""Has Z3 confirm interpolants: those of the given files, or of seeded random scripts with scopes.

Each must follow from the one before and the part between them, and use only shared symbols.
"""

import argparse
import re
import shlex
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random

from differential import Expression, parse, show

ALGORITHMS = [
    [f"--interpolation-bool-algorithm={boolean}", f"--interpolation-lra-algorithm={arithmetic}"]
    for boolean in ("mcmillan", "pudlak", "dual")
    for arithmetic in ("farkas", "dual", "decomposed", "dual-decomposed")
]
SYMBOL = re.compile(r"\|[^|]*\||[^\s()]+")


def random_script(seed: int) -> str:
    """A path through a small system, whose parts lie in scopes with other checks between them."""
    random = Random(seed)
    steps = random.randint(2, 5)

    def number() -> str:
        value = random.randint(-3, 3)
        return str(value) if value >= 0 else f"(- {-value})"

    def term(step: int) -> str:
        x, y = (f"{random.choice('xyz')}{step}" for _ in range(2))
        choices = [x, f"(+ {x} {number()})", f"(- {x} {y})", f"(+ {x} (* 2 {y}))", number()]
        return random.choice([*choices, f"(ite p{step} {x} {number()})"])

    def condition(step: int) -> str:
        return f"({random.choice(['<', '<=', '=', '>'])} {term(step)} {term(step)})"

    def move(step: int) -> str:
        updates = [f"({random.choice(['=', '=', '<='])} {v}{step + 1} {term(step)})" for v in "xyz"]
        return f"(and {condition(step)} (= p{step + 1} {condition(step)}) {' '.join(updates)})"

    lines = ["(set-option :produce-interpolants true)"]
    lines += ["(set-option :produce-unsat-cores true)"] * (seed % 3 == 0)
    for step in range(steps + 1):
        lines += [f"(declare-const {v}{step} Real)" for v in "xyz"]
        lines.append(f"(declare-const p{step} Bool)")
    parts = [f"(and (= x0 {number()}) (<= 0 y0 z0 2))"]
    parts += [f"(or {move(step)} {move(step)})" for step in range(steps)]
    parts.append(f"(and {condition(steps)} {condition(steps)} (> x{steps} 4))")
    for index, part in enumerate(parts):
        if random.random() < 0.2:
            lines.append(f"(push 1) (assert (< {term(0)} {term(steps)})) (check-sat) (pop 1)")
        lines += ["(push 1)"] * (random.random() < 0.3)
        lines.append(f"(assert (! {part} :named part{index}))")
    names = " ".join(f"part{index}" for index in range(len(parts)))
    return "\n".join([*lines, "(check-sat)", f"(get-interpolants {names})"])


def obligations(script: str, interpolants: list[Expression]) -> str:
    """A script for Z3 whose every check must be unsat. Raises on a symbol that is not shared."""
    commands = [command for command in parse(script) if isinstance(command, list)]
    declarations = [c for c in commands if str(c[0]).startswith("declare-")]
    declared = {show(declaration[1]).strip("|") for declaration in declarations}
    named = {show(c[1][3]): show(c[1][1]) for c in commands if c[0] == "assert" and c[1][0] == "!"}
    query = next(c for c in commands if c[0] == "get-interpolants")
    groups = [[part] if isinstance(part, str) else part[1:] for part in query[1:]]
    parts = [f"(and true {' '.join(named[show(name)] for name in group)})" for group in groups]
    links = ["true", *map(show, interpolants), "false"]
    if len(links) != len(parts) + 1:
        raise ValueError(f"{len(interpolants)} interpolants for {len(parts)} parts")

    def symbols(*texts: str) -> set[str]:
        return {word.strip("|") for text in texts for word in SYMBOL.findall(text)} & declared

    for cut in range(1, len(parts)):
        if strangers := symbols(links[cut]) - (symbols(*parts[:cut]) & symbols(*parts[cut:])):
            raise ValueError(f"interpolant {cut} has symbols that are not shared: {strangers}")
    checks = [
        f"(push 1) (assert {before}) (assert {part}) (assert (not {after})) (check-sat) (pop 1)"
        for before, part, after in zip(links, parts, links[1:])
    ]
    return "\n".join(["(set-option :numeral-as-real true)", *map(show, declarations), *checks])


def confirm(script: str, solver: list[str], z3: str, timeout: int) -> tuple[str, int, float]:
    """The verdict, the length of the reply, and the solver's seconds."""
    start = time.monotonic()
    done = subprocess.run(
        solver, input=script, capture_output=True, text=True, timeout=timeout, check=True
    )
    seconds = time.monotonic() - start
    *_, answer, reply = parse(done.stdout)
    if answer == "sat":
        return "sat", 0, seconds
    if isinstance(reply, str) or reply[:1] == ["error"]:
        raise ValueError(show(reply))
    text = obligations(script, reply)
    verdicts = subprocess.run(
        [z3, "-in", f"-T:{timeout}"], input=text, capture_output=True, text=True, check=False
    ).stdout.split()
    if set(verdicts) - {"unsat", "timeout"} or not verdicts:
        raise ValueError(f"Z3 says {' '.join(verdicts)}")
    return "too hard for Z3" if "timeout" in verdicts else "confirmed", len(show(reply)), seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="scripts; without any, random ones")
    parser.add_argument("--solver", default="smt-lra", help="the command, with any flags")
    parser.add_argument("--z3", default="z3", help="the path of Z3")
    parser.add_argument("--scripts", type=int, default=1000, help="how many random scripts")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first")
    parser.add_argument("--timeout", type=int, default=60, help="seconds for each process")
    arguments = parser.parse_args()
    sys.setrecursionlimit(1_000_000)
    solver = shlex.split(arguments.solver)
    seeds = range(arguments.seed, arguments.seed + arguments.scripts)
    cases = [(path.name, path.read_text(), solver) for path in arguments.files] or [
        (f"seed {seed}", random_script(seed), solver + ALGORITHMS[seed % len(ALGORITHMS)])
        for seed in seeds
    ]
    verdicts: Counter[str] = Counter()
    for name, script, command in cases:
        try:
            verdict, size, seconds = confirm(script, command, arguments.z3, arguments.timeout)
        except (ValueError, subprocess.SubprocessError) as error:
            print(f"{name}: {error}", *([] if arguments.files else [script]), sep="\n")
            return 1
        verdicts[verdict] += 1
        if arguments.files:
            print(f"{name}: {verdict}, {size} bytes in {seconds:.2f} s", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    return 0


if __name__ == "__main__":
    sys.exit(main())
