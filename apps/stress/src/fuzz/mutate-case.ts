import { defaultRegistry } from 'schwarzkit';
import type { Dice } from './dice.js';

type Holder = Record<string, unknown>;

/** Where a value lies. `role` is its path without the names that users choose, so that like places compare equal. */
interface Place {
  readonly holder: Holder;
  readonly key: string;
  readonly path: string;
  readonly role: string;
}

const NUMBERS = [0, 0, 1, 2, 3, 7, -1, 0.5, 1e-300, 1e-30, 1e-9, 1e3, 1e9, 2 ** 31, 9e10, 1e30, 1e300, -1e300];
const NAMES = [
  ...['__proto__', 'constructor', 'toString', 'length', 'then', 'type', 'time', 'a.b', '../up', '=1+1', '<&">'],
  ...['*', '0', 'é', ' ', 'x', 'auto', 'steady'],
];
const ODD = [
  ...[null, true, '', [], {}, [[]], [0], [1, 1], [1, 1, 1], [1, 1, 1, 1], [[1, 0], [0, 1]], [null]], // prettier-ignore
  ...[{ re: 1, im: 1 }, { regions: {} }, { regions: { '*': 1 } }, { data: 'k' }, { type: 'auto' }],
  ...['x', '-x', 't', 'u', '1 / x', '0 / 0', 'sqrt(x - 9)', 'exp(1000 * t)', 'temperature^2', 'x.constructor', 'f(x)'],
];
const NAMED = ['domains', 'boundaries', 'groups', 'probes', 'lines', 'parameters', 'functions', 'interfaces'];

function placesIn(value: unknown, path = '', role = ''): Place[] {
  if (typeof value !== 'object' || value === null) return [];
  const named = Array.isArray(value) || NAMED.some((word) => role.endsWith(`.${word}`));
  return Object.entries(value).flatMap(([key, inner]) => {
    const place = { holder: value as Holder, key, path: `${path}.${key}`, role: `${role}.${named ? '*' : key}` };
    return [place, ...placesIn(inner, place.path, place.role)];
  });
}

const valueAt = ({ holder, key }: Place): unknown => structuredClone(holder[key]);

/** Changes cases by their structure, which gets past the syntax and the schema far more often than changing bytes. */
export function caseMutator(cases: readonly object[]): (one: object, dice: Dice) => { text: string; set: string[] } {
  const known = cases.flatMap((one) => placesIn(one));
  const { plugins } = defaultRegistry();
  const namesLike = (name: unknown): string[] => {
    const kinds = plugins.filter((plugin) => plugin.name === name).map(({ kind }) => kind);
    return plugins.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind)).map((plugin) => plugin.name);
  };

  /** Gives a mapping an entry that another case has in a like place. */
  function graft(root: object, places: readonly Place[], dice: Dice): void {
    const donor = dice.pick(known);
    const above = donor.role.slice(0, donor.role.lastIndexOf('.'));
    const hosts = above ? places.filter(({ role }) => role === above).map(({ holder, key }) => holder[key]) : [root];
    const host = dice.pick(hosts);
    if (typeof host === 'object' && host !== null) (host as Holder)[donor.key] = valueAt(donor);
  }

  function change(places: readonly Place[], dice: Dice): void {
    const { holder, key, role } = dice.pick(places);
    const old = holder[key];
    const alike = known.filter((other) => other.role === role);
    if (dice.chance(0.1)) Reflect.deleteProperty(holder, key);
    else if (dice.chance(0.25)) holder[key] = structuredClone(dice.pick(ODD));
    else if (typeof old === 'number') holder[key] = dice.pick(NUMBERS);
    else if (typeof old === 'string' && dice.chance(0.5)) holder[key] = dice.pick(namesLike(old));
    else holder[key] = valueAt(dice.pick(alike.length > 0 ? alike : known));
  }

  return (one, dice) => {
    const root = structuredClone(one);
    for (let left = dice.few(); left > 0; left--) {
      const places = placesIn(root);
      if (dice.chance(0.3) || places.length === 0) graft(root, places, dice);
      else change(places, dice);
    }
    let text = JSON.stringify(root, null, 1);
    const places = placesIn(root);
    const names = places.filter(({ role, holder }) => role.endsWith('*') && !Array.isArray(holder));
    if (names.length > 0 && dice.chance(0.15)) {
      text = text.replaceAll(JSON.stringify(dice.pick(names).key), JSON.stringify(dice.pick(NAMES)));
    }
    if (dice.chance(0.9)) return { text, set: [] };
    const path = dice.pick(dice.chance(0.5) && places.length > 0 ? places : known).path.slice(1);
    const value = JSON.stringify(dice.pick([...NUMBERS, ...ODD]));
    return { text, set: [`${path}${dice.chance(0.3) ? `.${dice.pick(NAMES)}` : ''}=${value}`] };
  };
}
