"""examples/heat-sink.yaml in scikit-fem: read, refine, assemble, solve, write. Prints one line of JSON."""
import argparse
import json
import time

import meshio
import numpy as np
from skfem import Basis, BilinearForm, ElementTetP1, ElementTetP2, FacetBasis, LinearForm, MeshTet
from skfem.helpers import dot, grad

TOLERANCE = 1e-8
FLUX, TRANSFER, AMBIENT = 20 / 0.016**2, 40, 25


@BilinearForm
def conduction(u, v, w):
    return w.k * dot(grad(u), grad(v))


@BilinearForm
def mass(u, v, _):
    return u * v


@LinearForm
def unit(v, _):
    return v


def assemble(mesh, degree):
    """Refining tetrahedra drops their tags, so regions go by position. Each rule is the smallest that is exact."""
    element = {1: ElementTetP1, 2: ElementTetP2}[degree]()
    outer = mesh.boundary_facets()
    x, y, z = mesh.p[:, mesh.facets[:, outer]].mean(axis=1)
    below = z < 1e-9
    heated = below & (np.maximum(abs(x - 0.02), abs(y - 0.02)) < 0.008)
    cells = Basis(mesh, element, intorder=max(1, 2 * degree - 2))
    air = FacetBasis(mesh, element, facets=outer[~below], intorder=2 * degree, dofs=cells.dofs)
    chip = FacetBasis(mesh, element, facets=outer[heated], intorder=2 * degree, dofs=cells.dofs)
    k = np.where(mesh.p[2, mesh.t].mean(axis=0) < 0.005, 390.0, 205.0)[:, None]
    A = conduction.assemble(cells, k=k) + TRANSFER * mass.assemble(air)
    b = FLUX * unit.assemble(chip) + TRANSFER * AMBIENT * unit.assemble(air)
    return cells, A, b


def multigrid(A, b, build):
    from scipy.sparse.linalg import cg

    steps = []
    x, _ = cg(A, b, rtol=TOLERANCE, maxiter=1000, M=build(A).aspreconditioner(), callback=lambda _: steps.append(1))
    return x, len(steps)


def aggregation(A, b):
    from pyamg import smoothed_aggregation_solver

    # One sweep down and its mirror image up: half the work of the default cycle, and still fit for CG.
    down, up = (("gauss_seidel", {"sweep": sweep}) for sweep in ("forward", "backward"))
    options = dict(presmoother=down, postsmoother=up, improve_candidates=None, max_coarse=500, coarse_solver="splu")
    return multigrid(A, b, lambda A: smoothed_aggregation_solver(A, **options))


def classical(A, b):
    from pyamg import ruge_stuben_solver

    return multigrid(A, b, ruge_stuben_solver)


def cholmod(A, b):
    from sksparse.cholmod import cho_factor

    return cho_factor(A.tocsc()).solve(b), 1


def superlu(A, b):
    from scipy.sparse.linalg import splu

    return splu(A.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve(b), 1


SOLVERS = {solver.__name__: solver for solver in (aggregation, classical, cholmod, superlu)}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("mesh")
parser.add_argument("--out", required=True)
parser.add_argument("--refine", type=int, default=1)
parser.add_argument("--degree", type=int, choices=(1, 2), default=2)
parser.add_argument("--solver", choices=SOLVERS, default="aggregation")
args = parser.parse_args()

given = meshio.read(args.mesh, "gmsh")
mesh = MeshTet(given.points.T.copy(), given.cells_dict["tetra"].T.copy()).refined(args.refine)
began = time.perf_counter()
basis, A, b = assemble(mesh, args.degree)
assembled = time.perf_counter()
u, iterations = SOLVERS[args.solver](A, b)

# scikit-fem numbers the nodes of a tetrahedron as VTK does. Compression would slow the peer, so there is none.
cells = {"tetra" if args.degree == 1 else "tetra10": basis.element_dofs.T}
meshio.Mesh(basis.doflocs.T, cells, point_data={"temperature": u}).write(args.out, compression=None)
print(json.dumps({
    "assembly": assembled - began,
    "unknowns": len(u),
    "iterations": iterations,
    "residual": np.linalg.norm(b - A @ u) / np.linalg.norm(b),
    "min": u.min(),
    "max": u.max(),
}))
