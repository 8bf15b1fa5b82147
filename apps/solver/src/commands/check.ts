import { checkCase, type DomainCheck } from '@schwarzkit/cases';
import { readCaseFile } from '../files/case-file.js';
import { columns, counted, paragraphs, size, whole } from '../terminal/format.js';
import { describeInterface } from '../terminal/solve-text.js';
import type { Action } from './command.js';

function describeDomain(name: string, domain: DomainCheck): string[] {
  const natural = domain.natural.map((part) => `${part.name ?? 'in no group'} (${counted(part.facets, 'facet')})`);
  const rows = [
    ['model', `${domain.linear ? '' : 'nonlinear '}${domain.physics} for ${domain.field}, by ${domain.discretization}`],
    ['mesh', `${counted(domain.cells, 'cell')} in ${domain.dimension}D`],
    ['unknowns', whole(domain.unknowns)],
    ['memory', `about ${size(domain.memory)}`],
    ['conditions on', domain.boundaries.join(', ') || 'no boundary'],
    ['natural condition on', natural.join(', ') || 'no boundary'],
  ];
  return [name, ...columns(rows)];
}

/** `schwarz check`: everything short of solving a case. */
export const action: Action = async (file, { plugin: plugins, set, limit: limits }, onProgress) => {
  onProgress({ stage: 'checking' });
  const { case: given, registry } = await readCaseFile(file, { plugins, set, limits });
  const found = checkCase(given, registry);
  const { domains, interfaces, warnings } = found;
  for (const warning of warnings) onProgress({ stage: 'checking', warning });
  const joints = Object.entries(interfaces).map(([name, figures]) => describeInterface(name, figures));
  const blocks = Object.entries(domains).map(([name, domain]) => describeDomain(name, domain));
  return { json: { valid: true, ...found }, text: paragraphs(...blocks, ...joints, [`${file} is ready to run.`]) };
};
