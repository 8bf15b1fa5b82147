"""`python reading.py KIND FILE` times one reading by SciPy or meshio, and prints it as JSON."""

import json
import sys
import time

kind, file = sys.argv[1:]
if kind == "matrix":
    import scipy.io

    began = time.perf_counter()
    matrix = scipy.io.mmread(file, spmatrix=False)  # On all cores.
    seconds = time.perf_counter() - began
    matrix.tocsr()
    more = {"withRows": time.perf_counter() - began}
    numbers = [matrix.col, matrix.data]
else:
    import meshio

    began = time.perf_counter()
    mesh = meshio.gmsh.read(file)
    seconds = time.perf_counter() - began
    more = {}
    numbers = [mesh.points, mesh.cells[0].data]

print(json.dumps({"seconds": seconds, "sum": sum(float(abs(part).sum()) for part in numbers), **more}))
