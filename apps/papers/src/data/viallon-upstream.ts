// The paper has only plots. These L1 errors are an independent implementation's.

/** The flood on 50, 100, 200, 400 and 800 cells, with twice as many steps. */
export const FLOOD_ERRORS = {
  Godunov: [1.471e-2, 8.637e-3, 4.962e-3, 2.793e-3, 1.598e-3],
  explicit: [8.087e-3, 4.194e-3, 2.17e-3, 1.123e-3, 5.808e-4],
  'explicit, cap 0.5 √dx': [2.904e-3, 1.611e-3, 8.192e-4, 4.528e-4, 2.561e-4],
  Heun: [8.056e-3, 4.132e-3, 2.037e-3, 1.179e-3, 5.53e-4],
  'Heun, entropy limiter': [6.631e-3, 3.572e-3, 1.839e-3, 1.018e-3, 4.997e-4],
  implicit: [1.02e-2, 5.634e-3, 3.022e-3],
  'Van Leer': [1.207e-2, 6.784e-3, 3.792e-3, 2.149e-3, 1.241e-3],
};

/** These are on 100, 200, 400 and 800 cells. */
export const SINE_ERRORS = {
  Heun: [9.437e-3, 2.633e-3, 6.943e-4, 1.808e-4],
  explicit: [6.514e-2, 2.687e-2, 1.219e-2, 5.88e-3],
};
export const SONIC_ERRORS = [1.222e-2, 8.391e-3, 5.458e-3, 3.399e-3];
