import { type Coefficient, InputError, type Point, suggest } from '@schwarzkit/core';
import { BUILT_IN_FUNCTIONS, type Callable } from './builtins.js';
import { chained, type Compiled, type Evaluator, evaluator, operate } from './operators.js';
import { parseExpression, quote, type Tree } from './parse.js';

/** The names that an expression may use, besides `x`, `y`, `z`, `t`, `pi` and the built-in functions. */
export interface Scope {
  readonly parameters?: ReadonlyMap<string, number>;
  readonly functions?: ReadonlyMap<string, Callable>;
  /**
   * Fields by name, such as `temperature` or `flow.pressure`. Those used become the expression's dependencies.
   * `abs(NAME)` looks for `|NAME|` first, the modulus of a vector or complex field.
   */
  readonly fields?: Pick<ReadonlyMap<string, Evaluator>, 'get'> & { keys(): Iterable<string> };
}

const COORDINATES = new Map<string, Evaluator>([
  ['x', (at) => at.x[0]],
  ['y', (at) => at.x[1]],
  ['z', (at) => at.x[2]],
  ['t', (at) => at.t],
]);

/** A point at `x`, outside any cell, at time zero. */
export function pointAt(x: Float64Array): Point {
  return {
    x,
    t: 0,
    cell: -1,
    reference: new Float64Array(3),
    h: 0,
    normal: new Float64Array(3),
    state: new Float64Array(0),
  };
}

const ORIGIN = pointAt(new Float64Array(3));

/** The name that a message about an unknown name or function is about. */
export function unknownNameIn(message: string): string | undefined {
  return /^Unknown (?:name|function) "([^"]+)" in /.exec(message)?.[1];
}

function applyCallable({ arity, call }: Callable, operands: readonly Evaluator[]): Evaluator {
  const [a, b] = operands;
  if (arity === 1) return (at) => call(a(at), 0);
  if (operands.length === 2) return (at) => call(a(at), b(at));
  return (at) => {
    let value = a(at);
    for (let i = 1; i < operands.length; i++) value = call(value, operands[i](at));
    return value;
  };
}

/** Compiles to nested closures. Names are looked up in maps only, so no object's prototype can be reached. */
function compile(text: string, { parameters, functions, fields }: Scope): { compiled: Compiled; used: Set<string> } {
  const used = new Set<string>();
  const callableNamed = (name: string): Callable | undefined => functions?.get(name) ?? BUILT_IN_FUNCTIONS.get(name);

  function lookUp(name: string, live: boolean): Compiled {
    const constant = name === 'pi' ? Math.PI : parameters?.get(name);
    if (constant !== undefined) return constant;
    const variable = COORDINATES.get(name) ?? fields?.get(name);
    if (variable) {
      if (live) used.add(name);
      return variable;
    }
    const names = [...(parameters?.keys() ?? []), ...(fields?.keys() ?? []), ...COORDINATES.keys(), 'pi'];
    throw new InputError('expression-name', {
      message: `Unknown name "${name}" in ${quote(text)}.`,
      hint: callableNamed(name) ? `It is a function: write ${name}(…).` : suggest(name, names),
    });
  }

  function checkArity(name: string, arity: number | 'any', given: number): void {
    if (arity === 'any' ? given >= 2 : given === arity) return;
    const wanted = arity === 1 ? '1 argument' : `${arity === 'any' ? '2 or more' : arity} arguments`;
    throw new InputError('expression-arguments', {
      message: `${name} takes ${wanted}, but has ${given} in ${quote(text)}.`,
    });
  }

  function choose(operands: readonly Tree[], live: boolean): Compiled {
    checkArity('if', 3, operands.length);
    const test = build(operands[0], live);
    // A branch that a constant test rules out is checked, but neither evaluated nor depended on.
    const yes = build(operands[1], live && Boolean(test));
    const no = build(operands[2], live && (typeof test === 'function' || !test));
    if (typeof test === 'number') return test ? yes : no;
    const [a, b] = [evaluator(yes), evaluator(no)];
    return (at) => (test(at) ? a(at) : b(at));
  }

  function invoke(name: string, operands: readonly Compiled[]): Evaluator {
    const callable = callableNamed(name);
    if (!callable) {
      throw new InputError('expression-name', {
        message: `Unknown function "${name}" in ${quote(text)}.`,
        hint:
          parameters?.has(name) || COORDINATES.has(name)
            ? `It is a number: write ${name} * (…).`
            : suggest(name, [...(functions?.keys() ?? []), 'if', ...BUILT_IN_FUNCTIONS.keys()]),
      });
    }
    checkArity(name, callable.arity, operands.length);
    return applyCallable(callable, operands.map(evaluator));
  }

  function build(tree: Tree, live: boolean): Compiled {
    if (tree.kind === 'number') return tree.value;
    if (tree.kind === 'name') return lookUp(tree.name, live);
    if (tree.kind === 'chain') {
      const first = build(tree.first, live);
      const links = tree.links.map(({ sign, operand }) => ({ sign, operand: build(operand, live) }));
      const constant = typeof first === 'number' && links.every(({ operand }) => typeof operand === 'number');
      return live && constant ? chained(first, links)(ORIGIN) : chained(first, links);
    }
    if (tree.name === 'if') return choose(tree.operands, live);
    const [only] = tree.operands;
    const modulus = tree.name === 'abs' && tree.operands.length === 1 && only.kind === 'name' ? only.name : undefined;
    const field = modulus === undefined || parameters?.has(modulus) ? undefined : fields?.get(`|${modulus}|`);
    if (modulus !== undefined && field) {
      if (live) used.add(modulus);
      return field;
    }
    const operands = tree.operands.map((operand) => build(operand, live));
    const result = operate(tree.name, operands) ?? invoke(tree.name, operands);
    return live && operands.every((operand) => typeof operand === 'number') ? result(ORIGIN) : result;
  }

  const compiled = build(parseExpression(text), true);
  if (typeof compiled === 'number' && !Number.isFinite(compiled)) {
    throw new InputError('expression-not-finite', {
      message: `${quote(text)} is ${compiled}.`,
      hint: 'Look for a division by zero, or a root or logarithm of a negative number.',
    });
  }
  return { compiled, used };
}

/** Compiles an expression in position, time and the scope's names. Its constant parts are computed once, here. */
export function compileExpression(text: string, scope: Scope = {}): Coefficient {
  const { compiled, used } = compile(text, scope);
  return {
    value: evaluator(compiled),
    varies: [...used].some((name) => name !== 't') ? 'by-point' : 'nowhere',
    dependencies: [...used].filter((name) => name === 't' || !COORDINATES.has(name)),
  };
}

/** The value of an expression that uses neither position, time nor fields. */
export function evaluateConstant(text: string, scope: Scope = {}): number {
  const { compiled, used } = compile(text, scope);
  if (typeof compiled === 'number') return compiled;
  throw new InputError('expression-not-constant', {
    message: `${quote(text)} depends on ${[...used].join(' and ')}, but one number is needed here.`,
    hint: 'Use only numbers and parameters.',
  });
}
