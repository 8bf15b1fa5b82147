# A steel bar with a rubber joint, clamped at one end and sagging under its weight. BDDC's count depends neither on the
# number of subdomains nor on the jump in stiffness between them. Try --set 'solver.subdomains=[8, 3, 3]'.
version: 1
domains:
  bar:
    mesh: { box: { min: [0, 0, 0], max: [0.4, 0.1, 0.1], cells: [32, 8, 8], cell: hexahedron } }
    physics:
      type: elasticity
      youngsModulus: if(x > 0.1 && x < 0.2, 5e7, 2e11)
      poissonRatio: 0.3
      force: [0, 0, -7.7e4]
    boundaries:
      xmin: { displacement: 0 }
    probes: { tip: [0.4, 0.05, 0.05] }
solver: { method: bddc, subdomains: [4, 2, 2], tolerance: 1.0e-6 }
