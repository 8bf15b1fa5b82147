# A fibre laminate that conducts twenty times better along its fibres, which lie at 30° to the x axis.
# Its left edge follows a profile given in a table. Try --set parameters.angle=pi/2.
version: 1
parameters:
  along: 10
  across: 0.5
  angle: pi / 6
  c: cos(angle)
  s: sin(angle)
functions:
  profile: { table: data/edge-profile.csv, of: height, value: temperature }
domains:
  plate:
    mesh: { box: { min: [0, 0], max: [0.2, 0.1], cells: [64, 32], cell: quadrilateral } }
    physics:
      type: heat
      conductivity:
        - [along * c^2 + across * s^2, (along - across) * c * s]
        - [(along - across) * c * s, along * s^2 + across * c^2]
    discretization: { type: lagrange, degree: 2 }
    boundaries:
      xmin: { temperature: profile(y) }
      "*": { convection: { coefficient: 15, ambient: 20 } }
    probes: { centre: [0.1, 0.05] }
    lines:
      midline: { from: [0, 0.05], to: [0.2, 0.05], points: 41 }
