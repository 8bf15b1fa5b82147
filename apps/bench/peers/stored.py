"""What the drivers share: reading the matrices that src/systems/store.ts writes, and their own peak memory."""
import re
import resource
from pathlib import Path

import numpy as np
import scipy.sparse as sp


def load(file):
    with open(file, "rb") as stream:
        (rows,) = np.fromfile(stream, np.int32, 1)
        start = np.fromfile(stream, np.int32, rows + 1)
        index = np.fromfile(stream, np.int32, start[-1])
        return sp.csr_matrix((np.fromfile(stream, np.float64), index, start), (rows, rows))


def peak_bytes():
    """As src/harness/peak-memory.ts reads it."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
