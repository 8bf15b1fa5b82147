// What keeps a report small, however long or wide the run.
import type { Curve, Plot } from '../plots/plot.js';
import type { Scene } from '../scene/scene.js';
import { packedLength } from './packing.js';

/** A long curve is cut into this many stretches, and keeps the extremes of each. */
const STRETCHES = 1000;

function thinCurve(curve: Curve): Curve {
  const { x, y } = curve;
  if (x.length <= 2 * STRETCHES + 2) return curve;
  const kept = new Set([0, x.length - 1]);
  for (let stretch = 0; stretch < STRETCHES; stretch++) {
    const [from, to] = [stretch, stretch + 1].map((end) => Math.floor((end * x.length) / STRETCHES));
    let [least, most] = [from, from];
    for (let k = from; k < to; k++) {
      if (y[k] < y[least] || Number.isNaN(y[least])) least = k;
      if (y[k] > y[most] || Number.isNaN(y[most])) most = k;
    }
    kept.add(least).add(most);
  }
  const order = [...kept].sort((a, b) => a - b);
  return { ...curve, x: order.map((k) => x[k]), y: order.map((k) => y[k]) };
}

/** The plot itself, unless it has a long curve. */
export function thinPlot(plot: Plot): Plot {
  if (!('curves' in plot)) return plot;
  const curves = plot.curves.map(thinCurve);
  return curves.every((curve, k) => curve === plot.curves[k]) ? plot : { ...plot, curves };
}

/** Leaves out times, counting back from the last, and then later quantities, until a scene fits. */
export function fitScene(scene: Scene, room: number): Scene | undefined {
  if (packedLength(scene) <= room) return scene;
  const { frames } = scene;
  if (frames.length > 1)
    return fitScene({ ...scene, frames: frames.filter((_, k) => (frames.length - k) % 2 === 1) }, room);
  if (frames.every(({ quantities }) => quantities.every(({ length }) => length < 2))) return undefined;
  const quantities = frames[0].quantities.map((own) => own.slice(0, Math.ceil(own.length / 2)));
  return fitScene({ ...scene, frames: [{ ...frames[0], quantities }] }, room);
}
