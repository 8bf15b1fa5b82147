# A copper and steel bracket, 2 cm long, warms as one end is heated. Each step is a fixed number of Schwarz sweeps from the
# extrapolated level, with no inner product and no test of convergence. Compare --set solver.method=direct.
version: 1
domains:
  bracket:
    mesh: { file: meshes/two_material_bracket.msh, scale: 0.01 }
    physics:
      type: heat
      conductivity: { regions: { copper: 400, steel: 45 } }
      density: { regions: { copper: 8960, steel: 7850 } }
      specificHeat: { regions: { copper: 385, steel: 490 } }
    initial: 20
    boundaries:
      hot: { temperature: 20 + 80 * (1 - exp(-t^2)) }
      hole: { convection: { coefficient: 25, ambient: 20 } }
    probes: { joint: [0.0055, 0.0055], bridge: [0.0145, 0.0085] }
time: { end: 4, step: 0.05, integrator: bdf2 }
solver: { method: few-sweeps, subdomains: 8, overlap: 3 }
output: { every: 10 }
