# Unlike equations side by side, by central differences. Upstream a tracer is carried by a given current; downstream it
# drives its own, as in Burgers' equation, and decays. The grids overlap, and each side is closed with the other's exact
# discrete response, made again in every step. Compare the iterations of --set interfaces.0.transmission=dirichlet.
version: 1
domains:
  river:
    mesh: { box: { min: [0, 0], max: [1.1, 0.5], cells: [22, 10], cell: quadrilateral } }
    physics: { type: diffusion, diffusivity: 0.1, velocity: [1, 0] }
    discretization: &grid { type: finite-difference }
    initial: 0
    boundaries:
      xmin: { dirichlet: (1 - exp(-10 * t)) * sin(2 * pi * y) }
  estuary:
    mesh: { box: { min: [1.05, 0], max: [2, 0.5], cells: [19, 10], cell: quadrilateral } }
    physics: { type: diffusion, diffusivity: 0.3, velocity: [u, 0], reaction: 0.5 }
    discretization: *grid
    initial: 0
    boundaries:
      xmax: { dirichlet: 0 }
    probes: { mouth: [1.3, 0.25] }
interfaces:
  - { between: [river, estuary], transmission: schur }
coupling: { method: gauss-seidel }
time: { end: 2, step: 0.1, integrator: backward-euler }
output: { every: 5 }
