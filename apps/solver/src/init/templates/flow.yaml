# Steady flow enters a channel evenly, and develops its parabolic profile.
version: 1

parameters: { speed: 1, reynolds: 20 }

domains:
  channel:
    mesh: { box: { min: [0, 0], max: [4, 1], cells: [40, 12] } }
    physics:
      type: navier-stokes # stokes leaves out inertia, and is linear
      density: 1
      viscosity: speed / reynolds
    boundaries: # where two meet, the first gives the velocity
      ymin: { velocity: 0 } # or slip: true
      ymax: { velocity: 0 }
      xmin: { velocity: [speed, 0] }
      xmax: { traction: [0, 0] } # an open end
    probes: { core: [3, 0.5] }
    lines: # sampled to CSV
      profile: { from: [3, 0], to: [3, 1] }

nonlinear: { method: auto } # Newton's method, with Picard's where that stalls
