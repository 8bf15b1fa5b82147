# A steel beam, clamped at one end and loaded at the other. Beam theory gives a deflection of 4 F L³ / (E w h³) = 1.52 mm.
# The flow through the clamp is its reaction force.
version: 1
parameters: { load: 500, side: 0.05 }
domains:
  beam:
    mesh: { box: { min: [0, 0, 0], max: [1, side, side], cells: [60, 3, 3], cell: hexahedron } }
    physics: { type: elasticity, youngsModulus: 210e9, poissonRatio: 0.3 }
    discretization: { type: lagrange, degree: 2 }
    boundaries:
      xmin: { displacement: 0 }
      xmax: { traction: [0, 0, -load / side^2] }
    probes: { tip: [1, side / 2, side / 2] }
