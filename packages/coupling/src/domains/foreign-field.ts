import { InputError, type Coefficient, type Mesh, type Point } from '@schwarzkit/core';
import { locator } from '@schwarzkit/mesh';
import type { Link } from '../engine/link.js';
import { STATE_PORT, type ModelParticipant } from '../participants/model-participant.js';

/** A point may lie this far outside the mesh that it reads, as a share of a cell: two polygons for one curve differ. */
const OUTSIDE = 0.25;

/** Whether two meshes differ at most in their groups. */
function sameCells(a: Mesh, b: Mesh): boolean {
  return a.coordinates === b.coordinates && a.elements[a.dimension] === b.elements[b.dimension];
}

/** Takes a point of one mesh to the same place in another. */
function relocator(to: Mesh, field: string): (at: Point) => Point {
  const locate = locator(to, { tolerance: OUTSIDE });
  let last: Point | undefined;
  return (at) => {
    if (last?.x.every((x, axis) => x === at.x[axis])) return last;
    const found = locate(at.x);
    if (found)
      return (last = {
        ...found,
        x: at.x.slice(),
        t: at.t,
        h: NaN,
        normal: new Float64Array(3),
        state: new Float64Array(0),
      });
    throw new InputError('field-out-of-reach', {
      message: `"${field}" is read at (${at.x.join(', ')}), which lies outside its mesh.`,
      hint: 'Use it only in a region that its domain covers.',
    });
  };
}

/**
 * A solved or derived field of one domain, for another to use as a coefficient. List it under the reader's `reads`.
 * It is zero until the domains are coupled.
 */
export class ForeignField {
  /** One for each component. */
  readonly components: readonly Coefficient[];
  readonly name: string;
  private value: (component: number, at: Point) => number = () => 0;

  constructor(
    readonly domain: string,
    readonly field: string,
    components = 1,
  ) {
    this.name = `${domain}.${field}`;
    this.components = Array.from({ length: components }, (_, c) => ({
      varies: 'by-point',
      dependencies: [this.name],
      value: (at) => this.value(c, at),
    }));
  }

  /** Makes it show the source's field as the reader last received it, and returns the link that brings it there. */
  connect(source: ModelParticipant, reader: ModelParticipant): Link {
    const { name, field } = this;
    const port = `#${name}`;
    const coefficients = source.model.fieldCoefficients(field, reader.read(port, source.current));
    if (coefficients?.length !== this.components.length) {
      throw new InputError('field-unknown', {
        message: `"${source.name}" has no field "${field}" with ${this.components.length} components.`,
        hint: `It solves for ${source.model.fields.map((one) => one.name).join(' and ')}.`,
      });
    }
    const move = sameCells(source.model.mesh, reader.model.mesh) ? undefined : relocator(source.model.mesh, name);
    this.value = (c, at) => coefficients[c].value(move ? move(at) : at);
    source.shareState();
    const sources = [
      { from: source.name, port: STATE_PORT, map: ({ trace }: { trace: Float64Array }) => trace.slice() },
    ];
    return { name, affine: false, channels: [{ to: reader.name, port, quantity: source.name, sources }] };
  }
}
