# Thin winding channels, a million times more conductive than the rock around them, cross every subdomain.
# GenEO finds the few modes that carry them.
version: 1
domains:
  rock:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [256, 256] } }
    physics:
      type: diffusion
      diffusivity: 1 + 1e6 * exp(-400 * sin(23 * y + 2 * sin(9 * x))^2)
      source: 1
    boundaries:
      "*": { dirichlet: 0 }
solver: { method: as, coarse: geneo, subdomains: 64, tolerance: 1.0e-6 }
