# Water displaces oil through a sandstone and then a siltstone. u is the water's saturation.
# Each rock has its own fractional flow, capillary diffusion and porosity. The water's flux is the same on both sides of
# their contact, so the saturation changes sharply there. The two rocks are solved by waveform relaxation.
version: 1
parameters: { viscosityRatio: 0.4 }
domains:
  sandstone:
    mesh: { box: { min: [0, 0], max: [60, 20], cells: [60, 20], cell: quadrilateral } }
    physics:
      type: conservation-law
      capacity: 0.25
      # The total velocity is largest in the middle of the layer.
      flux: ['(0.1 + y * (20 - y) / 500) * u^2 / (u^2 + viscosityRatio * (1 - u)^2)', 0]
      diffusivity: 0.1 * u * (1 - u)
    boundaries: { xmin: { dirichlet: 1 } }
  siltstone:
    mesh: { box: { min: [60, 0], max: [100, 20], cells: [40, 20], cell: quadrilateral } }
    physics:
      type: conservation-law
      capacity: 0.15
      flux: ['(0.1 + y * (20 - y) / 500) * u^4 / (u^4 + viscosityRatio * (1 - u)^2)', 0]
      diffusivity: 0.02 * u * (1 - u)
    boundaries: { xmax: { outflow: true } }
    probes: { producer: [99.5, 10.5] }
interfaces:
  - between: [sandstone, siltstone]
time: { end: 60, step: auto, window: 5 }
