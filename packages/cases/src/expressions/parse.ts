import { InputError } from '@schwarzkit/core';
import * as jsep from 'jsep';

/** An expression's syntax. Operators are calls by their signs, so `a - b` calls `-` with two operands. */
export type Tree =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Tree[] }
  /** A long run of operators, applied from the left. As nested calls it would outgrow the stack. */
  | { readonly kind: 'chain'; readonly first: Tree; readonly links: readonly { sign: string; operand: Tree }[] };

type Node =
  | { type: 'Literal'; value: unknown; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'MemberExpression'; computed: boolean; optional?: boolean; object: Node; property: Node }
  | { type: 'UnaryExpression'; operator: string; argument: Node }
  | { type: 'BinaryExpression'; operator: string; left: Node; right: Node }
  | { type: 'CallExpression'; callee: Node; arguments: Node[] }
  | { type: 'ConditionalExpression' | 'SequenceExpression' | 'ArrayExpression' | 'ThisExpression' };

type Binary = Extract<Node, { type: 'BinaryExpression' }>;

/** jsep exports its parser class, but its declarations leave it out. */
interface JsepParser {
  readonly expr: string;
  readonly char: string;
  index: number;
  gobbleSpaces(): void;
  gobbleToken(): Node | false;
  gobbleExpression(): Node | false;
  throwError(message: string): never;
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => JsepParser };

const DEEPEST = 1000;
const SHORTEST_CHAIN = 32;
const ORDERINGS = ['<', '<=', '>', '>='];
const OPERATORS = ['+', '-', '*', '/', '^', ...ORDERINGS, '==', '!=', '&&', '||', '!'];

/** A subclass, because jsep's operator table is shared with every other user of jsep in the process. */
class Parser extends Jsep {
  private depth = 0;

  /** A power is part of its base's token, so it binds tighter than a sign and groups from the right. */
  override gobbleToken(): Node | false {
    if (++this.depth > DEEPEST / 4) this.throwError(`More than ${DEEPEST / 4} brackets are nested`);
    let node = super.gobbleToken();
    this.gobbleSpaces();
    const sign = ['^', '**'].find((power) => this.expr.startsWith(power, this.index));
    if (node && sign) {
      this.index += sign.length;
      const right = this.gobbleToken() || this.throwError(`Expected an exponent after ${sign}`);
      node = { type: 'BinaryExpression', operator: '^', left: node, right };
    }
    this.depth--;
    return node;
  }

  /** jsep takes a space for a comma, which would read `max(2 x)` as `max(2, x)`. */
  override gobbleExpression(): Node | false {
    const node = super.gobbleExpression();
    if (node && !',)]:'.includes(this.char)) this.throwError(`Expected an operator before "${this.char}"`);
    return node;
  }
}

/** An expression as a message quotes it. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

/** Fortran's exponents, and the signs and spaces of typeset text, as the parser knows them. */
function plainSpelling(text: string): string {
  return text
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/[×·⋅]/g, '*')
    .replace(/(?<![\p{L}\p{M}\p{N}_.])(\d+(?:\.\d*)?|\.\d+)d(?=[+-]?\d)/giu, '$1e');
}

function likelyFix(text: string): string {
  if (/[‘’“”]/.test(text)) return 'Use straight quotes.';
  if (/^\s*-?\d+,\d+\s*$/.test(text)) return 'Write decimals with a point.';
  if (/^\s*-?[\d.]+(e[-+]?\d+)?\s+[^\d\s(]/i.test(text)) return 'Numbers carry no units, and a product needs its *.';
  if (/[^=!<>]=[^=]/.test(text)) return 'Equality is written ==.';
  return `Brackets must match, and a product needs its *. Operators: ${OPERATORS.join(' ')}.`;
}

/** Reads an expression, refusing all of JavaScript's syntax that is not arithmetic. */
export function parseExpression(text: string): Tree {
  function refuse(cause: string, hint = likelyFix(text)): never {
    throw new InputError('expression-syntax', { message: `Cannot read ${quote(text)}. ${cause}.`, hint });
  }

  function call(name: string, operands: Node[], depth: number): Tree {
    return { kind: 'call', name, operands: operands.map((operand) => convert(operand, depth + 1)) };
  }

  function checkOperator(node: Node): void {
    if ('operator' in node && !OPERATORS.includes(node.operator)) refuse(`There is no operator ${node.operator}`);
    if ('left' in node && [node, node.left].every((side) => 'operator' in side && ORDERINGS.includes(side.operator))) {
      refuse('Comparisons do not chain', 'Write a < b && b < c.');
    }
  }

  function chain(last: Binary, depth: number): Tree {
    const spine = [last];
    for (let node = last.left; node.type === 'BinaryExpression'; node = node.left) spine.push(node);
    if (spine.length < SHORTEST_CHAIN) return call(last.operator, [last.left, last.right], depth);
    spine.reverse().forEach(checkOperator);
    const first = convert(spine[0].left, depth + 1);
    const links = spine.map(({ operator, right }) => ({ sign: operator, operand: convert(right, depth + 1) }));
    return { kind: 'chain', first, links };
  }

  function convert(node: Node, depth: number): Tree {
    if (depth > DEEPEST) refuse(`More than ${DEEPEST} operations are nested`, 'Use parameters, or a table.');
    checkOperator(node);
    switch (node.type) {
      case 'Literal':
        if (typeof node.value !== 'number' && typeof node.value !== 'boolean') refuse(`${node.raw} is not a number`);
        return { kind: 'number', value: Number(node.value) };
      case 'Identifier':
        return { kind: 'name', name: node.name };
      case 'MemberExpression': {
        const { object, property, computed, optional } = node;
        if (computed || optional || property.type !== 'Identifier') break;
        const owner = convert(object, depth + 1);
        if (owner.kind !== 'name') break;
        return { kind: 'name', name: `${owner.name}.${property.name}` };
      }
      case 'UnaryExpression':
        return call(node.operator, [node.argument], depth);
      case 'BinaryExpression':
        return chain(node, depth);
      case 'CallExpression':
        if (node.callee.type !== 'Identifier') refuse('Only a function can be called');
        return call(node.callee.name, node.arguments, depth);
    }
    return refuse('It is not arithmetic');
  }

  const parser: Parser = new Parser(plainSpelling(text));
  let root: Node;
  try {
    root = parser.gobbleExpression() || parser.throwError('Expected a number or a name');
    if (parser.char !== '') parser.throwError(`Unexpected "${parser.char}"`);
  } catch (error) {
    refuse((error as Error).message);
  }
  return convert(root, 0);
}
