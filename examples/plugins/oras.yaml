# The condition in an ORAS preconditioner.
version: 1
plugins: [./two-mode.js]
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: 48 } }
    physics: { type: diffusion, reaction: 1, source: 1 + x * y }
    boundaries: { "*": { dirichlet: 0 } }
solver: { method: oras, subdomains: 4, overlap: 1, coarse: none, transmission: two-mode }
