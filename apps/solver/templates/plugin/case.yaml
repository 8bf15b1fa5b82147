# Compare the iterations with: npm start -- --set solver.transmission=robin
version: 1
plugins: [./dist/index.js]
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: 64 } }
    physics: { type: diffusion, source: 1 + x * y }
    boundaries: { '*': { dirichlet: 0 } }
solver: { method: oras, subdomains: 16, overlap: 1, coarse: none, transmission: my-condition }
