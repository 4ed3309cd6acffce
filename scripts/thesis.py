#!/usr/bin/env python3
"""Reruns the experiments of Goldwasser, "A Theory-Based Decision Heuristic for Disjunctive Linear
Arithmetic", and prints each table in Markdown beside the published figures.

Build first, with `cargo build --release`. The same command again resumes an interrupted run.
"""

import argparse
import csv
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

# The thesis's families, with its predicates for each dimension. It gives none for TM.
FAMILIES = {
    "sal": 6.1,
    "sc": 3.9,
    "uart": 6.1,
    "tta_startup": 6.9,
    "clock_synchro": 3.3,
    "spider_benchmarks": 3.2,
    "TM": None,
}

# As in the thesis's solver: the input's atoms, VSIDS for every variable, one polarity throughout,
# and whole backjumps.
SWITCHED_OFF = ["simplify", "justify", "cases", "first-fail", "excursions", "chrono"]
PLAIN = " ".join(f"--{technique}=false" for technique in SWITCHED_OFF)
LAZY = f"{PLAIN} --theory-check lazy"
# The laziest setting: a full check only when no decision is left.
LATE = f"{LAZY} --check-interval 0"

# The flags of each row of the thesis's Table 2, and its published score and seconds.
HEURISTICS = {
    "false": (f"{LAZY} --polarity false", (172, 72229.8)),
    "saved": (f"{LAZY} --polarity saved", (175, 68656.04)),
    "random": (f"{LAZY} --polarity random", (172, 78070.6)),
    "0-pivot": (f"{LAZY} --pivots 0", (180, 64887.43)),
    "2-pivot": (f"{LAZY} --pivots 2", (177, 70491.21)),
    "4-pivot": (f"{LAZY} --pivots 4", (174, 75261.75)),
    "14-pivot": (f"{LAZY} --pivots 14", (173, 84125.97)),
}

# What the thesis did not try.
VARIATIONS = {
    "eager": PLAIN,
    "0-pivot+backjumps": f"{LAZY} --check-backjumps",
    "4-pivot+conflicts": f"{LAZY} --pivots 4 --pivot-conflicts",
    "late:0-pivot": LATE,
    "late:4-pivot": f"{LATE} --pivots 4",
    "late:0-pivot+backjumps": f"{LATE} --check-backjumps",
    "late:4-pivot+conflicts": f"{LATE} --pivots 4 --pivot-conflicts",
}

# More curves than these would hide each other.
PLOTTED = ["false", "saved", "random", "0-pivot", "14-pivot", "eager"]

MEASURED = {
    "0-pivot": f"{LAZY} --pivots 0 --measure-decisions",
    "22-pivot": f"{LAZY} --pivots 22 --measure-decisions",
    "late:0-pivot": f"{LATE} --measure-decisions",
}

# Each share's wording, count and divisor, and what is published.
SHARES = [
    ("Decisions at a consistent point", "consistent_decisions", "measured_decisions", "78%"),
    ("Of those, the atom is implied", "implied_decisions", "consistent_decisions", "4.8%"),
    ("Of those, false is right", "right_false", "implied_decisions", "63.4%"),
    ("… saved is right", "right_saved", "implied_decisions", ""),
    ("… 0-pivot is right", "right_0_pivot", "implied_decisions", "72%"),
    ("… K-pivot is right", "right_chosen", "implied_decisions", "73% (K = 22)"),
]


@dataclass
class Run:
    solver: str
    family: str
    solved: bool
    # An unsolved file counts as the limit.
    seconds: float
    stats: dict[str, float]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    built = Path(__file__).resolve().parent.parent / "target" / "release" / "smt-lra-bench"
    parser.add_argument("benchmarks", type=Path, help="the QF_LRA folder of SMT-LIB")
    parser.add_argument("--timeout", type=float, default=60, help="CPU seconds a run (default 60)")
    parser.add_argument(
        "--list", type=Path, help="take only the files named here, as in benchmarks/thesis.txt"
    )
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="take every Nth file of each family"
    )
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time (default 1)")
    parser.add_argument("--output", type=Path, default=Path("thesis"), help="default: thesis")
    parser.add_argument("--bench", type=Path, default=built, help="the smt-lra-bench to use")
    arguments = parser.parse_args()
    if arguments.every < 1:
        parser.error("--every takes a number above 0")
    if arguments.list and not arguments.list.is_file():
        parser.error(f"there is no list {arguments.list}")
    if not arguments.bench.is_file():
        parser.error(f"there is no {arguments.bench}: run cargo build --release, or give --bench")
    return arguments


def listed_files(benchmarks: Path, names: Path) -> list[Path]:
    lines = [line.strip() for line in names.read_text().splitlines()]
    return [benchmarks.parent / line for line in lines if line and not line.startswith("#")]


