version: 1
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [384, 384] } }
    physics: { type: diffusion, diffusivity: 1 + 1e6 * exp(-400 * sin(23 * y + 2 * sin(9 * x))^2), source: 1 }
    boundaries: { '*': { dirichlet: 0 } }
solver: { tolerance: 1.0e-6 }
