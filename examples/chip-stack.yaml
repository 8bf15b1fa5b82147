# A silicon die of 20 W on a copper spreader on a cooled aluminium base, in metres. Each part has the cells that suit
# it, and no two meshes match. NICEM glues them with no master side, and tunes its own weights.
version: 1
parameters: { power: 20, width: 0.01, thickness: 0.001 }
domains:
  die:
    mesh: { box: { min: [-width / 2, -width / 2, 0.002], max: [width / 2, width / 2, 0.002 + thickness], cells: [7, 7, 2] } }
    physics: { type: heat, conductivity: 130, source: power / (width^2 * thickness) }
    probes: { junction: [0, 0, 0.003] }
  spreader:
    mesh: { box: { min: [-0.015, -0.015, 0], max: [0.015, 0.015, 0.002], cells: [6, 6, 1], cell: hexahedron } }
    physics: { type: heat, conductivity: 390 }
    discretization: { type: lagrange, degree: 2 }
  base:
    mesh: { box: { min: [-0.015, -0.025, -0.005], max: [0.015, 0.025, 0], cells: [8, 10, 3], cell: prism } }
    physics: { type: heat, conductivity: 200 }
    boundaries: { zmin: { convection: { coefficient: 2000, ambient: 25 } } }
interfaces:
  - { between: [die, spreader], transmission: nicem }
  - { between: [spreader, base], transmission: nicem }
