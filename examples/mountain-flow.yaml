# A westerly wind in balance meets a round mountain at 40° S, and sets off Rossby waves. Steps of an hour are three
# times what an explicit scheme could take for the gravity waves. `height` is that of the surface, and the integral of
# `depth` is the mass. Try --set solver.transmission=ventcell, or --set time.step=20000 to see the step refused.
version: 1
parameters: { a: 6371220, omega: 7.292e-5, g: 9.80616, wind: 25 }
domains:
  atmosphere:
    mesh: { sphere: { radius: a, cells: 16 } }
    physics:
      type: shallow-water
      gravity: g
      coriolis: 2 * omega * sin(lat)
      orography: 1500 * exp(-((x / a - cos(0.7))^2 + (y / a)^2 + (z / a + sin(0.7))^2) / 0.25^2)
    initial:
      height: 7000 - (a * omega * wind + wind^2 / 2) * sin(lat)^2 / g
      # Eastward and northward. The results have Cartesian components.
      velocity: [wind * cos(lat), 0]
    # Longitude and latitude, in degrees.
    probes: { lee: [30, -40], pole: [0, -90] }
time: { end: 3 * 86400, step: 3600 }
output: { every: 6 }
