/** Cells on a side of the square, for each column below. */
export const CELLS = [20, 40, 80];

/** Tables I, II, IV, V, VII and X: L2 errors at t = 0.5, and the largest nodal error on the interface's right side. */
export const PUBLISHED = {
  P: {
    implicit: [8.065e-3, 2.02e-3, 5.05e-4],
    mean: [7.942e-3, 1.985e-3, 4.962e-4],
    extrapolated: [7.884e-3, 1.972e-3, 4.93e-4],
  },
  T: {
    implicit: [9.542e-3, 2.407e-3, 6.05e-4],
    mean: [8.321e-3, 2.086e-3, 5.223e-4],
    extrapolated: [8.027e-3, 2.01e-3, 5.025e-4],
  },
  onInterface: {
    implicit: [6.323e-3, 1.574e-3, 3.721e-4],
    mean: [5.346e-3, 1.377e-3, 3.364e-4],
    extrapolated: [4.987e-3, 1.259e-3, 3.054e-4],
  },
};

/** The same L2 errors from an independent code with exact integration, and its largest stable dt/H². */
export const INDEPENDENT = {
  P: {
    implicit: [6.9655e-3, 1.7455e-3, 4.3665e-4],
    mean: [7.685e-3, 1.816e-3, 4.427e-4],
    extrapolated: [1.204e-2, 2.696e-3, 5.739e-4],
  },
  T: { implicit: [6.693e-6, 1.68e-6], mean: [6.68e-6, 1.675e-6], extrapolated: [6.675e-6, 1.674e-6] },
  limits: {
    P: { mean: [1.824, 1.78], extrapolated: [0.4282, 0.3999] },
    T: { mean: [0.1341, 0.1283], extrapolated: [0.0339, 0.0313] },
  },
};
