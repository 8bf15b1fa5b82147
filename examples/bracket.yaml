# Steady heat conduction in a copper and steel bracket with an air-cooled bolt hole.
version: 1
domains:
  bracket:
    mesh: meshes/two_material_bracket.msh
    physics:
      type: heat
      conductivity: { regions: { copper: 400, steel: 45 } }
    boundaries:
      hot: { temperature: 100 }
      cold: { temperature: 20 }
      hole: { convection: { coefficient: 25, ambient: 20 } }
    probes: { joint: [0.55, 0.55], bridge: [1.45, 0.85] }
solver: { method: oras, subdomains: 16, tolerance: 1.0e-10 }
