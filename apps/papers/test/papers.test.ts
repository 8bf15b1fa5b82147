import { plotSvg } from '@schwarzkit/viewer';
import { expect, test } from 'vitest';
import { papers, reproduce } from '../dist/index.js';

test.each(papers.map((paper) => [paper.name, paper]))('%s', (_, paper) => {
  const { checks, figures } = reproduce(paper, 'quick');
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
  for (const figure of figures) expect(plotSvg(figure)).not.toContain('NaN');
});
