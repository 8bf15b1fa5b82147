# One face of a hot steel block is sprayed with water, hardest in the middle. In the first seconds only a few
# millimetres cool, which the block's own cells of 5 mm cannot show. A graded patch resolves them, and hands the block
# the heat that it loses. Try --set coupling.method=sweeps, which solves each domain once in a step.
version: 1
domains:
  skin:
    mesh: { box: { min: [0, 0], max: [0.1, 0.015], cells: [32, 15], grading: [1, 10] } }
    physics: &steel { type: heat, conductivity: 30, density: 7800, specificHeat: 600 }
    boundaries:
      ymin: { convection: { coefficient: 20000 * exp(-((x - 0.05) / 0.03)^2), ambient: 20 } }
    initial: 850
    probes: { face: [0.05, 0], below: [0.05, 0.01] }
  block:
    mesh: { box: { min: [0, 0], max: [0.1, 0.06], cells: [20, 12] } }
    physics: *steel
    # The sprayed face has no condition here: the patch supplies it.
    initial: 850
    probes: { below: [0.05, 0.01] }
interfaces:
  - { between: [skin, block], type: patch, on: ymin, name: spray }
time: { end: 5, step: 0.25 }
