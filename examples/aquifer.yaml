# Groundwater head between two rivers, with a pumped well, in metres and days.
# The raster holds the decimal logarithm of a made-up transmissivity, with a gravel channel across it.
version: 1
parameters: { recharge: 2.0e-4, pumping: 800 }
functions:
  logT: { raster: data/transmissivity.asc }
domains:
  aquifer:
    mesh: { box: { min: [0, 0], max: [2000, 1200], cells: [100, 60] } }
    physics:
      type: diffusion
      diffusivity: 10^logT(x, y)
      source: recharge
      pointSources: [{ at: [1300, 500], rate: -pumping }]
    boundaries:
      xmin: { dirichlet: 42 }
      xmax: { dirichlet: 38 }
    probes: { village: [900, 800] }
    lines:
      section: { from: [0, 500], to: [2000, 500] }
