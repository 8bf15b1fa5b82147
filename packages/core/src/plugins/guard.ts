import { blame, pluginFailure } from './blame.js';
import type { Plugin, Schema } from './plugin.js';

type Members = Record<PropertyKey, unknown>;
type Method = (...given: unknown[]) => unknown;

/** The contracts put functions this deep in what a plugin returns, as in `boundaries[i].bilinear.re`. */
const DEEPEST = 3;

const isObject = (value: unknown): value is Members => typeof value === 'object' && value !== null;
const isPlain = (value: unknown): value is Members =>
  isObject(value) && (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype);

/** Reads descriptors, so that no lazy member is computed for this. */
function holdsFunction(value: unknown, depth: number): boolean {
  if (typeof value === 'function') return true;
  if (depth > DEEPEST || !isPlain(value)) return false;
  return Object.keys(value).some((key) => holdsFunction(Object.getOwnPropertyDescriptor(value, key)?.value, depth + 1));
}

/** An object's members with those of its class. */
function keysOf(value: object | null): PropertyKey[] {
  if (value === null || value === Object.prototype) return [];
  const inherited = keysOf(Object.getPrototypeOf(value) as object | null);
  return [...new Set([...Reflect.ownKeys(value), ...inherited])].filter((key) => key !== 'constructor');
}

/** Nothing will wait for the promise, and its rejection would end the process. */
function refusePromise(plugin: Plugin, value: unknown, deed: string): void {
  if (!(value instanceof Promise)) return;
  value.catch(() => undefined);
  throw pluginFailure(plugin, deed);
}

function guardedSchema(plugin: Plugin, { '~standard': standard }: Schema): Schema {
  const validate: typeof standard.validate = (value) => {
    try {
      const result = standard.validate(value);
      // Zod answers with a promise if a refinement throws.
      refusePromise(plugin, result, 'has a schema that throws, or is asynchronous');
      return result;
    } catch (error) {
      throw blame(plugin, error);
    }
  };
  return { '~standard': { ...standard, validate } };
}

/**
 * The same plugin, but what it throws names it. That holds too for the functions that it returns, which run long
 * after anyone knows whose they are. Data passes untouched, and an object with methods is seen through a live view.
 */
export function guarded(plugin: Plugin): Plugin {
  const views = new WeakMap<object, unknown>();

  const watch =
    (method: Method, owner?: object): Method =>
    (...given) => {
      try {
        return cover(method.apply(owner, given), 0);
      } catch (error) {
        throw blame(plugin, error);
      }
    };

  function viewOf(owner: Members, depth: number): Members {
    const view: Members = {};
    for (const key of keysOf(owner)) {
      let member: unknown;
      let covered: unknown;
      Object.defineProperty(view, key, {
        enumerable: true,
        configurable: true,
        get() {
          const now = owner[key];
          if (now !== member) covered = typeof now === 'function' ? watch(now as Method, owner) : cover(now, depth + 1);
          member = now;
          return covered;
        },
        set: (value: unknown) => void (owner[key] = value),
      });
    }
    return view;
  }

  function cover(value: unknown, depth: number): unknown {
    if (typeof value === 'function') return Object.assign(watch(value as Method), value);
    if (!isObject(value) || !holdsFunction(value, depth)) return value;
    if (Array.isArray(value)) return value.map((entry) => cover(entry, depth + 1));
    if (!views.has(value)) {
      const view = viewOf(value, depth);
      views.set(value, view).set(view, view);
    }
    return views.get(value);
  }

  const members = { ...viewOf(plugin as unknown as Members, 0) };
  for (const [key, member] of Object.entries(members)) {
    if ('~standard' in Object(member)) members[key] = guardedSchema(plugin, member as Schema);
  }
  const create = members.create as Method;
  members.create = (...given: unknown[]): unknown => {
    const made = create(...given);
    if (made === undefined || made === null) throw pluginFailure(plugin, 'returned nothing from create');
    refusePromise(plugin, made, 'returned a promise from create, which must be synchronous');
    return isObject(made) && !isPlain(made) ? viewOf(made, 0) : made;
  };
  return members as unknown as Plugin;
}
