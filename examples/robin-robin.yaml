# A heated block in 27 subdomains that do not overlap, solved by the plain Robin-Robin iteration.
# Four subdomains meet along each inner edge, and eight at each inner corner. To see what the weights there are for, add
#   --set 'solver.method={ type: robin-robin, crossPoints: 0 }'
# and it diverges. With --set solver.krylov=gmres it takes far fewer steps.
version: 1
domains:
  block:
    mesh: { box: { min: [0, 0, 0], max: [1, 1, 1], cells: [18, 18, 18] } }
    physics: { type: diffusion, diffusivity: 1 + 4 * x * y, source: exp(2 * z) }
    boundaries:
      '*': { dirichlet: 0 }
    probes: { centre: [0.5, 0.5, 0.5] }
solver: { method: robin-robin, subdomains: [3, 3, 3], krylov: none }
