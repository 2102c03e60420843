"""Keeps one `neurosa worker` alive for all the calls of a process."""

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
from collections.abc import Iterator, Sequence
from pathlib import Path

from neurosa._backend import Listener, NeuroSAError, Record

_BUNDLED = Path(__file__).with_name("runtime") / "bin" / "neurosa"
"""A wheel has it. A checkout on PYTHONPATH uses the command on PATH."""


def _search_path() -> str:
    """Adds the places of the shell's tools, and of a Java that conda has installed."""
    places = [os.environ.get("PATH"), str(Path(sys.prefix, "bin")), os.defpath]
    return os.pathsep.join(filter(None, places))


def _command() -> list[str]:
    if _BUNDLED.exists():
        return [shutil.which("bash", path=_search_path()) or "bash", str(_BUNDLED)]
    command = shutil.which("neurosa")
    if command is None:
        raise NeuroSAError(
            "this copy of the package has no solver in it, and the command 'neurosa' is not on"
            " PATH. Install the package with pip, or pass url= to use a running service."
        )
    return [command]


class _Process:
    """A JVM. It exits once its input closes, so it ends with Python even if that is killed."""

    def __init__(self) -> None:
        command = _command()
        try:
            # In a session of its own, Ctrl-C at an idle prompt does not reach it. Without
            # buffers, a forked child has nothing to flush into the pipe.
            self._jvm = subprocess.Popen(
                [*command, "worker"],
                env=os.environ | {"PATH": _search_path()},
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except OSError as error:
            raise NeuroSAError(f"{command[0]} cannot be started: {error}") from error
        assert self._jvm.stdin and self._jvm.stdout and self._jvm.stderr  # noqa: PT018
        self._pipes = (self._jvm.stdin, self._jvm.stdout, self._jvm.stderr)
        self._unread = bytearray()
        self._last_words: deque[str] = deque(maxlen=20)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def is_alive(self) -> bool:
        return self._jvm.poll() is None

    def send(self, line: str) -> None:
        unsent = memoryview(f"{line}\n".encode())
        # If the JVM is gone, its last words say more than the broken pipe.
        with contextlib.suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[self._pipes[0].write(unsent) :]

    def receive(self, listener: Listener | None) -> Record:
        """Returns the next answer. After Ctrl-C, another call goes on where this one was."""
        while True:
            searched = 0
            while (end := self._unread.find(b"\n", searched)) < 0:
                searched = len(self._unread)
                self._unread += self._pipes[1].read(1 << 16)
                if len(self._unread) == searched:
                    raise self._failure()
            record: Record = json.loads(self._unread[:end])
            del self._unread[: end + 1]
            if "progress" not in record:
                return record
            if listener:
                listener(record)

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
        with self._turn:
            return [_checked(self._ask(run if i else problem | run)) for i, run in enumerate(runs)]

    def follow(self, request: Record, listener: Listener | None) -> Record:
        with self._turn, self._running() as process:
            process.send(json.dumps(request | {"progress": listener is not None}))
            try:
                answer = process.receive(listener)
            except KeyboardInterrupt:
                process.send("cancel")
                answer = process.receive(None)
        return _checked(answer)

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
        with self._running() as process:
            process.send(json.dumps(request))
            return process.receive(None)

    @contextlib.contextmanager
    def _running(self) -> Iterator[_Process]:
        if self._process is None or not self._process.is_alive():
            self._stop()
            self._process = _Process()
        try:
            yield self._process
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


def _checked(answer: Record) -> Record:
    if "error" in answer:
        raise (ValueError if answer["badInput"] else NeuroSAError)(answer["error"])
    return answer


WORKER = Worker()
