# Heat flows through a copper block into a steel one. Each is a domain, with a mesh and a solver of its own.
# To see how the Robin parameter sets the number of iterations, and where the automatic one lies:
#   schwarz sweep case.yaml --over 'interfaces.0.transmission.p=[1e2, 1e3, 1e4, 1e5, 1e6]'
version: 1

domains:
  copper:
    mesh: { box: { min: [0, 0], max: [0.1, 0.1], cells: [24, 24] } }
    physics: { type: heat, conductivity: 400 }
    boundaries: # a side that is neither listed nor on an interface is insulated
      xmin: { temperature: 100 }
  steel:
    # The meshes need not match, and the elements may differ.
    mesh: { box: { min: [0.1, 0], max: [0.2, 0.1], cells: [15, 15] } }
    physics: { type: heat, conductivity: 45 }
    discretization: { type: lagrange, degree: 2 }
    boundaries:
      xmax: { temperature: 20 }
      ymax: { convection: { coefficient: 250, ambient: 20 } }
    probes: { joint: [0.1, 0.05] }

interfaces:
  - between: [copper, steel] # the contact is found from the geometry
    law: continuity # the physics; for a poor contact: { type: resistance, value: 1e-4 }
    transmission: robin # the numerics; its parameter p is tuned unless you give it

coupling: { method: auto, tolerance: 1e-8 }
