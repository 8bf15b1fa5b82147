# A 20 W chip under a finned heat sink, in SI units. The solver is left to choose.
version: 1
parameters: { power: 20, side: 0.016 }
domains:
  sink:
    mesh: meshes/heat_sink.msh
    physics:
      type: heat
      conductivity: { regions: { base: 390, fins: 205 } }
    discretization: { type: lagrange, degree: 2 }
    boundaries:
      chip: { flux: power / side^2 }
      air: { convection: { coefficient: 40, ambient: 25 } }
    probes: { die: [0.02, 0.02, 0.0005], tip: [0.0015, 0.02, 0.024] }
