"""Keeps one `neurosa worker` alive for all the samplers of a process."""

import atexit
import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Sequence

from neurosa._backend import NeuroSAError, Record


class _Process:
    """A JVM. It exits once its input closes, so it ends with Python even if that is killed."""

    def __init__(self) -> None:
        command = shutil.which("neurosa")
        if command is None:
            raise NeuroSAError(
                "the command 'neurosa' is not on PATH. Add the directory that holds it (a"
                " checkout, or bin/ of a release), or pass url= to use a running service."
            )
        try:
            # In a session of its own, Ctrl-C at an idle prompt does not reach it. Without
            # buffers, a forked child has nothing to flush into the pipe.
            self._jvm = subprocess.Popen(
                [command, "worker"],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except OSError as error:
            raise NeuroSAError(f"{command} cannot be started: {error}") from error
        assert self._jvm.stdin and self._jvm.stdout and self._jvm.stderr  # noqa: PT018
        self._pipes = (self._jvm.stdin, self._jvm.stdout, self._jvm.stderr)
        self._last_words: deque[str] = deque(maxlen=20)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def is_alive(self) -> bool:
        return self._jvm.poll() is None

    def ask(self, request: Record) -> Record:
        requests, answers, _ = self._pipes
        unsent = memoryview(json.dumps(request).encode() + b"\n")
        # If the JVM is gone, its last words say more than the broken pipe.
        with contextlib.suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[requests.write(unsent) :]
        line = bytearray()
        while not line.endswith(b"\n"):
            part = answers.read(1 << 16)
            if not part:
                raise self._failure()
            line += part
        answer: Record = json.loads(line)
        return answer

    def stop(self) -> None:
        """Ends the whole group, since a checkout's launcher may be in the middle of a build."""
        if self.is_alive():
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._jvm.pid, signal.SIGKILL)
        self._jvm.wait()
        self._listener.join(timeout=1)
        self.close_pipes()

    def close_pipes(self) -> None:
        for pipe in self._pipes:
            pipe.close()

    def _listen(self) -> None:
        for raw in self._pipes[2]:
            line = raw.decode(errors="replace").rstrip()
            self._last_words.append(line.removeprefix("error: "))
            if not line.startswith("error: "):
                print(line, file=sys.stderr)

    def _failure(self) -> NeuroSAError:
        status = self._jvm.wait()
        self._listener.join(timeout=1)
        return NeuroSAError("\n".join([f"neurosa ended with status {status}.", *self._last_words]))


class Worker:
    """Solves in a JVM that starts on first use. Calls from several threads take turns."""

    def __init__(self) -> None:
        self._turn = threading.Lock()
        self._process: _Process | None = None
        atexit.register(self._stop)
        os.register_at_fork(after_in_child=self._leave_to_parent)

    def solve(self, problem: Record, runs: Sequence[Record]) -> list[Record]:
        results: list[Record] = []
        with self._turn:
            for run in runs:
                answer = self._ask(run if results else problem | run)
                if "error" in answer:
                    raise (ValueError if answer["badInput"] else NeuroSAError)(answer["error"])
                results.append(answer)
        return results

    def start(self) -> int:
        """Starts the JVM unless it runs, and returns the nanoseconds that this took."""
        before = time.perf_counter_ns()
        with self._turn:
            if self._process is None or not self._process.is_alive():
                self._ask({})
        return time.perf_counter_ns() - before

    def close(self) -> None:
        with self._turn:
            self._stop()

    def _ask(self, request: Record) -> Record:
        if self._process is None or not self._process.is_alive():
            self._stop()
            self._process = _Process()
        try:
            return self._process.ask(request)
        except BaseException:
            # After Ctrl-C, the run would go on, and its answer would be taken for the next one's.
            self._stop()
            raise

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.stop()

    def _leave_to_parent(self) -> None:
        self._turn = threading.Lock()
        if self._process is not None:
            self._process.close_pipes()
            self._process = None


WORKER = Worker()
