# The condition between two domains, under GMRES.
version: 1
plugins: [./two-mode.js]
domains:
  left:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: 32 } }
    physics: { type: diffusion, source: 1 + x * y }
    boundaries: { "*": { dirichlet: 0 } }
  right:
    mesh: { box: { min: [1, 0], max: [2, 1], cells: 32 } }
    physics: { type: diffusion, diffusivity: 2, reaction: 10 }
    boundaries: { "*": { dirichlet: 0 } }
interfaces: [{ between: [left, right], transmission: two-mode }]
coupling: { method: gmres }
