"""Times one program under smt_lra and under Z3: build a model, solve it, and read every value.

python benchmark.py [CONSTRAINTS]
"""

import importlib
import random
import sys
import time
from fractions import Fraction
from typing import Any

SEED = 1
CONSTRAINTS_PER_JOB = 4
JOBS_PER_PROJECT = 10


def build(api: Any, constraints: int) -> tuple[Any, list[Any]]:
    """Projects of ten jobs, with windows, precedences, a shared machine and budgets."""
    rng = random.Random(SEED)
    start = [api.Real(f"start{job}") for job in range(constraints // CONSTRAINTS_PER_JOB)]
    effort = [api.Real(f"effort{job}") for job in range(len(start))]
    solver = api.Solver()
    for job, (s, e) in enumerate(zip(start, effort, strict=True)):
        first = job - job % JOBS_PER_PROJECT
        before, rival = (rng.randrange(first, job) if job > first else None for _ in range(2))
        solver.add(api.And(s >= rng.randrange(20), e >= 1))
        solver.add(2 * s + 3 * e <= 2000 + rng.randrange(100))
        if before is None or rival is None:
            solver.add(s <= 50, e <= 9)
        else:
            solver.add(s >= start[before] + effort[before] + rng.randrange(5))
            solver.add(api.Or(s + e <= start[rival], start[rival] + effort[rival] <= s))
    return solver, start + effort


def measure(name: str, constraints: int) -> float:
    api = importlib.import_module(name)
    clock = [time.process_time()]
    solver, variables = build(api, constraints)
    clock.append(time.process_time())
    assert solver.check() == api.sat
    clock.append(time.process_time())
    model = solver.model()
    values: list[Fraction] = [model[variable].as_fraction() for variable in variables]
    clock.append(time.process_time())
    stages = [end - begin for begin, end in zip(clock, clock[1:], strict=False)]
    text = "build {:.2f} s, check {:.2f} s, read {:.2f} s".format(*stages)
    print(f"{name:8} {text}; {len(values)} values, {sum(stages):.2f} s of CPU", flush=True)
    return sum(stages)


if __name__ == "__main__":
    # This folder has the package's source, which would hide the installed module.
    del sys.path[0]
    size = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    print(f"ratio    {measure('smt_lra', size) / measure('z3', size):.3f}")
