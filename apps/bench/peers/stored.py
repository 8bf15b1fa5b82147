"""Reads the matrices that src/systems/store.ts writes."""
import numpy as np
import scipy.sparse as sp


def load(file):
    with open(file, "rb") as stream:
        (rows,) = np.fromfile(stream, np.int32, 1)
        start = np.fromfile(stream, np.int32, rows + 1)
        index = np.fromfile(stream, np.int32, start[-1])
        return sp.csr_matrix((np.fromfile(stream, np.float64), index, start), (rows, rows))
