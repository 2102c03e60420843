"""Solves an LP or MPS file with HiGHS, as a peer of `neurosa bench`.

    neurosa bench DIR --peer-processes 1 --peer 'python highs.py {} {seconds} {seed}'

It prints objective=VALUE, or nothing if it has found no feasible answer.
"""

import argparse
import gzip
import sys
import tempfile
from pathlib import Path

import highspy


def read(solver: highspy.Highs, file: Path) -> None:
    """Unpacks the file first, since not every build of HiGHS reads gzip."""
    content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, file.name.removesuffix(".gz"))
        plain.write_bytes(content)
        if solver.readModel(str(plain)) == highspy.HighsStatus.kError:
            sys.exit(f"HiGHS cannot read {file}. This driver takes LP and MPS files.")


def main() -> None:
    parser = argparse.ArgumentParser(description="Solves an LP or MPS file with HiGHS.")
    parser.add_argument("file", type=Path)
    parser.add_argument("seconds", type=float)
    parser.add_argument("seed", type=int)
    arguments = parser.parse_args()
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    read(solver, arguments.file)
    solver.setOptionValue("time_limit", arguments.seconds)
    solver.setOptionValue("random_seed", arguments.seed % 2**31)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.run()
    status = solver.modelStatusToString(solver.getModelStatus())
    print(f"HiGHS {solver.version()}: {status} after {solver.getRunTime():.2f} s", file=sys.stderr)
    info = solver.getInfo()
    if info.primal_solution_status == int(highspy.SolutionStatus.kSolutionStatusFeasible):
        print(f"objective={info.objective_function_value!r}")


if __name__ == "__main__":
    main()
