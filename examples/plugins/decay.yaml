# The integrator. The error in space is negligible, so halving the step divides the error by nearly 8.
version: 1
plugins: [./crouzeix.js]
domains:
  rod:
    mesh: { box: { min: 0, max: pi, cells: 64 } }
    physics: diffusion
    discretization: { type: lagrange, degree: 3 }
    boundaries: { "*": { dirichlet: 0 } }
    exact: &u exp(-t) * sin(x)
    initial: *u
time: { end: 1, step: 0.05, integrator: crouzeix }
