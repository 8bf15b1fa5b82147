# A swirling flow carries a band of dye half way round, and hardly spreads it: the cells' Péclet numbers are in the
# thousands. They are upwinded without being asked. Try --set domains.tank.physics.stabilization=none.
version: 1
domains:
  tank:
    mesh: { box: { min: [-1, 0], max: [1, 1], cells: [128, 64] } }
    groups: { inlet: { facets: y < 1e-9 && x < 0 }, outlet: { facets: y < 1e-9 && x > 0 } }
    physics:
      type: diffusion
      diffusivity: 1e-6
      velocity: [2 * y * (1 - x^2), -2 * x * (1 - y^2)]
    boundaries:
      inlet: { dirichlet: exp(-100 * (x + 0.5)^2) }
      outlet: { flux: 0 }
      "*": { dirichlet: 0 }
    probes: { exit: [0.5, 0] }
