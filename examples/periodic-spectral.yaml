# (1 − Δ) u = f on a doubly periodic box, with spectral elements and an exact solution.
# Raise `degree` and watch the error fall exponentially.
version: 1
parameters: { degree: 6 }
domains:
  torus:
    mesh:
      box: { min: [0, 0], max: [2, 4], cells: [6, 12], cell: quadrilateral, periodic: [true, true] }
    discretization: { type: spectral, degree: degree }
    physics:
      type: diffusion
      reaction: 1
      source: (1 + 5 * pi^2 / 4) * sin(pi * x + pi / 4) * sin(pi * y / 2 + pi / 4)
    exact: sin(pi * x + pi / 4) * sin(pi * y / 2 + pi / 4)
solver:
  method: oas # subdomains that only touch: one layer of overlap would be a whole element
  subdomains: 8
  transmission: ventcell
  # No sparse factorization. The condition keeps the corners from separating, so the local solves are approximate.
  local: { type: fast-diagonalization, inexact: true }
  tolerance: 1.0e-11
