# A wave packet meets a barrier with two slits. The plane is cut into nine subdomains, with four cross points.
# The potential is real, so l2Norm stays as it was at the start.
version: 1
parameters: { k: 4, width: 0.7 }
domains:
  plane:
    mesh: { box: { min: [-3, -3], max: [3, 3], cells: [36, 36], cell: quadrilateral } }
    groups:
      barrier: { cells: abs(x) < 0.17 && abs(abs(y) - 0.67) > 0.33 }
    physics:
      type: schrodinger
      potential: { regions: { barrier: -150, "*": 0 } }
    boundaries: { "*": { dirichlet: 0 } }
    initial:
      re: exp(-((x + 1.5) / width)^2 - y^2) * cos(k * x)
      im: exp(-((x + 1.5) / width)^2 - y^2) * sin(k * x)
    lines: { screen: { from: [1.5, -3], to: [1.5, 3], points: 61 } }
time: { end: 0.4, step: 0.01, integrator: crank-nicolson }
solver: { method: waveform, subdomains: 9, tolerance: 1.0e-10 }
