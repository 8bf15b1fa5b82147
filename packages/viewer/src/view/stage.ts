// The canvas of a 2D or 3D view, and the gestures that move it.
import type { ColourMap } from '../colours.js';
import { type Box, cameraOf, FROM_ABOVE, OBLIQUE, shownSides, type Viewpoint } from './camera.js';
import { draw, type Drawing, type Layer } from './draw.js';
import { element } from './elements.js';
import { drawBox, drawRulers, drawTriad } from './guides.js';
import { paint } from './paint.js';
import type { Raster } from './raster.js';

export interface Shown extends Pick<Drawing, 'share' | 'slice'> {
  readonly layers: readonly Layer[];
  readonly box: Box;
  /** Undefined to colour the subdomains. */
  readonly map?: ColourMap;
  readonly outlines: boolean;
}

/** Room for the rulers of a flat view. */
const MARGIN = { left: 48, right: 12, top: 4, bottom: 28 };
const NO_MARGIN = { left: 0, right: 0, top: 0, bottom: 0 };
const TALLEST = 480;
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};

export class Stage {
  readonly canvas = element('canvas', { tabIndex: 0, role: 'img' });
  private viewpoint: Viewpoint;
  private readonly margin: typeof MARGIN;
  private raster?: Raster;
  /** The raster's pixels to one of the page's. It is less during a drag, for speed. */
  private density = 2;
  private grip?: { x: number; y: number };

  /** `onPoint` hears of the share of the legend and the region under the pointer. Region 0 is the background. */
  constructor(
    readonly flat: boolean,
    private readonly onMove: () => void,
    onPoint: (share: number, region: number) => void,
  ) {
    [this.viewpoint, this.margin] = flat ? [FROM_ABOVE, MARGIN] : [OBLIQUE, NO_MARGIN];
    const { canvas } = this;
    canvas.onpointerdown = canvas.onpointermove = (event) => {
      const { x, y, offsetX, offsetY } = event;
      if (this.grip) this.drag(x - this.grip.x, y - this.grip.y, event.shiftKey);
      else onPoint(...this.under(offsetX, offsetY));
      if (event.type === 'pointerdown') canvas.setPointerCapture(event.pointerId);
      if (this.grip ?? event.type === 'pointerdown') this.grip = { x, y };
    };
    canvas.onlostpointercapture = () => {
      this.grip = undefined;
      onMove();
    };
    canvas.onpointerleave = ({ pointerType }) => pointerType === 'mouse' && onPoint(NaN, 0);
    canvas.onkeydown = (event) => {
      const step = ARROWS[event.key];
      if (!step) return;
      event.preventDefault();
      this.drag(...step, event.shiftKey);
    };
    // A pinch on a trackpad comes as a wheel with Ctrl. The plain wheel is left to scroll the page.
    const onWheel = (event: WheelEvent): void => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(Math.min(event.deltaY, 30), -30) / 120));
    };
    canvas.addEventListener('wheel', onWheel, { passive: false });
  }

  zoom(factor: number): void {
    const { zoom, pan } = this.viewpoint;
    const by = Math.min(Math.max(zoom * factor, 0.5), 1000) / zoom;
    this.move({ zoom: by * zoom, pan: [by * pan[0], by * pan[1]] });
  }

  reset(): void {
    this.move(this.flat ? FROM_ABOVE : OBLIQUE);
  }

  show({ layers, box, map, outlines, share, slice }: Shown, pageWidth: number): void {
    const { canvas, flat, viewpoint, margin } = this;
    const width = Math.max(pageWidth - margin.left - margin.right, 40);
    const [across, up] = flat ? shownSides(box) : [1, 1];
    const height = Math.round(Math.min(Math.max((width * up) / across, 60), TALLEST));
    const density = (this.density = this.grip ? 1 : 2);
    const camera = cameraOf(box, flat, viewpoint, density * width, density * height);
    const raster = (this.raster = draw(layers, { camera, share, slice, stroke: 2.5 * density }));
    const image = new ImageData(raster.width, raster.height);
    image.data.set(paint(raster, map, outlines ? density : 0));

    canvas.width = density * (width + margin.left + margin.right);
    canvas.height = density * (height + margin.top + margin.bottom);
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.putImageData(image, density * margin.left, density * margin.top);
    context.setTransform(density, 0, 0, density, density * margin.left, density * margin.top);
    Object.assign(context, { font: '12px system-ui, Helvetica, Arial, sans-serif', textBaseline: 'middle' });
    Object.assign(context, { fillStyle: '#52606d', strokeStyle: '#7b8794' });
    const onPage = cameraOf(box, flat, viewpoint, width, height);
    if (flat) return drawRulers(context, onPage, box);
    drawTriad(context, onPage);
    Object.assign(context, { strokeStyle: '#dde1e6', globalCompositeOperation: 'destination-over' });
    drawBox(context, onPage, box);
  }

  private move(change: Partial<Viewpoint>): void {
    this.viewpoint = { ...this.viewpoint, ...change };
    this.onMove();
  }

  private drag(x: number, y: number, pans: boolean): void {
    const { turn, tilt, pan } = this.viewpoint;
    const { clientWidth } = this.canvas;
    if (this.flat || pans) this.move({ pan: [pan[0] + x / clientWidth, pan[1] + y / clientWidth] });
    else this.move({ turn: turn - x / 120, tilt: Math.min(Math.max(tilt + y / 120, -Math.PI / 2), Math.PI / 2) });
  }

  private under(x: number, y: number): [share: number, region: number] {
    const { raster, density, margin } = this;
    const [column, row] = [x - margin.left, y - margin.top].map((place) => Math.floor(density * place));
    if (!raster || column < 0 || column >= raster.width) return [NaN, 0];
    const pixel = row * raster.width + column;
    return [raster.values[pixel], raster.regions[pixel] ?? 0];
  }
}
