import importlib
import os
from pathlib import Path
from typing import Any

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]

# The tests run this checkout's command, whatever else is installed.
os.environ["PATH"] = f"{CHECKOUT}{os.pathsep}{os.environ['PATH']}"
os.environ["PYTHONPATH"] = str(CHECKOUT / "python")


def tool(name: str) -> Any:
    """Imports a modelling tool. Without it a test is skipped, but under CI it fails."""
    return importlib.import_module(name) if os.environ.get("CI") else pytest.importorskip(name)
