#!/usr/bin/env python3
"""Measures the figures of docs/icp.md, and prints them as Markdown tables.

FOLDER holds hys/ and QF_NRA/. ANSWERS has a path below FOLDER and its answer on each line.
Peak memory comes from GNU time, which must be /usr/bin/time.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

FIGURE_1 = Path(__file__).resolve().parent.parent / "benchmarks/examples/lines.hys"
DECIDED = ("sat", "unsat")


@dataclass(frozen=True)
class Run:
    answer: str
    seconds: float
    megabytes: float
    statistics: dict[str, float]


def measure(command: list[str]) -> Run:
    before = os.times()
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True, check=False
    )
    after = os.times()
    *lines, kilobytes = done.stderr.splitlines()
    report = next((line for line in lines if line.startswith("{")), "{}")
    answer = next((line for line in done.stdout.split() if line in DECIDED), "unknown")
    seconds = sum(after[2:4]) - sum(before[2:4])
    return Run(answer, seconds, int(kilobytes) / 1024, json.loads(report))


def to_smt2(text: str) -> str:
    """Rewrites, for Z3, the fully bracketed polynomial subset of .hys that the benchmarks use."""
    declarations, constraints = re.sub(r"--.*", "", text).split("EXPR")
    script = ["(set-logic QF_NRA)"]
    for low, high, names in re.findall(r"float\s*\[(.+?),(.+?)\]([^;]+);", declarations):
        for name in names.replace(",", " ").split():
            script.append(f"(declare-const {name} Real) (assert (<= {low} {name} {high}))")
    stack: list[list[str]] = [[]]
    for token in re.findall(r"-?[\w.]+|->|[<>]=|\S", constraints):
        if token == "(":
            stack.append([])
        elif token == ";":
            script.append(f"(assert {stack[0].pop()})")
        else:
            if token == ")":
                items = stack.pop()
                (operator,) = {item.replace("->", "=>") for item in items[1::2]}
                token = f"({operator} {' '.join(items[::2])})"
            while stack[-1][-1:] == ["!"] and token != "!":
                stack[-1].pop()
                token = f"(not {token})"
            stack[-1].append(token)
    return "\n".join([*script, "(check-sat)"])


def run_z3(z3: str, path: Path, limit: int) -> Run:
    with tempfile.NamedTemporaryFile("w", suffix=".smt2") as script:
        text = path.read_text()
        script.write(to_smt2(text) if path.suffix == ".hys" else text)
        script.flush()
        return measure([z3, f"-T:{limit}", script.name])


def table(heading: list[str], rows: list[list[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("|", " | ".join(row), "|")
    print()


def answers_row(name: str, runs: dict[str, Run], expected: dict[str, str]) -> list[str]:
    decided = {path: run for path, run in runs.items() if run.answer in DECIDED}
    counts = [sum(path.startswith(folder) for path in decided) for folder in ("hys/", "QF_NRA/")]
    wrong = sum(expected[path] not in (run.answer, "unknown") for path, run in decided.items())
    seconds = sum(run.seconds for run in decided.values())
    share = f"{len(decided)} ({len(decided) / len(runs):.0%})"
    return [name, *map(str, counts), share, str(wrong), f"{seconds:.1f}"]


def memory_row(name: str, runs: list[Run]) -> list[str]:
    def total(figure: str) -> float:
        return sum(run.statistics.get(figure, 0) for run in runs)

    return [
        name,
        f"{sum(run.seconds for run in runs):.2f}",
        f"{sum(run.megabytes for run in runs) / len(runs):.1f}",
        f"{total('icp_peak_graph_bytes') / 1024:,.0f}",
        f"{total('icp_removed_nodes'):,.0f} of {total('icp_deductions'):,.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("answers", type=Path, metavar="ANSWERS")
    parser.add_argument("--solver", default="smt-lra")
    parser.add_argument("--z3", help="the Z3 binary; left out if not given")
    parser.add_argument("--limit", type=int, default=5, help="seconds for each file")
    arguments = parser.parse_args()
    lines = map(str.split, arguments.answers.read_text().splitlines())
    expected = {row[0]: row[1] for row in lines if row and row[0].startswith(("hys/", "QF_NRA/"))}
    if not expected:
        sys.exit(f"{arguments.answers} lists no file in hys/ or QF_NRA/")

    def solve(path: Path, *flags: str) -> Run:
        limit = f"--timeout={arguments.limit}"
        return measure([arguments.solver, limit, "--stats=json", *flags, str(path)])

    def solve_all(*flags: str) -> dict[str, Run]:
        return {path: solve(arguments.folder / path, *flags) for path in expected}

    off = "--icp-compression=false"
    results = {"default": solve_all()}
    results |= {flag: solve_all(flag) for flag in (off, "--icp-relaxation=false")}
    if arguments.z3:
        results["Z3"] = {
            path: run_z3(arguments.z3, arguments.folder / path, arguments.limit)
            for path in expected
        }
    table(
        ["Configuration", "`hys/`", "`QF_NRA/`", "Decided", "Wrong", "CPU s on those"],
        [answers_row(name, runs, expected) for name, runs in results.items()],
    )

    pair = {"on": results["default"], "off": results[off]}
    common = [
        path
        for path in expected
        if path.startswith("hys/") and all(runs[path].answer in DECIDED for runs in pair.values())
    ]
    rows = [
        memory_row(f"Figure 1, {name}", [solve(FIGURE_1, "--theory=icp", *flags)])
        for name, flags in {"on": [], "off": [off]}.items()
    ]
    for name, runs in pair.items():
        rows.append(memory_row(f"{len(common)} `hys/` files, {name}", [runs[p] for p in common]))
    table(["Compression", "CPU s", "Mean peak MB", "Peak graphs, kB", "Nodes removed"], rows)


if __name__ == "__main__":
    main()
