# A chip heats a copper block, which three thin bars cool. Only the block is solved in 3D: the bars are 1D branches, and
# the longest forks at a node. Flows are in watts throughout, so those of the three cold ends sum to the chip's 12 W
# once the transient has passed. Try --set interfaces.0.port=dsa, or --set domains.block.discretization.type=lagrange.
version: 1
domains:
  block:
    mesh: { box: { min: [0, -0.01, -0.005], max: [0.02, 0.01, 0.005], cells: [10, 10, 5], cell: hexahedron } }
    groups:
      chip: { facets: z < -0.00499 }
      stud: { facets: x < 1e-6 && abs(y) < 0.004 }
    physics: &copper { type: heat, conductivity: 400, density: 8900, specificHeat: 385 }
    discretization: { type: finite-volume }
    boundaries:
      chip: { flux: 12 / 0.02^2 }
    initial: 20
    probes: { centre: [0.01, 0, 0] }
  strap:
    mesh: { box: { min: [-0.06], max: [0], cells: [20] } }
    physics: *copper
    discretization: { type: finite-volume }
    boundaries:
      xmin: { temperature: 20 }
    initial: 20
  trunk:
    mesh: { box: { min: [0.02], max: [0.08], cells: [10] } }
    physics: *copper
    discretization: { type: lagrange, degree: 2 }
    initial: 20
  # The two twigs are drawn on the same axis, which does not matter to a 1D model.
  short:
    mesh: { box: { min: [0.08], max: [0.11], cells: [10] } }
    physics: *copper
    boundaries:
      xmax: { temperature: 20 }
    initial: 20
  long:
    mesh: { box: { min: [0.08], max: [0.14], cells: [10] } }
    physics: *copper
    boundaries:
      xmax: { convection: { coefficient: 5000, ambient: 20 } }
    initial: 20
interfaces:
  # The port is the flat side at the trunk's end, and gives the trunk its cross-section.
  - { between: [block, trunk], port: csa }
  # This port is only part of a side, so it is named.
  - { between: [block, strap], on: stud }
  - { between: [trunk, short], type: junction, crossSection: { short: 1.0e-4 } }
  - { between: [trunk, long], type: junction, crossSection: { long: 5.0e-5 } }
time: { end: 600, step: 20, integrator: bdf2 }
