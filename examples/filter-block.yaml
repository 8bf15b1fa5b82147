# A pump starts, and drives water past a layered filter block that drains through its foot.
# The interface runs around the block's two corners. Stokes and Darcy are iterated to agreement in each step.
version: 1
parameters: { mu: 0.05, along: 0.02, across: 0.005 }
domains:
  water:
    mesh: { file: meshes/filter_block.msh, region: water }
    physics: { type: stokes, viscosity: mu } # or navier-stokes
    boundaries:
      inlet: { velocity: ['6 * y * (1 - y) * min(2 * t, 1)', 0] }
      walls: { velocity: [0, 0] }
      outlet: { traction: [0, 0] }
    probes: { gap: [1.25, 0.8], wake: [1.8, 0.3] }
  filter:
    mesh: { file: meshes/filter_block.msh, region: filter }
    physics: { type: darcy, conductivity: [[along, 0], [0, across]], storativity: 1.0e-3 }
    discretization: { type: lagrange, degree: 2 }
    boundaries:
      drain: { pressure: 0 }
    probes: { core: [1.25, 0.3] }
interfaces:
  - between: [water, filter]
    law: { type: beavers-joseph-saffman, friction: sqrt(mu / along) } # .inf allows no slip
time: { end: 0.8, step: 0.1, integrator: bdf2 }
