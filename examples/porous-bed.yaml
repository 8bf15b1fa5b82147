# Steady channel flow over a porous bed. The group "walls" spans both domains; the bed's part keeps its natural no-flux condition.
version: 1
domains:
  fluid:
    mesh: { file: meshes/channel_porous_bed.msh, region: fluid }
    physics: { type: stokes, viscosity: 1 }
    boundaries:
      inlet: { velocity: [4 * y * (1 - y), 0] }
      walls: { velocity: [0, 0] }
      outlet: { traction: [0, 0] }
    probes: { core: [2, 0.5], near-bed: [0.5, 0.05] }
  bed:
    mesh: { file: meshes/channel_porous_bed.msh, region: porous }
    physics: { type: darcy, conductivity: 0.01 }
    discretization: { type: lagrange, degree: 2 }
    probes: { upstream: [0.5, -0.25], downstream: [3.5, -0.25] }
interfaces:
  - { between: [fluid, bed], law: { type: beavers-joseph-saffman, friction: 10 } }
coupling: { tolerance: 1.0e-10 }
