#!/usr/bin/env python3
"""Checks that the answers under --partition add up to that of the whole, on the fuzzer's seeded
scripts or on files."""

import argparse
import re
import shlex
import subprocess
import sys
from pathlib import Path

from scenarios import generate, text_of


def solve(command: list[str], text: str) -> tuple[list[str], set[str]]:
    """The answers, and the splits that the notes name."""
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{shlex.join(command)} ends with status {done.returncode}: {done.stderr[-300:]}")
    answers = [line for line in done.stdout.splitlines() if line in ("sat", "unsat", "unknown")]
    return answers, set(re.findall(r"\(split (\w+)\)", done.stderr))


def total(answers: tuple[str, ...]) -> str:
    return next(answer for answer in ("sat", "unknown", "unsat") if answer in answers)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="SMT-LIB files with one check each")
    parser.add_argument("--solver", default="smt-lra --schedules short", help="with any flags")
    parser.add_argument("--parts", type=int, default=3)
    parser.add_argument("--scripts", type=int, default=1000, help="how many, if there is no file")
    arguments = parser.parse_args()
    solver, count = shlex.split(arguments.solver), arguments.parts
    checks = divided = 0
    for file in arguments.files or [None]:
        seeds = range(arguments.scripts)
        text = file.read_text() if file else "".join(text_of(generate(seed)) for seed in seeds)
        whole, _ = solve(solver, text)
        parts = [solve([*solver, f"--partition={i + 1}/{count}"], text) for i in range(count)]
        if file and len(set().union(*(splits for _, splits in parts))) > 1:
            sys.exit(f"{file}: the parts come from different splits")
        by_check = zip(*(answers for answers, _ in parts), strict=True)
        for number, (expected, answers) in enumerate(zip(whole, by_check, strict=True), 1):
            if {expected, total(answers)} == {"sat", "unsat"}:
                sys.exit(f"{file or 'scripts'}: check {number} is {expected}, its parts {answers}")
            checks += "unknown" not in (expected, total(answers))
            divided += len(set(answers)) > 1
    print(f"{checks} checks add up; in {divided} the parts' answers differ")
    return 0


if __name__ == "__main__":
    sys.exit(main())
