"""Writes the files beside it, so that the readers are tested on NumPy's and dimod's own bytes."""

from pathlib import Path

import dimod
import numpy as np

HERE = Path(__file__).parent
Q = np.array([[-3, 2, 0], [0, -2, 4], [1, 0, 5]])

np.save(HERE / "float64.npy", Q.astype("<f8"))
np.save(HERE / "float32-big-endian.npy", Q.astype(">f4"))
np.save(HERE / "int16-by-columns.npy", np.asfortranarray(Q.astype("<i2")))
np.save(HERE / "bool.npy", Q != 0)
np.save(HERE / "uint8.npy", np.array([[0, 200], [0, 0]], dtype="u1"))
np.save(HERE / "list.npy", np.zeros((4, 2)))
np.save(HERE / "complex.npy", Q.astype(complex))
np.savez(HERE / "archive.npz", q=Q)

LINEAR = {"é": 1.5, ("x", 1): -2.0, 7: 0.0}
PAIRS = {("é", 7): 3.0, (7, ("x", 1)): -0.25}
named = dimod.BQM(LINEAR, PAIRS, 4.0, "SPIN")
numbered = dimod.BQM({0: 1.0, 1: -2.0}, {(0, 1): 0.5}, 0.0, "BINARY", dtype=np.float32)
(HERE / "version-1.bqm").write_bytes(named.to_file(version=1).read())
(HERE / "version-2.bqm").write_bytes(named.to_file(version=2).read())
(HERE / "float32.bqm").write_bytes(numbered.to_file().read())
(HERE / "constrained.cqm").write_bytes(dimod.CQM.from_bqm(numbered).to_file().read())
