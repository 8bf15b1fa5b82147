/** How the flux is averaged along a ray across the interface (Ma and Sun, Int. J. Numer. Meth. Fluids 62, 2010). */
export interface Average {
  /** H times the kernel k(s), on equal parts of 0 < |s| < H. */
  readonly kernel: readonly number[];
  /** σ H / a₁, for diffusivities up to a₁. */
  readonly penalty: number;
  /** The power of H in the L2 error. */
  readonly order: number;
}

/** The mean over the strip, and (4 mean_{H/2} − mean_H) / 3, which is exact for cubics. */
export const AVERAGES = {
  mean: { kernel: [1 / 2], penalty: 1, order: 5 / 2 },
  extrapolated: { kernel: [7 / 6, -1 / 6], penalty: 2, order: 9 / 2 },
} as const satisfies Record<string, Average>;

/** σ over ∫ k² a₁ ds. The form is coercive while it is above one, and no two strips overlap. */
export function marginOf({ kernel, penalty }: Average): number {
  return (penalty * kernel.length) / (2 * kernel.reduce((sum, k) => sum + k * k, 0));
}
