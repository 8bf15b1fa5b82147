// Figures for Le Tallec and Tidriri (1999). "Independent" values come from a separate implementation of the paper.

/** Péclet numbers and patch lengths at which the stationary iteration is measured, plainly and with two factors. */
export const RODS = {
  plain: [
    [0, 0.25],
    [1, 0.3],
    [10, 0.05],
    [10, 0.2],
    [0, 0.5],
  ],
  relaxed: [
    [0, 0.25],
    [1, 0.3],
    [10, 0.2],
  ],
};

/** Independent spectral radii of one time step, on 100 cells with no flow and a patch of length 1/4. */
export const STEP_RADII = {
  steps: [0.01, 0.1, 1, 100],
  'semi-explicit': [0.9049, 0.4027, 1.8065, 2.9834],
  'Gauss-Seidel': [0.9049, 0.4027, 1.8065, 2.9834],
  Jacobi: [0.899, 0.8046, 1.4538, 1.7285],
  implicit: [0.9102, 0.5033, 0.092, 0.001],
  inner: [0.0135, 0.5126, 2.1096, 2.9876],
};

/** Table 1: −log K after 14 steps past an ellipse, by V = |v| / ν and then ν Δt. Null is not printed. */
export const TABLE_1 = {
  steps: [0.001, 0.1, 0.5, 2, 5, 10, 50, 1000],
  0: {
    'Gauss-Seidel': [0.06, 0.1, 0.22, 0.5, -0.27, -0.5, -0.75, -0.8],
    Jacobi: [null, 0.1, 0.22, 0, -0.09, -0.25, -0.4, -0.41],
  },
  10: {
    'Gauss-Seidel': [0.03, 0.25, 1.46, 2.12, 2.8, 2.6, 2.4, 2.4],
    Jacobi: [0.03, 0.28, 1.15, 1.15, 1.15, 1.15, 1.14, 1.14],
  },
};
