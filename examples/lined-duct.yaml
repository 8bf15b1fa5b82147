# A feed pipe carries a band of solute, with no diffusion at all, into a mixer, whose porous lining takes some of it up.
# Each domain has its own cells and degree, and the three meet in the middle of an edge of the lining's mesh.
# Nothing crosses between the feed and the lining, since nothing diffuses or flows there.
version: 1
domains:
  feed:
    mesh: { box: { min: [-1, 0], max: [0, 1], cells: [12, 30] } }
    physics: { type: diffusion, diffusivity: 0, velocity: &flow [1, 0] }
    # Only where the flow enters may a value be held.
    boundaries: { xmin: { dirichlet: exp(-60 * (y - 0.3)^2) } }
  mixer:
    mesh: { box: { min: [0, 0], max: [3, 1], cells: [21, 11], cell: quadrilateral, grading: [2, 3] } }
    physics: { type: diffusion, diffusivity: 0.03, velocity: *flow }
    discretization: { type: lagrange, degree: 2 }
    boundaries: { xmax: { flux: 0 } }
    probes: { outlet: [3, 0.5] }
  lining:
    mesh: { box: { min: [-0.5, -0.3], max: [3, 0], cells: [16, 3] } }
    physics: { type: diffusion, diffusivity: 0.01, reaction: 0.5 }
    discretization: { type: lagrange, degree: 3 }
interfaces:
  - { between: [feed, mixer], type: interior-penalty }
  - { between: [feed, lining], type: interior-penalty }
  - { between: [mixer, lining], type: interior-penalty, penalty: 1 } # 0 works too
