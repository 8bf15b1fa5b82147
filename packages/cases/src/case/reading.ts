import { InputError, type Limits, limitOn, type Schema, suggest } from '@schwarzkit/core';
import { Faults } from '../document/faults.js';
import type { Source } from '../document/parse.js';
import { joinKeys, type Mapping } from '../document/values.js';
import type { Scope } from '../expressions/compile.js';
import { conform } from '../schema/conform.js';
import { mapping } from '../schema/sections.js';

/** How a case reaches what lies outside it. Paths and names arrive as the case wrote them. */
export interface Host {
  /** The bytes of a mesh, table or raster. */
  readonly readFile?: (path: string) => Uint8Array | Promise<Uint8Array>;
  /** The exports of a module listed under `plugins`. */
  readonly importModule?: (specifier: string) => object | Promise<object>;
}

/** The state of reading one case. A step that finds fault notes it and gives undefined, and the others go on. */
export class Reading extends Faults {
  scope: Scope = {};

  constructor(
    private readonly host: Host,
    source?: Source,
    readonly limits?: Limits,
  ) {
    super(source);
  }

  /** Whether so many cells or steps are within their limit. If not, that is a fault of `key`. */
  affords(key: string, what: 'cells' | 'steps', count: number): boolean {
    const { most, hint } = limitOn(what, this.limits);
    if (count <= most) return true;
    const message = `This makes ${count < 1e9 ? Math.ceil(count) : count.toPrecision(3)} ${what}, and the limit is ${most}.`;
    this.add('limit-exceeded', { key, message, hint: `Check the ${what === 'steps' ? 'units' : 'numbers'}. ${hint}` });
    return false;
  }

  /** The value at `key`, checked against its schema. */
  section<T>(key: string, schema: Schema<T>, value: unknown): T | undefined {
    return this.attempt(key, () => conform(schema, value, this.scope));
  }

  /** The entries of a mapping that may be left out. */
  entries(key: string, value: unknown): [string, unknown][] {
    return Object.entries(this.section(key, mapping, value ?? {}) ?? {});
  }

  /** The sound entries of a mapping whose values share a schema. */
  named<T>(key: string, schema: Schema<T>, value: unknown): Map<string, T> {
    const sound = new Map<string, T>();
    for (const [name, entry] of this.entries(key, value)) {
      const read = this.section(joinKeys(key, name), schema, entry);
      if (read !== undefined) sound.set(name, read);
    }
    return sound;
  }

  /** Notes every key of `value` that is not among the `valid` ones. */
  checkKeys(key: string, value: Mapping, valid: readonly string[]): void {
    for (const name of Object.keys(value).filter((other) => !valid.includes(other))) {
      const fault = { key: joinKeys(key, name), message: `Unknown key "${name}".`, hint: suggest(name, valid) };
      this.add('unknown-key', fault);
    }
  }

  /** What `parse` makes of the file that `key` names. */
  file<T>(key: string, path: string, parse: (bytes: Uint8Array) => T): Promise<T | undefined> {
    return this.fetch(key, 'readFile', async () => parse((await this.host.readFile?.(path)) as Uint8Array));
  }

  /** What `use` makes of the module that `key` names. */
  module<T>(key: string, specifier: string, use: (exports: object) => T): Promise<T | undefined> {
    return this.fetch(key, 'importModule', async () => use((await this.host.importModule?.(specifier)) as object));
  }

  private async fetch<T>(key: string, means: keyof Host, work: () => Promise<T>): Promise<T | undefined> {
    try {
      if (this.host[means]) return await work();
      throw new InputError('no-files', { message: 'Files cannot be read here.', hint: `Give readCase ${means}.` });
    } catch (error) {
      return this.keep(key, error);
    }
  }
}
