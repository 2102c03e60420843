import os
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]

# The tests run this checkout's command, whatever else is installed.
os.environ["PATH"] = f"{CHECKOUT}{os.pathsep}{os.environ['PATH']}"
os.environ["PYTHONPATH"] = str(CHECKOUT / "python")
