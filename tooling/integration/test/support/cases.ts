import { readCase, runCase } from '@schwarzkit/cases';

/** Runs a case that is given as plain data. Returns its summary, with the warnings that it gave. */
export async function summaryOf(given, options = {}) {
  const { case: read, registry } = await readCase(JSON.stringify(given), { registry: options.registry });
  const warnings = [];
  const onProgress = ({ warning }) => warning && warnings.push(warning);
  return { ...runCase(read, { ...options, registry, onProgress }).summary, warnings };
}

/** The part of a strip of unit height from x = `from` to `to`. */
export const strip = (from, to, cells = 4, cell = undefined) => ({
  box: { min: [from, 0], max: [to, 1], cells, cell },
});
