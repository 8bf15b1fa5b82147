import { expect, test } from 'vitest';
import { InputError, isInputError, isSolveError, SolveError, suggest, within } from '../src/index.js';

test('errors are known by shape, not by class', () => {
  const foreign = Object.assign(new Error('From another copy.'), { name: 'InputError', code: 'bad' });
  expect([foreign, new SolveError('singular', ''), new Error(''), null].map(isInputError)).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect(isSolveError(new SolveError('singular', ''))).toBe(true);
});

test('a fault gains its place on the way out', () => {
  const fail = () => {
    throw new InputError('bad', { key: 'p', message: 'It is −1.', hint: 'Make it positive.' });
  };
  expect(() => within({ file: 'a.yaml', line: 7, key: 'solver' }, () => within({ key: 'transmission' }, fail))).toThrow(
    'a.yaml:7: solver.transmission.p: It is −1. Make it positive.',
  );
});

test('a long list of names is cut at twenty', () => {
  const names = Array.from({ length: 23 }, (_, i) => `wall${i}`);
  expect(suggest('inlet', names)).toMatch(/^Valid: wall0, .*wall19 and 3 more\.$/);
});

test('the nearest name is found through case and width, but one letter is not near another', () => {
  expect(suggest('ＨＥＡＴ', ['heat', 'darcy'])).toMatch(/^Did you mean "heat"\?/);
  expect(suggest('n', ['x', 'y'])).toBe('Valid: x, y.');
});
