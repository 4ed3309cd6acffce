#!/usr/bin/env python3
"""Reruns the experiments of the papers on conflict resolution and bound propagation.

Generates the random systems, runs every configuration on them with smt-lra-bench, prints a
Markdown table for each experiment, and writes the time of every run to OUTPUT/NAME.csv.
The same command again resumes an interrupted run, and a larger --count adds to a finished one.
"""

import argparse
import csv
import shlex
import shutil
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

FORMAT = "smt-lra-back-ends/1"
WINNING_MARGIN = 1.5
"""How many times faster a run must be to count as a win: less is noise on short runs."""


@dataclass(frozen=True)
class Experiment:
    title: str
    shape: str
    """Flags of `smt-lra-bench generate`."""
    count: int
    published_limit: float
    configurations: dict[str, str]
    """Flags of `smt-lra`, by name."""


@dataclass(frozen=True)
class Run:
    answer: str | None
    seconds: float


Runs = dict[str, dict[str, Run]]
"""By configuration, then by file."""

CRA_FLAGS = {
    **{rule: f"--cra-conflict {rule}" for rule in ["MO", "RM", "FC", "RC"]},
    **{rule: f"--cra-value {rule}" for rule in ["BMP", "MP", "MIN", "MAX", "SW", "RA"]},
    **{rule: f"--cra-order {rule}" for rule in ["degree", "LO", "RO"]},
    **{rule: f"--cra-half-bounded {rule}" for rule in ["pow2", "const10"]},
    "BJ": "--cra-resolvents BJ",
    "gcd": "--cra-reduce gcd",
    "prep": "--cra-preprocess prep",
}
CRA_ABSENT = {
    "BJ": "--cra-resolvents all",
    "gcd": "--cra-reduce none",
    "prep": "--cra-preprocess none",
}
CRA_BUNDLES = [
    "MO_BMP_BJ_pow2_gcd_degree_prep",
    "RM_BMP_BJ_pow2_gcd_degree_prep",
    "FC_BMP_BJ_pow2_gcd_degree_prep",
    "RC_BMP_BJ_pow2_gcd_degree_prep",
    "MO_MP_BJ_pow2_gcd_degree_prep",
    "MO_MIN_BJ_pow2_gcd_degree_prep",
    "MO_MAX_BJ_pow2_gcd_degree_prep",
    "MO_SW_BJ_pow2_gcd_degree_prep",
    "MO_RA_BJ_pow2_gcd_degree_prep",
    "MO_BMP_pow2_gcd_degree_prep",
    "MO_BMP_BJ_const10_gcd_degree_prep",
    "MO_BMP_BJ_pow2_degree_prep",
    "MO_BMP_BJ_pow2_gcd_degree",
    # The paper's three best on random systems, and its choice against other solvers.
    "MO_BMP_BJ_pow2_gcd_RO",
    "MO_BMP_pow2_gcd_RO",
    "RM_BMP_pow2_gcd_RO",
    "MO_BMP_pow2_gcd_LO_prep",
]

BPA_VARIABLES = [
    "random",
    "first",
    "tightest-bound",
    "conflicting-and-collapsing",
    "recent-conflicting",
    "recent-collapsing",
]
BPA_VALUES = [
    "random",
    "smallest",
    "alternating",
    "lower-bound",
    "upper-bound",
    "middle",
    "tight",
    "cf",
]
BPA_CHANGES = [
    *(f"variable={rule}" for rule in BPA_VARIABLES),
    *(f"value={rule}" for rule in BPA_VALUES),
    *(f"improvement-limit={limit}" for limit in [1, 2, 4]),
    *(f"{name}=false" for name in ["add-collapsing", "conservative", "float-first"]),
]
BPA_PAPER = (
    "--bpa-variable=random --bpa-value=random --bpa-improvement-limit=3"
    " --bpa-add-collapsing=false --bpa-conservative=false"
)


def cra_flags(bundle: str) -> str:
    """The flags for a bundle that is named as in the paper."""
    parts = bundle.split("_")
    absent = [flag for name, flag in CRA_ABSENT.items() if name not in parts]
    return " ".join(["--theory cra", *(CRA_FLAGS[part] for part in parts), *absent])


def theories(*names: str) -> dict[str, str]:
    return {name: f"--theory {name}" for name in names}


EXPERIMENTS = {
    "baselines": Experiment(
        "The back ends on 13 to 22 variables",
        "--variables 13..22",
        400,
        20,
        theories("cra", "chernikov", "fm", "bpa", "simplex"),
    ),
    "cra": Experiment(
        "Bundles of CRA on 19 to 26 variables",
        "--variables 19..26",
        400,
        20,
        {bundle: cra_flags(bundle) for bundle in CRA_BUNDLES} | theories("simplex"),
    ),
    "bpa": Experiment(
        "Selectors of BPA on 60 variables and 100 constraints",
        "--variables 60 --constraints 100 --terms 2..4 --relations ge:7,gt:2,eq",
        400,
        60,
        theories("bpa")
        | {change.replace("=", ":"): f"--theory bpa --bpa-{change}" for change in BPA_CHANGES}
        | {"paper": f"--theory bpa {BPA_PAPER}"}
        | theories("cra", "simplex"),
    ),
}


