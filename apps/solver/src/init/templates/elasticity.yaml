# A steel strip, clamped at one end and loaded at the other, in metres and newtons, for unit thickness.
version: 1

parameters: { length: 0.5, height: 0.05, load: 1e4 }

domains:
  beam:
    # Add a third coordinate to each list for a solid.
    mesh: { box: { min: [0, 0], max: [length, height], cells: [40, 4], cell: quadrilateral } }
    physics:
      type: elasticity
      youngsModulus: 210e9
      poissonRatio: 0.3
      plane: stress # a thin plate; strain is a long body, and a solid takes neither
      # force: [0, -7850 * 9.81] # its own weight
    discretization: { type: lagrange, degree: 2 } # degree 1 is far too stiff in bending
    boundaries: # a side that is not listed is free
      xmin: { displacement: 0 } # or some components: { x: 0 }
      xmax: { traction: [0, -load / height] }
      # ymax: { pressure: 1e5 }
    probes: { tip: [length, height / 2] }
