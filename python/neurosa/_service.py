"""Solves on a running service, through its HTTP API."""

import contextlib
import http.client
import json
import os
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from collections.abc import Sequence
from pathlib import Path

from neurosa._backend import Listener, NeuroSAError, Record

_CALL_SECONDS = 60.0
_CANCEL_SECONDS = 5.0
_OUTAGE_SECONDS = 60.0
_LONGEST_PAUSE_SECONDS = 0.25


class _UnavailableError(NeuroSAError):
    """The service did not answer, but may do so again."""


def _encoded(body: Record) -> tuple[bytes, str]:
    """Returns a body and its type. A file travels as bytes in a form, since it may be packed."""
    if "file" not in body:
        return json.dumps(body).encode(), "application/json"
    file = Path(body["file"])
    rest = {name: value for name, value in body.items() if name != "file"}
    name = urllib.parse.quote(file.name, safe=" ()+,")
    parts = {
        'name="request"': json.dumps(rest).encode(),
        f'name="file"; filename="{name}"': file.read_bytes(),
    }
    boundary = uuid.uuid4().hex
    form = b"".join(
        f"--{boundary}\r\nContent-Disposition: form-data; {what}\r\n\r\n".encode() + data + b"\r\n"
        for what, data in parts.items()
    )
    return form + f"--{boundary}--\r\n".encode(), f"multipart/form-data; boundary={boundary}"


class Service:
    def __init__(self, url: str, token: str | None) -> None:
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"url must start with http:// or https://, but it is {url!r}")
        self._url = url.rstrip("/")
        self._token = token or os.environ.get("NEUROSA_MONITOR_TOKEN")

    def solve(self, problem: Record, runs: Sequence[Record]) -> list[Record]:
        return [self._run(problem | run) for run in runs]

    def follow(self, request: Record, listener: Listener | None) -> Record:
        run_id = f"python-{uuid.uuid4()}"
        path = f"/api/runs/{run_id}"
        try:
            self.call("POST", "/api/runs", request | {"id": run_id})
            run = self.wait(path, "result", listener=listener)
        except KeyboardInterrupt:
            self.call("DELETE", path, timeout=_CANCEL_SECONDS)
            run = self.wait(path, "result")
        result: Record = run["result"]
        return result

    def close(self) -> None:
        """No connection outlives its call."""

    def _run(self, request: Record) -> Record:
        run_id = f"dimod-{uuid.uuid4()}"
        try:
            self.call("POST", "/api/runs", request | {"id": run_id})
            result: Record = self.wait(f"/api/runs/{run_id}", "result")["result"]
            return result
        except KeyboardInterrupt:
            with contextlib.suppress(NeuroSAError, ValueError):
                self.call("DELETE", f"/api/runs/{run_id}", timeout=_CANCEL_SECONDS)
            raise

    def wait(self, path: str, *fields: str, listener: Listener | None = None) -> Record:
        """Returns a run once it has one of the fields. Runs survive a restart, and so does this."""
        pause = 0.01
        last_heard = time.monotonic()
        while True:
            time.sleep(pause)
            pause = min(1.5 * pause, _LONGEST_PAUSE_SECONDS)
            try:
                run = self.call("GET", path)
            except _UnavailableError as error:
                if time.monotonic() - last_heard > _OUTAGE_SECONDS:
                    raise NeuroSAError(f"{error} The run is at {path}.") from error
                continue
            last_heard = time.monotonic()
            if "rejection" in run:
                raise ValueError(run["rejection"]["message"])
            if any(field in run for field in fields):
                return run
            if listener and "progress" in run and "objective" in run:
                listener(run | {"progress": run["progress"]["elapsedMillis"]})

    def call(
        self, method: str, path: str, body: Record | None = None, timeout: float = _CALL_SECONDS
    ) -> Record:
        try:
            answer: Record = json.loads(self.fetch(method, path, body, timeout))
        except json.JSONDecodeError as error:
            raise self._unavailable(error) from None
        return answer

    def fetch(
        self, method: str, path: str, body: Record | None = None, timeout: float = _CALL_SECONDS
    ) -> bytes:
        data, kind = (None, "application/json") if body is None else _encoded(body)
        headers = {"Content-Type": kind}
        request = urllib.request.Request(self._url + path, data, headers, method=method)
        if self._token:
            request.add_unredirected_header("Authorization", f"Bearer {self._token}")
        try:
            with urllib.request.urlopen(request, timeout=timeout) as response:
                content: bytes = response.read()
                return content
        except urllib.error.HTTPError as error:
            raise self._refusal(error) from None
        except (OSError, http.client.HTTPException) as error:
            raise self._unavailable(error) from None

    def _unavailable(self, error: Exception) -> Exception:
        return _UnavailableError(
            f"no NeuroSA service answers at {self._url} ({getattr(error, 'reason', error)})."
            " Check the address, or start one with 'neurosa up'."
        )

    def _refusal(self, error: urllib.error.HTTPError) -> Exception:
        if error.code == 401:
            return NeuroSAError(
                f"{self._url} needs its token, and this one is missing or wrong."
                " Pass token=, or set NEUROSA_MONITOR_TOKEN."
            )
        try:
            with error:
                message = json.load(error)["message"]
        except (ValueError, KeyError, TypeError):
            message = error.reason
        if error.code in (400, 413):
            return ValueError(message)
        kind = _UnavailableError if error.code >= 502 else NeuroSAError
        return kind(f"{self._url} answered {error.code}: {message}")
