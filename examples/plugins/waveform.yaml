# The condition in waveform relaxation, with five steps in a window.
version: 1
plugins: [./two-mode.js]
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: 24 } }
    physics: { type: diffusion, source: 1 + x * y }
    boundaries: { "*": { dirichlet: 0 } }
time: { end: 0.1, step: 0.01, window: 0.05, integrator: backward-euler }
solver: { method: waveform, subdomains: 2, transmission: two-mode }
coupling: { method: gauss-seidel }
