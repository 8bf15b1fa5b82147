# A vortex winds a blob of dye into a spiral, in steps that carry it across three cells. Characteristics keep its mass,
# 0.01 π, and leave a symmetric system, for which two weighted sweeps are enough.
version: 1
domains:
  tank:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [64, 64] } }
    physics:
      type: tracer
      velocity: [sin(pi * x)^2 * sin(2 * pi * y), -sin(2 * pi * x) * sin(pi * y)^2]
      diffusivity: 1e-4
    discretization: { type: characteristics }
    initial: exp(-100 * ((x - 0.5)^2 + (y - 0.7)^2))
    probes: { south: [0.5, 0.3] }
time: { end: 2, step: 0.05, integrator: backward-euler }
solver: { method: { type: few-sweeps, variant: weighted, sweeps: 2 }, subdomains: 4, overlap: 3, coarse: none }
output: { every: 4 }
