#!/usr/bin/env python3
"""Runs the random scripts of differential.py with proofs on, and has Carcara check each proof.

Carcara is given the declarations, and only those assertions and assumptions that were in force at
the check. So a proof that leans on a closed scope is refused.
"""

import argparse
import re
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from families import FAMILIES
from scenarios import Check, Script, generate, generate_medium

CHECK = ["check", "--expand-let-bindings", "--allow-int-real-subtyping"]
# A proof that needs this flag too says so in its first line.
DEFINITIONS = "--apply-function-defs"
REPLY = re.compile(r"^(sat|unsat)\n(?:\(\n(.*?)^\)$|(\(error .*?$))", re.MULTILINE | re.DOTALL)
# Some scripts go beyond QF_LRA, and must then be refused a proof.
BEYOND = re.compile(r"cannot read \(\(_ |only by constants")
SCOPE = re.compile(r"\((push|pop) (\d+)\)")


class Refusal(Exception):
    pass


def readable(text: str) -> str:
    """QF_LRA has no `abs`, so a script with it has no proof."""
    return text.replace("(abs ", "(- ")


def with_proofs(script: Script) -> str:
    lines = [f"{c.command} (get-proof)" if isinstance(c, Check) else c.text for c in script]
    return readable("\n".join(["(set-option :produce-proofs true)", *lines]))


def problems(script: Script) -> Iterator[str]:
    """For each check, a script without scopes that asks the same."""
    declarations: list[str] = []
    scopes: list[list[str]] = [[]]
    for command in script:
        if isinstance(command, Check):
            assertions = [line for scope in scopes for line in scope]
            yield readable("\n".join([*declarations, *assertions, command.command]))
        elif change := SCOPE.fullmatch(command.text):
            count = int(change[2])
            scopes = scopes + [[] for _ in range(count)] if change[1] == "push" else scopes[:-count]
        elif command.text == "(reset-assertions)":
            scopes = [[]]
        elif command.text.startswith("(assert "):
            scopes[-1].append(command.text)
        else:
            declarations.append(command.text)


def run(command: list[str], text: str, timeout: float) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            command, input=text, capture_output=True, text=True, timeout=timeout, check=False
        )
    except subprocess.TimeoutExpired:
        raise Refusal(f"{command[0]} takes over {timeout} s") from None


def check_script(script: Script, arguments: argparse.Namespace) -> list[str]:
    """The rule of every step of every proof, and `proof` for each proof."""
    done = run(shlex.split(arguments.solver), with_proofs(script), arguments.timeout)
    if done.returncode != 0:
        raise Refusal(f"the solver fails: {done.stderr[:300] or done.stdout[-300:]}")
    replies, expected = REPLY.findall(done.stdout), list(problems(script))
    if len(replies) != len(expected):
        raise Refusal(f"{len(expected)} checks have {len(replies)} answers")
    rules = []
    for number, ((answer, proof, error), problem) in enumerate(zip(replies, expected), 1):
        if BEYOND.search(error) or "((_ " in problem:
            continue
        if bool(proof) != (answer == "unsat"):
            raise Refusal(f"check {number} is {answer}, and its proof is {error or 'given'}")
        if proof:
            path = arguments.save / "problem.smt2"
            path.write_text(problem)
            flags = [DEFINITIONS] * (DEFINITIONS in proof.partition("\n")[0])
            verdict = run([arguments.carcara, *CHECK, *flags, "-", str(path)], proof, arguments.timeout)
            if verdict.stdout.strip() != "valid":
                (arguments.save / "problem.smt2.alethe").write_text(proof)
                raise Refusal(f"check {number}, in {path}: {verdict.stderr.strip()[:600]}")
            path.unlink()
            rules += ["proof", *re.findall(r":rule (\w+)", proof)]
    return rules


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--solver", default="smt-lra", help="the command under test, with any flags"
    )
    parser.add_argument("--carcara", default="carcara", help="the path of Carcara")
    parser.add_argument(
        "--medium",
        nargs="*",
        choices=FAMILIES,
        help="formulas that need a real search: all families, or those named",
    )
    parser.add_argument("--proofs", type=int, default=1000, help="stop after this many proofs")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first script")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for one process")
    parser.add_argument("--save", type=Path, default=Path(), help="the folder for a failing script")
    arguments = parser.parse_args()
    script_of: Callable[[int], Script] = generate
    if arguments.medium is not None:
        families = [FAMILIES[name] for name in arguments.medium or FAMILIES]
        script_of = partial(generate_medium, families)

    rules: Counter[str] = Counter()
    seed = arguments.seed
    while rules["proof"] < arguments.proofs:
        script = script_of(seed)
        try:
            rules.update(check_script(script, arguments))
        except Refusal as refusal:
            path = arguments.save / f"seed-{seed}.smt2"
            path.write_text(with_proofs(script))
            print(f"{path}: {refusal}")
            return 1
        except OSError as error:
            parser.error(str(error))
        seed += 1
    print(f"seeds {arguments.seed} to {seed - 1}: {rules.pop('proof', 0)} proofs are valid")
    print(", ".join(f"{count} {rule}" for rule, count in rules.most_common()))
    return 0


if __name__ == "__main__":
    sys.exit(main())
