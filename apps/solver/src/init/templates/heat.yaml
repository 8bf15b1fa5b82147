# Steady heat conduction in a plate that is held hot at one end and cooled by air.
# There are no units: use one consistent system. These are metres, watts and degrees Celsius.
version: 1

# Any number below may be an expression in these. Change one for a run with --set parameters.hot=150.
parameters: { hot: 100, air: 20 }

domains:
  plate:
    # The sides of a box are xmin, xmax, ymin and ymax. For a mesh of your own: schwarz init part.msh
    mesh: { box: { min: [0, 0], max: [0.2, 0.1], cells: [64, 32] } }
    physics:
      type: heat
      conductivity: 45 # W/(m K); a coefficient may vary with x, y, z and temperature
      source: 0 # W/m³
    discretization: { type: lagrange, degree: 1 }
    boundaries: # a side that is not listed is insulated
      xmin: { temperature: hot }
      ymax: { convection: { coefficient: 250, ambient: air } }
      # xmax: { flux: 1000 } # W/m², positive inwards
    probes: { centre: [0.1, 0.05] } # points at which the fields are reported
    lines: # sampled to CSV
      axis: { from: [0, 0.05], to: [0.2, 0.05] }

# Without this the solver chooses, and says what it chose.
# solver: { method: oras, subdomains: 16, overlap: 1, tolerance: 1e-8 }
