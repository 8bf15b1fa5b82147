version: 1
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [512, 512] } }
    physics: { type: diffusion, source: 1 }
    boundaries: { '*': { dirichlet: 0 } }
