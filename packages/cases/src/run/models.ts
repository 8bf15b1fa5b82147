import {
  type Coefficient,
  type CoefficientReader,
  type Discretization,
  InputError,
  type Model,
} from '@schwarzkit/core';
import { optionsFor, type Registry, suggest } from '@schwarzkit/core';
import { ForeignField } from '@schwarzkit/coupling';
import { buildModel } from '@schwarzkit/discretization';
import type { Domain } from '../case/case.js';
import { Faults } from '../document/faults.js';
import { joinKeys, soundEntries } from '../document/values.js';
import { isOverset } from '../overset/layout.js';
import { type Scope, unknownNameIn } from '../expressions/compile.js';
import { ownField, tolerantReader } from './coefficients.js';
import type { OwnField } from './fields.js';

/** A domain's model, as if it had no interface. */
export interface DomainModel {
  readonly domain: Domain;
  /** Either is undefined if it is at fault. */
  readonly model?: Model;
  readonly method?: Discretization;
  /** Whether all of it could be read. If not, the model has stand-ins, and says nothing of the case. */
  readonly sound: boolean;
  /** The fields that its expressions use: its own by name, and others as `DOMAIN.field`. */
  readonly uses: ReadonlySet<string>;
}

/** The solved fields of a model, each with its number of components. */
export function solvedFields(
  { mesh }: Domain,
  { field, rank, pressure }: Model,
): { name: string; components: number }[] {
  const first = { name: field, components: rank === 'vector' ? mesh.spaceDimension : 1 };
  return pressure === undefined ? [first] : [first, { name: pressure, components: 1 }];
}

/** The dependencies of whatever a reader returned: a coefficient, or lists and pairs of them. */
function dependenciesIn(read: unknown): readonly string[] {
  if (typeof read !== 'object' || read === null) return [];
  return (read as Partial<Coefficient>).dependencies ?? Object.values(read).flatMap(dependenciesIn);
}

/** Reads the models of a case, whose expressions may use each other's fields. */
export class Models {
  private readonly sketches = new Map<Domain, { own?: OwnField; model?: Model }>();

  /** `names` lists all the domains of the case, those that could not be read included. */
  constructor(
    readonly registry: Registry,
    readonly scope: Scope,
    private readonly domains: readonly Domain[],
    private readonly names: readonly string[],
  ) {}

  /** Builds a domain's model, and adds what is wrong with it to `faults`. */
  read(domain: Domain, faults: Faults): DomainModel {
    const key = joinKeys('domains', domain.name);
    const own = new Faults();
    const uses = new Set<string>();
    let gathering = true;
    const coefficients = this.reader(domain, [], (read) => {
      const value = gathering ? own.attempt(key, read) : read();
      for (const name of dependenciesIn(value)) if (name !== 't') uses.add(name);
      return value;
    });
    const model = own.attempt(key, () => this.build(domain, coefficients));
    if (!model) this.readPastFaults(domain, own);
    const method = own.attempt(joinKeys(key, 'discretization'), () => {
      const plugin = this.registry.get('discretization', domain.discretization.type);
      return plugin.create(optionsFor(plugin, domain.discretization.options));
    });
    gathering = false;
    // The field of a domain that is at fault is unknown, and that is no new mistake.
    faults.take(
      own,
      ({ message }) =>
        !this.names.some((name) => unknownNameIn(message)?.startsWith(`${name}.`) && this.fieldsOf(name) === undefined),
    );
    return { domain, model, method, sound: own.list.length === 0, uses };
  }

  /** A reader of a domain's coefficients. It adds to `reads` each field of another domain that it meets. */
  reader(
    domain: Domain,
    reads: ForeignField[],
    attempt: <T>(read: () => T) => T | undefined = (read) => read(),
    mesh = domain.mesh,
  ): CoefficientReader {
    const other = (name: string): readonly Coefficient[] | undefined => {
      const known = reads.find((field) => field.name === name);
      const field = known ?? this.foreign(name);
      if (field && !known) reads.push(field);
      return field?.components;
    };
    return tolerantReader(mesh, this.scope, attempt, { own: this.sketch(domain).own, other });
  }

  /** A bad option stops a model before its expressions are read. This reads them, with such options left out. */
  private readPastFaults(domain: Domain, faults: Faults): void {
    const key = joinKeys('domains', domain.name);
    const options = soundEntries(`${key}.physics`, domain.physics.options, faults.list);
    const boundaries = soundEntries(`${key}.boundaries`, domain.boundaries, faults.list);
    const rest = { ...domain, physics: { ...domain.physics, options }, boundaries };
    // What is left may not make a model, which is no new mistake.
    if (!this.sketch(rest).model) return;
    const coefficients = this.reader(rest, [], (read) => faults.attempt(key, read));
    new Faults().attempt(key, () => this.build(rest, coefficients));
  }

  private build({ mesh, physics, boundaries }: Domain, coefficients: CoefficientReader): Model {
    const plugin = this.registry.get('physics', physics.type);
    return buildModel(plugin, mesh, { options: physics.options, boundaries, coefficients });
  }

  /** A model with stand-ins for the expressions that use fields, which is enough to name its fields. */
  private sketch(domain: Domain): { own?: OwnField; model?: Model } {
    let sketch = this.sketches.get(domain);
    if (!sketch) {
      let model: Model | undefined;
      const own = ownField(domain.mesh, this.scope, (coefficients) => (model = this.build(domain, coefficients)));
      this.sketches.set(domain, (sketch = { own, model }));
    }
    return sketch;
  }

  private fieldsOf(name: string): readonly { name: string; components: number }[] | undefined {
    const domain = this.domains.find((one) => one.name === name);
    const model = domain && this.sketch(domain).model;
    return model && [...solvedFields(domain, model), ...(model.derived ?? [])];
  }

  private foreign(name: string): ForeignField | undefined {
    const [domain, field] = name.split('.');
    if (!this.names.includes(domain)) {
      const message = `There is no domain "${domain}" to read "${field}" from.`;
      throw new InputError('expression-name', { message, hint: suggest(domain, this.names) });
    }
    if (this.domains.some((one) => one.name === domain && isOverset(one.mesh))) {
      const message = `"${domain}" is on overset grids, whose fields no other domain can read.`;
      throw new InputError('coupling-graph', { message, hint: 'Give the coefficient as an expression or as data.' });
    }
    const fields = this.fieldsOf(domain);
    const found = fields?.find((one) => one.name === field);
    if (!fields || found) return found && new ForeignField(domain, field, found.components);
    const hint = suggest(
      field,
      fields.map((one) => one.name),
    );
    throw new InputError('field-unknown', { message: `"${domain}" has no field "${field}".`, hint });
  }
}
