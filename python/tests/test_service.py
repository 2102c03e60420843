"""The sampler against a real service: broker, Flink job and monitor."""

import json
import os
import signal
import socket
import subprocess
import threading
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dimod
import numpy as np
import pytest
from test_solve import PLAN, write
from test_tools import pulp_plan

import neurosa
from neurosa import NeuroSAError, NeuroSASampler, StandingRun

TOKEN = "token-for-this-test"
MODEL = dimod.BQM({"a": -1, ("b", 1): 0.5}, {("a", ("b", 1)): -2, ("a", 3): 1.5}, 7, "BINARY")


@pytest.fixture(scope="module")
def url(tmp_path_factory: pytest.TempPathFactory) -> Iterator[str]:
    command = ["neurosa", "up", "--data-dir", str(tmp_path_factory.mktemp("service"))]
    command += ["--port", "0", "--kafka-port", "0"]
    environment = os.environ | {"NEUROSA_MONITOR_TOKEN": TOKEN}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as service:
        try:
            assert service.stdout
            ready = next(line for line in service.stdout if line.startswith("ready"))
            yield ready.split("monitor at ")[1].strip().rstrip("/")
        finally:
            service.kill()


def runs(url: str, state: str) -> list[dict[str, Any]]:
    headers = {"Authorization": f"Bearer {TOKEN}"}
    request = urllib.request.Request(f"{url}/api/runs?state={state}", headers=headers)
    with urllib.request.urlopen(request, timeout=60) as response:
        return list(json.load(response)["runs"])


def test_file_and_pulp_model_are_solved_on_the_service_and_show_there(
    url: str, tmp_path: Path
) -> None:
    result = neurosa.solve(write(tmp_path, PLAN), url=url, token=TOKEN)
    assert (result.status, result.values) == ("OPTIMAL", {"make": 3, "buy": 1.5})
    plan, make, _ = pulp_plan()
    plan.solve(neurosa.pulp.NeuroSA(msg=False, url=url, token=TOKEN))
    assert make.value() == 3
    files = {run["id"]: run.get("file") for run in runs(url, "FINISHED")}
    assert files[result.id] == "plan.lp.gz"
    assert plan.solverModel.id in files


def test_service_gives_the_same_samples_as_the_worker(url: str) -> None:
    bqm = dimod.generators.ran_r(1, 120, seed=1)
    how: dict[str, Any] = {"num_reads": 2, "num_sweeps": 1, "seed": 5, "pes": 2}

    remote = NeuroSASampler(url, token=TOKEN).sample(bqm, **how)

    assert np.array_equal(remote.record.sample, NeuroSASampler().sample(bqm, **how).record.sample)


def test_token_comes_from_the_environment(url: str, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("NEUROSA_MONITOR_TOKEN", TOKEN)
    start = dict.fromkeys(MODEL.variables, 1)

    assert NeuroSASampler(url + "/").sample(MODEL, initial_states=start).first.energy == 4.5
    assert NeuroSASampler(url).sample(dimod.BQM({}, {}, 2, "SPIN")).first.energy == 2


def test_wrong_token_is_named(url: str) -> None:
    with pytest.raises(NeuroSAError, match="token"):
        NeuroSASampler(url, token="wrong").sample(MODEL)


def test_rejected_model_is_a_value_error(url: str) -> None:
    with pytest.raises(ValueError, match="limit"):
        NeuroSASampler(url, token=TOKEN).sample_ising({"a": 1e200}, {})


def test_ctrl_c_cancels_the_run(url: str) -> None:
    def interrupt_once_running() -> None:
        while not runs(url, "RUNNING"):
            time.sleep(0.1)
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_running, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        NeuroSASampler(url, token=TOKEN).sample(
            dimod.generators.ran_r(1, 60), time_limit=120, pes=1
        )

    deadline = time.monotonic() + 60
    while all(run["stopReason"] != "CANCELLED" for run in runs(url, "FINISHED")):
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_address_without_a_service_is_named() -> None:
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(NeuroSAError, match=f"no NeuroSA service answers at {address}"):
            NeuroSASampler(address).sample(MODEL)
    with pytest.raises(ValueError, match="http://"):
        NeuroSASampler("localhost:8080")


def test_constrained_model_gives_the_same_answer_as_in_process(url: str) -> None:
    x, i = dimod.Binary("x"), dimod.Integer("i", upper_bound=9)
    cqm = dimod.ConstrainedQuadraticModel()
    cqm.set_objective(i * x - 2 * i)
    cqm.add_constraint(i - 4 * x <= 2)
    remote, local = (
        sampler.sample_cqm(cqm, num_sweeps=100, seed=1, pes=2).first
        for sampler in (NeuroSASampler(url, token=TOKEN), NeuroSASampler())
    )
    assert remote.sample == local.sample == {"x": 1, "i": 6}
    assert remote.is_feasible


def test_standing_model_is_edited_exported_and_forgotten(url: str) -> None:
    run = StandingRun.start(url, "model", token=TOKEN, pes=1, exact=False)
    stock = {"a": "stock", "upper": 2.5, "continuous": True}
    need = {"name": "need", "terms": [{"a": "stock"}, {"a": "x"}], "lower": 1.5}
    run.change(set={"stock": 1, "x": 9}, entries=[stock], rows=[need], move_cost=1)
    run.change(remove_terms=[("need", "x")], entries=[{"row": "need", "lower": 2.25}])
    assert run.current().values == {"stock": 2.25, "x": 0}
    assert "need: + 1 stock >= 2.25" in run.export()

    run.change(entries=[{"row": "need", "lower": 3}])
    assert run.cancel().violations == {"need": 0.75}
    run.forget()


def test_standing_run_follows_its_changes(url: str) -> None:
    run = StandingRun.start(url, "ising", run_id="a/b?", token=TOKEN, pes=1)

    assert run.change(set={("a", 2): 3, "a": 0.5}, fix={"a": -1}, change_id="first") == 1
    with pytest.raises(ValueError, match="nobody"):
        run.change(remove=["a"], fix={"nobody": 1})
    assert run.current().values == {"a": -1, "2": 1}

    assert run.change(add={(2, "a"): -5}) == 2
    last = run.cancel()
    assert (last.revision, last.objective, last.values) == (2, -2.5, {"a": -1, "2": -1})
