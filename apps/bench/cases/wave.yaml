version: 1
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [80, 80] } }
    physics: { type: helmholtz, wavenumber: 40 * pi }
    discretization: { type: lagrange, degree: 3 }
    boundaries: { '*': { absorbing: true, incoming: { direction: [cos(0.5), sin(0.5)] } } }
