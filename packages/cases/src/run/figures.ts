import type { Field, FieldValue, Mesh, MeshData, Solution } from '@schwarzkit/core';
import type { Domain } from '../case/case.js';
import type { ResultFile } from './result-files.js';
import { inSpace, sampleLine } from './sampling.js';
import type { Exact } from './set-up.js';
import type { FieldSummary } from './summary.js';

/** The fields of one solved domain. */
export interface DomainResult {
  readonly name: string;
  /** The solved fields, then those derived from them. */
  readonly fields: readonly Field[];
  /** The columns of each line. */
  readonly lines: ReadonlyMap<string, Record<string, Float64Array>>;
  /** The fields and each cell's `subdomain`, for a viewer. */
  picture(): { mesh: Mesh; data: MeshData[] };
  /**
   * Set where the mesh is in pieces. The picture is then of rank 0's piece alone, and the fields can be read only at the
   * probes and lines. `index` joins the pictures that the ranks gave to `onFile`.
   */
  readonly pieces?: { readonly index?: ResultFile };
}

/** A domain's answer, with what its figures need. */
export interface Answer {
  readonly domain: Domain;
  readonly solutions: readonly Solution[];
  readonly complex: boolean;
  readonly exact?: Exact;
  /** The subdomain of each cell. */
  readonly partOf?: Int32Array;
}

export function fieldsOf(solutions: readonly Solution[]): Field[] {
  return [...solutions.map(({ field }) => field), ...solutions.flatMap(({ derived }) => derived)];
}

export function probesOf({ probes }: Domain, field: Field): Record<string, FieldValue | undefined> {
  return Object.fromEntries([...probes].map(([name, x]) => [name, field.at(inSpace(x))]));
}

export function pictureOf({
  solutions,
  partOf,
}: Pick<Answer, 'solutions' | 'partOf'>): ReturnType<DomainResult['picture']> {
  const { mesh, data, parents } = solutions[0].picture();
  const values = new Float64Array(parents.length);
  for (let cell = 0; partOf && cell < values.length; cell++) values[cell] = partOf[parents[cell]];
  return { mesh, data: [...data, { name: 'subdomain', on: 'cells', components: 1, values }] };
}

/** The figures of each field, and the fields themselves. */
export function evaluate(answer: Answer): { figures: Record<string, FieldSummary>; result: DomainResult } {
  const { domain, solutions, complex, exact = {} } = answer;
  const fields = fieldsOf(solutions);
  function figuresOf(field: Field, f: number): FieldSummary {
    const solution = solutions.at(f);
    return {
      ...field.statistics(),
      ...(Object.hasOwn(exact, field.name) && solution?.errors(exact[field.name])),
      probes: probesOf(domain, field),
      ...(solution && { flows: solution.flows() }),
    };
  }
  let picture: ReturnType<typeof pictureOf> | undefined;
  const space = { dimension: domain.mesh.spaceDimension, complex };
  return {
    figures: Object.fromEntries(fields.map((field, f) => [field.name, figuresOf(field, f)])),
    result: {
      name: domain.name,
      fields,
      lines: new Map([...domain.lines].map(([name, line]) => [name, sampleLine(line, fields, space)])),
      picture: () => (picture ??= pictureOf(answer)),
    },
  };
}
