version: 1
domains:
  square:
    mesh: { box: { min: [-1, -1], max: [1, 1], cells: [384, 384] } }
    physics: { type: diffusion, diffusivity: 1e-3, velocity: [2 * y * (1 - x^2), -2 * x * (1 - y^2)], source: 1 }
    boundaries: { '*': { dirichlet: 0 } }
