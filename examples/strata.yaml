# Seepage down through sixteen beds of sand and clay, from a pond on top to a drain at the lower right.
# Each bed is a strip, so the count of iterations hardly moves with the mesh or the contrast.
# Try --set parameters.clay=1.0e-10, and --set solver.coarse=none to see what the coarse-fine correction does.
version: 1
parameters: { sand: 1.0e-4, clay: 1.0e-7 }
domains:
  ground:
    mesh: { box: { min: [0, 0], max: [40, 16], cells: [160, 128] } }
    groups:
      pond: { facets: y > 15.99 && x < 10 }
      drain: { facets: x > 39.99 && y < 3 }
    physics:
      type: diffusion
      diffusivity: if(sin(pi * y) > 0, sand, clay)
    boundaries:
      pond: { dirichlet: 18 }
      drain: { dirichlet: 3 }
    probes: { middle: [20, 8.5] }
solver:
  method: { type: strips, strips: 16, axis: y }
