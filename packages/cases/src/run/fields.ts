// The fields that a domain's expressions may use: its own, and other domains' as DOMAIN.field.
import { type Coefficient, InputError, type Mesh, type Model } from '@schwarzkit/core';
import { isComplexModel, type ReaderOptions } from '@schwarzkit/discretization';
import type { Scope } from '../expressions/compile.js';
import type { Evaluator } from '../expressions/operators.js';

/** A model's own field. `numbers` names the entries of `Point.state`, if there are several. */
export interface OwnField {
  readonly name: string;
  readonly numbers?: readonly string[];
}

export interface Fields {
  readonly own?: OwnField;
  /** The components of `DOMAIN.field`. It is called as expressions are read, so they must bind late. */
  readonly other?: (name: string) => readonly Coefficient[] | undefined;
}

const AXES = ['x', 'y', 'z'];

/** The field of a model on a mesh. */
export function fieldOf(model: Model, mesh: Mesh): OwnField {
  const axes = AXES.slice(0, mesh.spaceDimension);
  const parts = isComplexModel(model) ? ['re', 'im'] : undefined;
  const vector = parts ? axes.flatMap((axis) => parts.map((part) => `${axis}.${part}`)) : axes;
  return { name: model.field, numbers: model.rank === 'vector' ? vector : parts };
}

/** What a coefficient reader needs to take fields: a compiler for scalars, and the components of whole vectors. */
export function withFields(
  scope: Scope,
  { own, other }: Fields,
  compileIn: (key: string, text: string, scope: Scope) => Coefficient,
): ReaderOptions {
  function components(name: string): readonly Coefficient[] | undefined {
    const asField = (value: Evaluator): Coefficient => ({ value, varies: 'by-point', dependencies: [name] });
    if (name === own?.name) return (own.numbers ?? [name]).map((_, k) => asField((at) => at.state[k]));
    const isDotted = /^[^.\s]+\.[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && name.split('.')[0] !== own?.name;
    return (isDotted ? other?.(name) : undefined)?.map((component) => asField((at) => component.value(at)));
  }

  /** The field that a name such as `flow.velocity.x` starts with. */
  const fieldIn = (name: string): string => name.split('.', name.split('.')[0] === own?.name ? 1 : 2).join('.');

  function get(wanted: string): Evaluator | undefined {
    const name = wanted.replaceAll('|', '');
    const field = fieldIn(name);
    const numbers = components(field)?.map((component) => component.value.bind(component));
    if (!numbers) return undefined;
    const tensor = AXES.flatMap((i) => AXES.map((j) => i + j));
    const labels = (field === own?.name && own.numbers) || (numbers.length === 9 ? tensor : AXES);
    if (name !== field) return wanted === name ? numbers[labels.indexOf(name.slice(field.length + 1))] : undefined;
    if (numbers.length === 1) return wanted === name ? numbers[0] : undefined;
    if (wanted !== name) {
      return (at) => {
        let squared = 0;
        for (const number of numbers) squared += number(at) ** 2;
        return Math.sqrt(squared);
      };
    }
    throw new InputError('expression-name', {
      message: `The field "${name}" is ${numbers.length} numbers, and an expression needs one.`,
      hint: `Write abs(${name}), or ${name}.${labels[0]}.`,
    });
  }

  const fields = { get, keys: () => (own ? [own.name] : []) };
  return {
    fields: components,
    compile(text, key) {
      const coefficient = compileIn(key, text, { ...scope, fields });
      return { ...coefficient, dependencies: [...new Set(coefficient.dependencies.map(fieldIn))] };
    },
  };
}
