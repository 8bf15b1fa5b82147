# A square of dye and a smooth hill make a quarter turn in a spinning tank, by limited upstream weighting.
# The dye stays between 0 and 1. With --set domains.tank.discretization.flux=godunov it smears more.
version: 1
domains:
  tank:
    mesh: { box: { min: [-1, -1], max: [1, 1], cells: 32 } }
    physics: { type: conservation-law, flux: [-y * u, x * u] }
    discretization: { flux: upstream }
    initial: (abs(x - 0.4375) < 0.1875 && abs(y) < 0.1875) + exp(-50 * ((x + 0.4)^2 + y^2))
    exact: (abs(y - 0.4375) < 0.1875 && abs(x) < 0.1875) + exp(-50 * (x^2 + (y + 0.4)^2))
    boundaries: { '*': { dirichlet: 0 } }
solver: { method: waveform, subdomains: [2, 2] }
time: { end: pi / 2, step: auto, window: pi / 64 }