def measure(title: str, count: int, limit: float, args: argparse.Namespace) -> Runs:
    """Runs an experiment. smt-lra-bench fails if two answers disagree or a solver crashes."""
    experiment = EXPERIMENTS[title]
    solvers = {name: f"smt-lra {flags}" for name, flags in experiment.configurations.items()}
    if args.z3:
        solvers["z3"] = shlex.quote(args.z3)
    systems, results = args.output / title / "systems", args.output / title / "results.csv"
    # The folder may hold more systems, from a run with a larger count.
    files = [f"random-{seed:05}.smt2" for seed in range(count)]
    generate = ["generate", *experiment.shape.split(), "--count", str(count), "-o", systems]
    run = ["run", *files, "--root", systems, "-o", results]
    run += ["--timeout", str(limit), "--jobs", str(args.jobs)]
    run += [f"--solver={name}={command}" for name, command in solvers.items()]
    for command in (generate, run):
        subprocess.run([args.bench, *command], check=True, stdout=sys.stderr)
    runs: Runs = {name: {} for name in solvers}
    with results.open(newline="") as file:
        for row in csv.DictReader(file):
            if row["solver"] in runs and row["file"] in files:
                answer = row["answer"] if row["outcome"] == "answered" else None
                runs[row["solver"]][Path(row["file"]).stem] = Run(answer, float(row["cpu_s"]))
    return runs


def answers_of(runs: Runs) -> dict[str, str]:
    """Each system's answer from whoever found it, in the order of the systems."""
    found = {file: run.answer for by in runs.values() for file, run in by.items() if run.answer}
    return {file: found.get(file, "unknown") for file in sorted(next(iter(runs.values())))}


def print_table(title: str, runs: Runs, limit: float) -> None:
    answers = answers_of(runs)
    kinds = [kind for kind in ["unsat", "sat", "unknown"] if kind in answers.values()]
    sizes = ", ".join(f"{list(answers.values()).count(kind)} {kind}" for kind in kinds)
    print(f"\n## {title}\n\n{sizes}; limit {limit:g} s.\n")
    unsolved = "".join(f" Unsolved {kind} |" for kind in kinds)
    print(f"| Configuration |{unsolved} Median ms | PAR-2 s | Wins over the simplex |")
    print("|---|" + "--:|" * (len(kinds) + 3))
    times = {
        name: {file: run.seconds if run.answer else 2 * limit for file, run in by.items()}
        for name, by in runs.items()
    }
    for name, by_file in runs.items():
        missed = [answers[file] for file, run in by_file.items() if not run.answer]
        median = statistics.median(times[name].values())
        cells = [
            name,
            *(missed.count(kind) for kind in kinds),
            f"{1000 * median:.1f}" if median <= limit else "–",
            f"{sum(times[name].values()):.2f}",
            sum(WINNING_MARGIN * times[name][file] < times["simplex"][file] for file in answers),
        ]
        print("| " + " | ".join(map(str, cells)) + " |")


def write_times(path: Path, runs: Runs, limit: float) -> None:
    """One row a system, with each configuration's CPU seconds, or nothing if it gave no answer."""
    with path.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["system", "answer", "limit_s", *runs, "format"])
        for system, answer in answers_of(runs).items():
            row = [by_file[system] for by_file in runs.values()]
            seconds = [f"{run.seconds:.4f}" if run.answer else "" for run in row]
            writer.writerow([system, answer, limit, *seconds, FORMAT])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    names = ", ".join(EXPERIMENTS)
    parser.add_argument("experiments", nargs="*", metavar="NAME", help=f"{names} (default: all)")
    parser.add_argument("--timeout", type=float, help="CPU seconds a run (default: as published)")
    parser.add_argument("--count", type=int, help="systems in each experiment (default: 400)")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once (default: 1)")
    parser.add_argument("--z3", default=shutil.which("z3"), help="default: from PATH, if there")
    parser.add_argument(
        "--bench",
        default=Path(__file__).resolve().parent.parent / "target/release/smt-lra-bench",
        help="smt-lra-bench, with smt-lra beside it (default: the release build)",
    )
    parser.add_argument("--output", type=Path, default=Path("back-ends"), help="default: back-ends")
    args = parser.parse_args()
    for name in args.experiments:
        if name not in EXPERIMENTS:
            parser.error(f"there is no experiment {name}: choose from {names}")
    if not shutil.which(args.bench):
        parser.error(f"cannot run {args.bench}: build it with cargo build --release")

    args.output.mkdir(parents=True, exist_ok=True)
    for name in args.experiments or EXPERIMENTS:
        experiment = EXPERIMENTS[name]
        limit = experiment.published_limit if args.timeout is None else args.timeout
        count = experiment.count if args.count is None else args.count
        try:
            runs = measure(name, count, limit, args)
        except subprocess.CalledProcessError as failure:
            print(f"{name}: smt-lra-bench failed with status {failure.returncode}", file=sys.stderr)
            return 1
        print_table(experiment.title, runs, limit)
        write_times(args.output / f"{name}.csv", runs, limit)
    return 0


if __name__ == "__main__":
    sys.exit(main())
