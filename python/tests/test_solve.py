"""`neurosa.solve`, and the wheel that carries its solver."""

import gzip
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import CHECKOUT

import neurosa

PLAN = """Maximize
 profit: 3 make + 2 buy
Subject To
 room: make + buy <= 4.5
Bounds
 make <= 3.5
Generals
 make
End
"""
"""The optimum is 12, with 3 made and 1.5 bought."""


def write(folder: Path, text: str) -> Path:
    file = folder / "plan.lp.gz"
    file.write_bytes(gzip.compress(text.encode()))
    return file


def test_file_gives_values_by_name_a_status_and_progress(tmp_path: Path) -> None:
    news: list[neurosa.Progress] = []
    result = neurosa.solve(write(tmp_path, PLAN), time_limit=60, progress=news.append)
    assert result.values == {"make": 3, "buy": 1.5}
    assert (result.status, result.objective, result.gap) == ("OPTIMAL", 12, 0)
    assert news[-1].bound == 12


def test_infeasible_model_names_its_conflict(tmp_path: Path) -> None:
    text = PLAN.replace("Bounds", " fine: buy <= 99\n order: make + buy >= 5\nBounds")
    result = neurosa.solve(write(tmp_path, text), time_limit=60)
    assert (result.status, result.feasible) == ("INFEASIBLE", False)
    assert sorted(result.conflict) == ["order", "room"]


def test_refusals_name_the_line_or_the_parameter(tmp_path: Path) -> None:
    with pytest.raises(ValueError, match=r"plan\.lp\.gz:4: "):
        neurosa.solve(write(tmp_path, PLAN.replace("<= 4.5", "<= four")))
    with pytest.raises(ValueError, match=r"^move_cost must"):
        neurosa.solve(write(tmp_path, PLAN), move_cost=-1)
    with pytest.raises(FileNotFoundError):
        neurosa.solve(tmp_path / "missing.lp")


def test_wheel_is_small_and_solves_with_nothing_on_the_path(tmp_path: Path) -> None:
    pip = [sys.executable, "-m", "pip", "-q"]
    alone = ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run(
        [*pip, "wheel", *alone, "-w", str(tmp_path), str(CHECKOUT / "python")], check=True
    )
    (wheel,) = tmp_path.glob("*.whl")
    assert wheel.stat().st_size < 40_000_000
    subprocess.run([*pip, "install", *alone, "-t", str(tmp_path), str(wheel)], check=True)
    code = (
        f"import neurosa, sys; print(neurosa.solve({write(tmp_path, PLAN).name!r}).status)\n"
        "try: neurosa.solve('plan.lp.gz', problem='mis')\n"
        "except ValueError: print('refused')\n"
        "print({'dimod', 'pulp', 'pyomo', 'cvxpy'} & set(sys.modules))"
    )
    java = Path(shutil.which("java") or "java").resolve().parents[1]
    environment = {"PATH": "", "JAVA_HOME": str(java), "HOME": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert output.split() == [b"OPTIMAL", b"refused", b"set()"]
