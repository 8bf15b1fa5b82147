# A plane wave crosses a square that is twenty wavelengths wide. For waves, ORAS passes impedance data between the
# subdomains. Try --set solver.method=ras, whose subdomains reflect them.
version: 1
parameters: { k: 40 * pi, dx: cos(0.5), dy: sin(0.5) }
domains:
  air:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [80, 80] } }
    physics: { type: helmholtz, wavenumber: k }
    discretization: { type: lagrange, degree: 3 }
    boundaries:
      "*": { absorbing: true, incoming: { direction: [dx, dy] } }
    exact: { re: cos(k * (dx * x + dy * y)), im: sin(k * (dx * x + dy * y)) }
solver: { method: oras, subdomains: 16, overlap: 1, coarse: none }
