"""Builds the solver with Maven, and puts what a local solve needs into the wheel."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "cli" / "target"

LIBRARIES = [
    "neurosa-engine",
    "neurosa-highs",
    "neurosa-formats",
    "neurosa-connectors",
    "neurosa-schemas",
    "jna",
    "jackson-core",
    "chardet4j",
    "commons-csv",
    "commons-text",
    "commons-lang3",
    "commons-io",
    "commons-codec",
    "picocli",
    "slf4j-api",
    "slf4j-simple",
]


class BuildWithSolver(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        # The launcher builds whatever is stale, and says what it lacks for that.
        subprocess.run(["bash", ROOT / "neurosa", "--version"], check=True)
        runtime = Path(self.build_lib, "neurosa", "runtime")
        shutil.rmtree(runtime, ignore_errors=True)
        shutil.copytree(ROOT / "cli" / "src" / "release" / "bin", runtime / "bin")
        shutil.copy(TARGET / "neurosa.jar", runtime)
        shutil.copy(ROOT / "LICENSE", runtime)
        (runtime / "lib").mkdir()
        for library in LIBRARIES:
            # An upgraded checkout may still hold the jar of an older version.
            jars = (TARGET / "lib").glob(f"{library}-[0-9]*.jar")
            shutil.copy(max(jars, key=lambda jar: jar.stat().st_ctime), runtime / "lib")


setup(cmdclass={"build_py": BuildWithSolver})
