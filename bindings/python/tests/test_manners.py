"""Threads, signals, memory, and calls in any order."""

import os
import random
import signal
import subprocess
import sys
import threading
import time

import pytest

from smt_lra import *


@pytest.fixture
def hard():
    """A solver with random clauses of three literals, as many as make the search hopeless."""
    rng, variables = random.Random(1), BoolVector("v", 1500)
    literals = variables + [Not(variable) for variable in variables]
    s = Solver()
    s.add(Or(rng.sample(literals, 3)) for _ in range(7000))
    return s


def when_busy(s, action):
    """Starts a thread that acts once the solver is checking. It can only if the GIL is free."""

    def wait_and_act():
        while True:
            try:
                s.statistics()
            except SolverError:
                return action()
            time.sleep(0.01)

    thread = threading.Thread(target=wait_and_act)
    thread.start()
    return thread


def test_timeout_is_in_milliseconds_and_can_be_lifted(hard):
    hard.set(timeout=50)
    assert hard.check() == unknown and hard.reason_unknown() == "timeout"
    hard.set(timeout=0)
    assert hard.check(False) == unsat


def test_another_thread_interrupts_a_check(hard):
    thread = when_busy(hard, hard.interrupt)
    assert hard.check() == unknown and hard.reason_unknown() == "interrupted"
    thread.join()
    hard.interrupt()
    assert hard.check(False) == unsat


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_check(hard):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = when_busy(hard, lambda: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        hard.check()
    thread.join()
    signal.signal(signal.SIGINT, before)
    assert hard.check(False) == unsat


def run_program(text):
    program = "from smt_lra import *\n" + text
    return subprocess.run([sys.executable, "-c", program], check=True, capture_output=True).stdout


def test_the_interpreter_exits_while_a_daemon_thread_checks():
    output = run_program("""
import random, threading, time
literals = [f(v) for v in BoolVector("v", 1500) for f in (Not, And)]
s = Solver()
s.add(Or(random.sample(literals, 3)) for _ in range(7000))
threading.Thread(target=s.check, daemon=True).start()
time.sleep(0.2)
print("done")
""")
    assert output.strip() == b"done"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(
    "step",
    [
        "Sum([Real(f'v{i}_{j}') * j for j in range(20)]) > i",
        "with s: s.add([Real(f'v{i}_{j}') + x > i for j in range(20)])",
    ],
)
def test_terms_that_nobody_holds_are_freed(step):
    growth = run_program(f"""
def pages():
    return int(open("/proc/self/statm").read().split()[1])
s, x = Solver(), Real("x")
for i in range(1000):
    if i == 100:
        before = pages()
    {step}
print(pages() - before)
""")
    assert int(growth) < 100


@pytest.mark.parametrize("make", [Solver, Optimize])
def test_calls_in_any_order_answer_or_raise(make):
    rng, (x, y), p = random.Random(1), Reals("x y"), Bool("p")
    things = [x, p, x > y, x < y, Or(p, x == 1), x * y > 0, x / 0 > 1, True, 2, -1, "p", "(", None]
    s = make()
    methods = [name for name in dir(s) if name[0] != "_" and name not in ("ctx", "help")]
    answers = set()
    for name in rng.choices(methods + ["check", "add"] * 3, k=3000):
        try:
            result = getattr(s, name)(*rng.sample(things, rng.randrange(3)))
        except (SolverError, TypeError):
            continue
        if name == "check":
            answers.add(result)
            assert result != sat or s.model().eval(And(s.assertions()))
    assert answers == {sat, unsat}
