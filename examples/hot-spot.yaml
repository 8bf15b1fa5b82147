# A hot spot spreads through an insulated bracket that conducts better along one diagonal. The mesh is cut into four
# subdomains, each solved once in a step, with no iteration. The strips' width and the step are chosen and reported,
# and the integral of u stays what it was. Try --set time.step=1, which is refused with the largest safe step.
version: 1
domains:
  bracket:
    mesh: meshes/two_material_bracket.msh
    physics:
      type: diffusion
      diffusivity: [[1, 0.3], [0.3, 0.6]]
    initial: exp(-4 * ((x - 0.5)^2 + (y - 0.5)^2))
    probes: { joint: [0.55, 0.55], bridge: [1.45, 0.85] }
time: { end: 0.1, step: auto }
solver: { method: explicit-implicit, subdomains: 4 }
output: { every: 40 }
