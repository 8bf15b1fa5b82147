import { SEQUENTIAL } from '../colours.js';
import { numeral, numerals } from '../numerals.js';
import { plotCsv, plotSvg } from '../plots/export.js';
import type { LinePlot } from '../plots/plot.js';
import type { Scene } from '../scene/scene.js';
import { boxOf } from './camera.js';
import { button, checkbox, download, element, menu, slider, STYLE } from './elements.js';
import { AXES, sizeOf } from './guides.js';
import { colourLegend, regionLegend } from './legend.js';
import { layersOf, type Legend, legendOf, profileOf, quantityNames, type Regions, regionsOf } from './selection.js';
import type { Selection } from './selection.js';
import { Stage } from './stage.js';

export interface FieldView {
  /** Shows another scene at its last time. The reader's choices stay, as far as they still apply. */
  update(scene: Scene): void;
  dispose(): void;
}

interface Choices extends Selection {
  readonly outlines: boolean;
  /** The axis across the slice, or −1, and its place in thousandths of the box. */
  readonly axis: number;
  readonly depth: number;
}

/** Milliseconds for which each time is shown when playing. */
const PACE = 180;

class View implements FieldView {
  private readonly root = element('div', { className: 'schwarz-view' });
  private readonly plot = element('div');
  private readonly legend = element('div', { className: 'legend' });
  private readonly hint = element('small');
  private readonly time = element('output');
  private readonly place = element('output');
  private readonly resizes = new ResizeObserver(() => this.root.clientWidth !== this.width && this.choose());
  private choices: Choices = { quantity: '', frame: 0, rescaled: false, outlines: true, axis: -1, depth: 500 };
  private regions: Regions = new Map();
  /** Undefined where the scene is drawn as curves. */
  private stage?: Stage;
  private colours?: Legend;
  private advice = '';
  private width = 0;
  private request = 0;
  private player?: ReturnType<typeof setInterval>;

  constructor(
    host: HTMLElement,
    private scene: Scene,
  ) {
    host.append(this.root);
    this.update(scene);
    this.resizes.observe(this.root);
  }

  update(scene: Scene): void {
    this.pause();
    [this.scene, this.regions] = [scene, regionsOf(scene)];
    const space = Math.max(...scene.patches.map(({ spaceDimension }) => spaceDimension));
    if (space < 2) this.stage = undefined;
    else if (this.stage?.flat !== (space === 2))
      this.stage = new Stage(space === 2, () => this.choose(), this.point.bind(this));
    const names = quantityNames(scene);
    const { quantity, domain, axis } = this.choices;
    const isStillThere = quantity === undefined ? space > 1 && this.regionCount > 1 : names.includes(quantity);
    this.choices = {
      ...this.choices,
      quantity: isStillThere ? quantity : names[0],
      domain: domain !== undefined && this.regions.has(domain) ? domain : undefined,
      axis: space === 3 ? axis : -1,
      frame: scene.frames.length - 1,
    };
    const picture = this.stage ? [this.stage.canvas, this.legend, this.hint] : [this.plot];
    const rows = [
      this.mainControls(names),
      ...picture,
      this.timeControls(),
      ...(space === 3 ? [this.sliceControls()] : []),
    ];
    this.root.replaceChildren(element('style', {}, STYLE), ...rows);
    this.render();
  }

  dispose(): void {
    this.pause();
    cancelAnimationFrame(this.request);
    this.resizes.disconnect();
    this.root.remove();
  }

  private get regionCount(): number {
    return [...this.regions.values()].reduce((sum, { count }) => sum + count, 0);
  }

  private get profile(): LinePlot {
    return profileOf(this.scene, this.regions, this.choices, this.choices.outlines);
  }

