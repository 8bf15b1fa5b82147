// The five-point Laplacian on an infinite strip of unit height, with two lines of overlap and D = −β I.
// Source: section 5 of Gander, Loisel and Szyld, SIAM J. Matrix Anal. Appl. 33(2) (2012).

/** The factor z by which a sine mode decays from line to line: every low mode, and then one in each per cent. */
function decays(h: number): number[] {
  const highest = Math.round(1 / h) - 1;
  const modes = [highest];
  for (let k = 1; k < highest; k = Math.ceil(1.01 * k)) modes.push(k);
  // arccosh(2 − cos t) = 2 arsinh(sin(t / 2)), which does not cancel for a small t.
  return modes.map((k) => Math.exp(-2 * Math.asinh(Math.sin((k * Math.PI * h) / 2))));
}

/** Where a function with one valley is least on [0, 1], by ternary search. */
function argmin(f: (x: number) => number): number {
  let [low, high] = [0, 1];
  while (high - low > 1e-13) {
    const third = (high - low) / 3;
    if (f(low + third) < f(high - third)) high -= third;
    else low += third;
  }
  return low;
}

/** The rate (5.2) as a function of β, the β that minimizes it, and the β that minimizes ‖D X − Y‖₂. */
export function stripModes(h: number): { rate: (beta: number) => number; best: number; fitted: number } {
  const modes = decays(h);
  const worst = (f: (z: number) => number): number => Math.max(...modes.map((z) => Math.abs(f(z)) * z * z));
  const rate = (beta: number): number => worst((z) => (z - beta) / (1 - beta * z));
  return { rate, best: argmin(rate), fitted: argmin((beta) => worst((z) => z - beta)) };
}
