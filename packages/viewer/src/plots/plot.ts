// Plots as plain data. A value that is not finite, or not positive on a log axis, leaves a gap.

export interface Axis {
  readonly label: string;
  readonly log?: boolean;
  /** Default: round numbers that hold the data. What lies outside is not drawn. */
  readonly range?: readonly [min: number, max: number];
  /** Names for 0, 1, 2, …, where the values are no quantities. */
  readonly categories?: readonly string[];
}

export interface Curve {
  /** Its entry in the legend, which later curves of that name share. */
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** Default: `line`, or `line-points` for 40 points or fewer. */
  readonly style?: 'line' | 'dashed' | 'points' | 'line-points';
  /** A place in the palette, so that kindred curves can share one. Default: the curve's own place. */
  readonly colour?: number;
}

/** A point that is ringed, and named in the legend. In a line plot, one without `y` is a vertical rule. */
export interface Mark {
  readonly name: string;
  readonly x: number;
  readonly y?: number;
}

interface Labelled {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly marks?: readonly Mark[];
}

export interface LinePlot extends Labelled {
  readonly curves: readonly Curve[];
}

/** Values on a grid, as colours. The columns and rows may come in any order, with any spacing. */
export interface MapPlot extends Labelled {
  readonly colour: Omit<Axis, 'categories'>;
  readonly columns: readonly number[];
  readonly rows: readonly number[];
  /** `values[j][i]` is at `columns[i]` and `rows[j]`. */
  readonly values: readonly ArrayLike<number>[];
}

export type Plot = LinePlot | MapPlot;

/** In pixels. The legend adds to the height. */
export interface PlotSize {
  readonly width?: number;
  readonly height?: number;
}