  /** Takes a change, and draws once before the page is next painted. */
  private choose(change: Partial<Choices> = {}): void {
    this.choices = { ...this.choices, ...change };
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => this.render());
  }

  private pause(): void {
    clearInterval(this.player);
    this.player = undefined;
  }

  private mainControls(names: string[]): HTMLElement {
    const { stage, choices } = this;
    const [domains, isCut] = [[...this.regions.keys()], this.regionCount > 1];
    const field = choices.quantity === undefined ? names.length : names.indexOf(choices.quantity);
    const domain = choices.domain === undefined ? 0 : 1 + domains.indexOf(choices.domain);
    const save = (extension: string, contents: Blob | null): void =>
      void (contents && download(`${this.choices.quantity ?? 'subdomains'}.${extension}`, contents));
    const tools = stage
      ? [
          button('−', () => stage.zoom(1 / 1.5), 'Zoom out'),
          button('+', () => stage.zoom(1.5), 'Zoom in'),
          button('Reset', () => stage.reset()),
          button('PNG', () => stage.canvas.toBlob((image) => save('png', image))),
        ]
      : [
          button('SVG', () => save('svg', new Blob([plotSvg(this.profile)]))),
          button('CSV', () => save('csv', new Blob([plotCsv(this.profile)]))),
        ];
    const controls = [
      menu('Field', stage && isCut ? [...names, 'subdomains'] : names, field, (k) =>
        this.choose({ quantity: names.at(k) }),
      ),
      domains.length > 1 && menu('Domain', ['all', ...domains], domain, (k) => this.choose({ domain: domains[k - 1] })),
      isCut && checkbox('Mark subdomains', choices.outlines, (outlines) => this.choose({ outlines })),
      element('div', { className: 'tools' }, ...tools),
    ];
    return element('div', { className: 'row' }, ...controls.filter((control) => control !== false));
  }

  private timeControls(): HTMLElement {
    const { length } = this.scene.frames;
    if (length < 2) return element('div', { className: 'row' });
    const times = slider('Time', length - 1, this.choices.frame, (frame) => this.choose({ frame }));
    const advance = (): void => this.choose({ frame: (times.valueAsNumber = (this.choices.frame + 1) % length) });
    const play = button('Play', () => {
      if (this.player === undefined) this.player = setInterval(advance, PACE);
      else this.pause();
      play.textContent = play.ariaLabel = this.player === undefined ? 'Play' : 'Pause';
    });
    const scale = checkbox('Scale to this time', this.choices.rescaled, (rescaled) => this.choose({ rescaled }));
    return element('div', { className: 'row' }, play, times, this.time, scale);
  }

  private sliceControls(): HTMLElement {
    const depths = slider('Place of the slice', 1000, this.choices.depth, (depth) => this.choose({ depth }));
    depths.disabled = this.choices.axis < 0;
    const axes = menu('Slice', ['none', ...AXES], this.choices.axis + 1, (k) => {
      depths.disabled = k === 0;
      this.choose({ axis: k - 1 });
    });
    return element('div', { className: 'row' }, axes, depths, this.place);
  }

  /** Names what is under the pointer. */
  private point(share: number, region: number): void {
    const found = [...this.regions].find(([, { first, count }]) => first <= region && region < first + count);
    if (!found) return void (this.hint.textContent = this.advice);
    const [name, { first, count }] = found;
    const { min = NaN, max = NaN } = this.colours ?? {};
    const value = min + share * (max - min);
    const [text] = Number.isNaN(value) ? [] : numerals([value, value + (max - min) / 10]);
    const where = `${name}${count > 1 ? `, subdomain ${region - first}` : ''}`;
    this.hint.textContent = text === undefined ? where : `${this.choices.quantity} ≈ ${text} in ${where}`;
  }

  private render(): void {
    const { scene, regions, choices, stage } = this;
    const width = (this.width = this.root.clientWidth);
    if (width === 0 || scene.frames.length === 0) return;
    this.time.textContent = `t = ${numeral(scene.frames[choices.frame].time, 5)}`;
    if (!stage)
      return void (this.plot.innerHTML = plotSvg(this.profile, { width, height: Math.min(380, 0.85 * width) }));

    const { quantity, axis, depth, outlines } = choices;
    const layers = layersOf(scene, regions, choices);
    const box = boxOf(layers.map(({ patch }) => patch));
    const legend = (this.colours = legendOf(scene, regions, choices));
    const { min = 0, max = 0, map = SEQUENTIAL } = legend ?? {};
    const share = (value: number): number =>
      max > min ? (value / 2 - min / 2) / (max / 2 - min / 2) : 0.5 + 0 * value;
    // The plane keeps a little off the ends and the middle, where it would lie in a face.
    const slice =
      axis < 0 ? undefined : { axis, at: box.min[axis] + ((depth + 0.02) / 1000.05) * (box.max[axis] - box.min[axis]) };
    stage.show({ layers, box, share, slice, outlines, map: quantity === undefined ? undefined : map }, width);
    stage.canvas.ariaLabel = `A picture of ${quantity ?? 'the subdomains'}`;

    const at = slice && box.min[axis] + (depth / 1000) * (box.max[axis] - box.min[axis]);
    this.place.textContent =
      at === undefined ? '' : `${AXES[axis]} = ${numerals([at, at + (box.max[axis] - box.min[axis]) / 10])[0]}`;
    this.legend.replaceChildren(
      ...(quantity === undefined ? regionLegend(regions) : colourLegend(quantity, legend, layers, width)),
    );
    const gestures = stage.flat ? 'Drag to move.' : `The box is ${sizeOf(box)}. Drag to turn, with Shift to move.`;
    this.hint.textContent = this.advice = `${gestures} Point to read a value.`;
  }
}

/** Shows a scene at the end of an element, at its width: as curves, as a colour map, or as a solid to turn and slice. */
export function mountFieldView(host: HTMLElement, scene: Scene): FieldView {
  return new View(host, scene);
}