def sample(benchmarks: Path, names: Path | None, every: int) -> list[Path]:
    """Paths from the folder above, so that they name the logic and then the family."""
    candidates = listed_files(benchmarks, names) if names else list(benchmarks.rglob("*.smt2"))
    files = []
    for family in FAMILIES:
        found = sorted(path for path in candidates if path.is_relative_to(benchmarks / family))
        if not found and not names:
            sys.exit(f"{benchmarks / family} has no .smt2 file")
        files += [path.relative_to(benchmarks.parent) for path in found[::every]]
    if not files:
        sys.exit(f"{names} has no file of these folders of {benchmarks.name}: {', '.join(FAMILIES)}")
    return files


def bench(arguments: argparse.Namespace, *words: object) -> None:
    """Ends the script if the tool fails, as it does after a wrong answer."""
    command = [str(word) for word in (arguments.bench.resolve(), *words)]
    if status := subprocess.run(command, stdout=sys.stderr, check=False).returncode:
        sys.exit(status)


def conduct(arguments: argparse.Namespace, name: str, solvers: dict[str, str]) -> list[Run]:
    results = arguments.output / f"{name}.csv"
    bench(
        arguments,
        *("run", arguments.output / "files.txt", "--root", arguments.benchmarks.parent),
        *("--timeout", arguments.timeout, "--jobs", arguments.jobs, "--output", results),
        *(f"--solver={solver}=smt-lra {flags}" for solver, flags in solvers.items()),
    )
    listed = set((arguments.output / "files.txt").read_text().splitlines())
    with results.open(newline="") as lines:
        return [read_run(row) for row in csv.DictReader(lines) if row["file"] in listed]


def read_run(row: dict[str, str]) -> Run:
    solved = row["outcome"] == "answered"
    seconds = float(row["cpu_s" if solved else "limit_s"])
    return Run(row["solver"], row["family"], solved, seconds, json.loads(row["stats"] or "{}"))


def table(title: str, header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    lines.insert(1, "|---" + "|--:" * (len(header) - 1) + "|")
    return f"### {title}\n\n" + "\n".join(lines) + "\n"


def dimensions(runs: list[Run]) -> str:
    rows = []
    for family, published in FAMILIES.items():
        stats = [run.stats for run in runs if run.family == family and run.solver == "0-pivot"]
        ratios = [ratio for one in stats if (ratio := one.get("predicates_per_dimension"))]
        ours = f"{mean(ratios):.1f}" if ratios else ""
        rows.append([family, str(len(ratios)), ours, str(published or "")])
    header = ["Family", "Files", "Predicates a dimension", "Published"]
    return table("Predicates for each dimension, by family", header, rows)


def scores(runs: list[Run]) -> str:
    def seconds(solver: str) -> float:
        return sum(run.seconds for run in runs if run.solver == solver)

    rows = []
    for solver in (*HEURISTICS, *VARIATIONS):
        solved = sum(run.solved for run in runs if run.solver == solver)
        ratio = seconds(solver) / seconds("false")
        published = ["", ""]
        if solver in HEURISTICS:
            score, total = HEURISTICS[solver][1]
            published = [str(score), f"{total / HEURISTICS['false'][1][1]:.2f}"]
        rows.append([solver, str(solved), f"{seconds(solver):.1f}", f"{ratio:.2f}", *published])
    header = ["Heuristic", "Solved", "Seconds", "Ratio", "Published: solved", "Published: ratio"]
    return table("Files solved and time, by heuristic", header, rows)


def accuracy(runs: list[Run]) -> str:
    def total(solver: str, name: str) -> float:
        return sum(run.stats.get(name, 0) for run in runs if run.solver == solver)

    def share(solver: str, count: str, divisor: str) -> str:
        whole = total(solver, divisor)
        return f"{total(solver, count) / whole:.1%}" if whole else ""

    counts = [f"{total(solver, 'measured_decisions'):,.0f}" for solver in MEASURED]
    rows = [["Decisions measured", *counts, "710,782"]]
    for wording, count, divisor, published in SHARES:
        rows.append([wording, *(share(solver, count, divisor) for solver in MEASURED), published])
    return table("How often each rule guesses right", ["", *MEASURED, "Published"], rows)


def main() -> None:
    arguments = parse_arguments()
    arguments.benchmarks = arguments.benchmarks.resolve()
    files = sample(arguments.benchmarks, arguments.list, arguments.every)
    arguments.output.mkdir(parents=True, exist_ok=True)
    (arguments.output / "files.txt").write_text("".join(f"{path}\n" for path in files))

    heuristics = {name: flags for name, (flags, _) in HEURISTICS.items()}
    timed = conduct(arguments, "times", heuristics | VARIATIONS)
    # Measuring takes time, so these runs are apart from the timed ones.
    measured = conduct(arguments, "decisions", MEASURED)
    bench(
        arguments,
        *("report", arguments.output / "times.csv", "--output", arguments.output / "report"),
        *("--title", "Decision heuristics"),
        *(f"--solver={solver}" for solver in PLOTTED),
    )
    print(f"{len(files)} files, at most {arguments.timeout:g} CPU seconds each.\n")
    print(dimensions(timed), scores(timed), accuracy(measured), sep="\n", end="")


if __name__ == "__main__":
    main()
