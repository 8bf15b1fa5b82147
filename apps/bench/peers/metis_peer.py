"""Cuts a stored graph by METIS's k-way method, once for each seed from 0: `metis_peer.py FILE SEEDS PARTS...`.

Prints, for each number of parts, the runs' cuts, heaviest parts and seconds. The imbalance is the default, 3%.
"""
import json
import sys
import time

import numpy as np
import pymetis

from stored import load

graph = load(sys.argv[1])
adjacency = pymetis.CSRAdjacency(*(a.astype(pymetis.zero_copy_dtype()) for a in (graph.indptr, graph.indices)))


def run(parts, seed):
    start = time.perf_counter()
    cut, part_of = pymetis.part_graph(parts, adjacency, recursive=False, options=pymetis.Options(seed=seed))
    seconds = time.perf_counter() - start
    return {"cut": int(cut), "heaviest": int(np.bincount(part_of).max()), "seconds": seconds}


print(json.dumps([[run(int(parts), seed) for seed in range(int(sys.argv[2]))] for parts in sys.argv[3:]]))
