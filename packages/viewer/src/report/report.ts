// A report as plain data. Every string is shown as text.
import type { Plot } from '../plots/plot.js';
import type { Scene } from '../scene/scene.js';

export interface Table {
  readonly caption?: string;
  readonly head: readonly string[];
  /** Numbers are shown to six figures, and whole ones in full. */
  readonly rows: readonly (readonly (string | number | undefined)[])[];
}

/** The parts of a whole, as bars. */
export interface Shares {
  readonly unit: string;
  readonly parts: readonly { readonly name: string; readonly value: number }[];
}

export type Block =
  | { readonly scene: Scene }
  | { readonly plot: Plot; readonly note?: string }
  | { readonly table: Table }
  | { readonly shares: Shares }
  | { readonly note: string };

export interface Section {
  readonly title: string;
  /** A section with none is left out. */
  readonly blocks: readonly Block[];
}

export interface Report {
  readonly title: string;
  readonly outcome: { readonly failed: boolean; readonly label: string; readonly message?: string };
  /** The headline figures. */
  readonly facts: readonly (readonly [label: string, value: string | number])[];
  readonly sections: readonly Section[];
}
