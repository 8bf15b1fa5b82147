# The bracket again, with each material as a domain of its own. Same answer as bracket.yaml.
version: 1
domains:
  copper:
    mesh: { file: meshes/two_material_bracket.msh, region: copper }
    physics: { type: heat, conductivity: 400 }
    boundaries:
      hot: { temperature: 100 }
    probes: { joint: [0.55, 0.55] }
  steel:
    mesh: { file: meshes/two_material_bracket.msh, region: steel }
    physics: { type: heat, conductivity: 45 }
    boundaries:
      hot: { temperature: 100 }
      cold: { temperature: 20 }
      hole: { convection: { coefficient: 25, ambient: 20 } }
    probes: { bridge: [1.45, 0.85] }
interfaces:
  - between: [copper, steel]
coupling: { tolerance: 1.0e-10 }
