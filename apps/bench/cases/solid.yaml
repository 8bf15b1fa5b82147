version: 1
domains:
  cube:
    mesh: { box: { min: [0, 0, 0], max: [1, 1, 1], cells: [24, 24, 24], cell: hexahedron } }
    physics: { type: elasticity, youngsModulus: 210e9, poissonRatio: 0.3 }
    boundaries: { xmin: { displacement: 0 }, xmax: { traction: [0, 0, -1e6] } }
