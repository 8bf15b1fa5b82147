# A cloud of ash, shaped as a bell, is wound into a filament by a wind that reverses halfway, while the whole atmosphere
# turns once about the axis of the planet. At the end the cloud must be as it began, which gives the error.
# The wind is the one without divergence of Nair and Lauritzen (J. Comput. Phys. 229, 2010), made gentler.
version: 1
parameters: { a: 3389500, T: 6 * 86400, k: 5 * a / T }
domains:
  air:
    mesh: { sphere: { radius: a, cells: 24 } }
    physics:
      type: transport
      # Eastward and northward.
      velocity:
        - k * sin(lon - 2 * pi * t / T)^2 * sin(2 * lat) * cos(pi * t / T) + 2 * pi * a / T * cos(lat)
        - k * sin(2 * (lon - 2 * pi * t / T)) * cos(lat) * cos(pi * t / T)
      # No value leaves the first range, 0 to 80.
      limited: true
    # The bell reaches 0.6 radians from 0° E, 30° N.
    initial: &bell 80 * cos(pi / 2 * min(1, acos(min(1, sin(lat) / 2 + cos(pi / 6) * cos(lat) * cos(lon))) / 0.6))^2
    exact: *bell
    # Longitude and latitude, in degrees.
    probes: { vent: [0, 30], antipode: [180, -30] }
time: { end: T, step: T / 48 }
