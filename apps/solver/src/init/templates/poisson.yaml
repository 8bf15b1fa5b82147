# −Δu = f on the unit square, with a known solution, for trying methods. Error against mesh size:
#   schwarz sweep case.yaml --over 'parameters.n=[8, 16, 32, 64]'
# Iterations against the Robin parameter:
#   schwarz sweep case.yaml --over 'solver.transmission.p=[1, 3, 10, 30, 100]'
version: 1

parameters: { n: 48 }

domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [n, n] } }
    physics:
      type: diffusion # also takes diffusivity, velocity and reaction
      source: (pi^2 - 1) * exp(x) * sin(pi * y)
    discretization: { type: lagrange, degree: 1 }
    exact: &u exp(x) * sin(pi * y) # gives l2Error and h1Error
    boundaries:
      "*": { dirichlet: *u } # all of the boundary

solver:
  method: oras # "schwarz plugins" lists the others, with their options
  subdomains: 4
  overlap: 1 # layers of cells added to each
  transmission: robin # or ventcell; p and q are tuned unless you give them
  coarse: none
  krylov: gmres # none is the plain iteration
  tolerance: 1e-10
