"""Times CHOLMOD, with its own choice of ordering, on a stored matrix and a right-hand side of ones: `cholmod_peer.py FILE`."""
import json
import sys
import time

import numpy as np
import scipy.sparse as sp
from sksparse.cholmod import cho_factor

from stored import load, peak_bytes

A = sp.csc_array(load(sys.argv[1]))
b = np.ones(A.shape[0])
start = time.perf_counter()
x = cho_factor(A, order="default").solve(b)
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "iterations": 1, "residual": np.linalg.norm(b - A @ x) / np.linalg.norm(b),
                  "solutionNorm": np.linalg.norm(x),
                  "peakBytes": peak_bytes()}))
