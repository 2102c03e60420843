"""The JVM's life, seen from outside a user's script."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

PRELUDE = """
import dimod, os, sys
from neurosa import NeuroSAError, NeuroSASampler
def solve(**limits):
    print(NeuroSASampler().sample_ising({'a': 1}, {'ab': 1}, **limits).first.energy, flush=True)
def slowly(seconds):
    bqm = dimod.generators.ran_r(1, 100, seed=1)
    print(NeuroSASampler().sample(bqm, time_limit=seconds).first.energy, flush=True)
def quickly():
    solve(num_sweeps=10**6, time_limit=0.01)
"""

TORUS = Path(__file__).resolve().parents[2] / "examples" / "torus.txt"
TORUS_VERTICES = 1600

Script = subprocess.Popen[str]
Start = Callable[[str], Script]


@pytest.fixture
def start() -> Iterator[Start]:
    scripts: list[Script] = []

    def start_script(code: str) -> Script:
        # A shell that runs the tests in the background would have Ctrl-C ignored.
        handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
        script = subprocess.Popen(
            [sys.executable, "-c", handler + PRELUDE + code],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        scripts.append(script)
        return script

    yield start_script
    for script in scripts:
        script.kill()
        script.communicate()


def line(script: Script) -> str:
    assert script.stdout
    return script.stdout.readline().strip()


def proceed(script: Script) -> None:
    assert script.stdin
    print(file=script.stdin, flush=True)


def processes() -> dict[int, int]:
    """Returns the parent of each live process that runs the worker."""
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,args="], text=True)
    rows = [row.split() for row in listing.splitlines()]
    return {int(row[0]): int(row[1]) for row in rows if row[-1] == "worker"}


def jvm_of(script: Script) -> int:
    (jvm,) = [pid for pid, parent in processes().items() if parent == script.pid]
    return jvm


def await_end(jvm: int) -> None:
    deadline = time.monotonic() + 60
    while jvm in processes():
        assert time.monotonic() < deadline, "the JVM is left behind"
        time.sleep(0.05)


def test_samplers_share_one_jvm_that_ends_with_python(start: Start) -> None:
    script = start("quickly(); input(); quickly(); input()")
    assert line(script) == "-2.0"
    jvm = jvm_of(script)
    proceed(script)
    assert line(script) == "-2.0"
    assert jvm_of(script) == jvm

    proceed(script)

    assert script.wait() == 0
    assert jvm not in processes()


def test_jvm_ends_when_python_is_killed_during_a_run_even_with_a_forked_child(start: Start) -> None:
    script = start("quickly()\nif os.fork() == 0: sys.stdin.read()\nelse: slowly(999)")
    line(script)
    jvm = jvm_of(script)
    time.sleep(0.3)

    script.kill()

    await_end(jvm)


def test_ctrl_c_ends_the_run_and_the_next_call_works(start: Start) -> None:
    script = start(
        "quickly()\ntry: print(flush=True); slowly(999)\nexcept KeyboardInterrupt: quickly()"
    )
    line(script)
    line(script)
    jvm = jvm_of(script)
    time.sleep(0.3)

    script.send_signal(signal.SIGINT)

    assert line(script) == "-2.0"
    assert script.wait() == 0
    await_end(jvm)


def test_jvm_that_dies_is_reported_and_replaced(start: Start) -> None:
    script = start(
        f"import math, neurosa\ntry: neurosa.solve({str(TORUS)!r}, time_limit=math.inf,"
        " progress=lambda news: print(flush=True))\n"
        "except NeuroSAError as error: print(error); quickly()"
    )
    line(script)

    os.kill(jvm_of(script), signal.SIGKILL)

    while not (last := line(script)):
        assert script.poll() is None
    assert last == "neurosa ended with status -9."
    assert line(script) == "-2.0"


def test_ctrl_c_returns_the_best_so_far_of_a_file_and_keeps_the_jvm(start: Start) -> None:
    script = start(
        f"import math, neurosa\nresult = neurosa.solve({str(TORUS)!r}, time_limit=math.inf,"
        " progress=lambda news: print(flush=True))\n"
        "print(result.stop_reason, result.status, len(result.values), flush=True); input()"
    )
    line(script)
    jvm = jvm_of(script)

    script.send_signal(signal.SIGINT)

    while not (last := line(script)):
        assert script.poll() is None
    assert last == f"CANCELLED FEASIBLE {TORUS_VERTICES}"
    assert jvm_of(script) == jvm


@pytest.mark.parametrize(
    ("variable", "advice"), [("PATH", "'neurosa' is not on PATH"), ("JAVA_HOME", "Install Java 17")]
)
def test_missing_program_is_named(start: Start, tmp_path: Path, variable: str, advice: str) -> None:
    script = start(
        f"os.environ[{variable!r}] = {str(tmp_path)!r}\n"
        "try: quickly()\nexcept NeuroSAError as error: print(error)"
    )

    assert advice in script.communicate()[0]
