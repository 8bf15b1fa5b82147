import { readCase, runCase } from '@schwarzkit/cases';

/** Runs each case in pieces and then whole, on the same ranks. Every rank gives its errors and the cells that it held. */
export default async function both(communicator, cases) {
  async function outcome(given, reading) {
    try {
      const { case: read, registry } = await readCase({ version: 1, ...given }, reading);
      const { summary, domains, series } = runCase(read, { registry, communicator }) ?? {};
      const cells = read.domains.map(({ mesh }) => mesh.elements[mesh.dimension].types.length);
      const lines = domains?.flatMap((domain) => [...domain.lines.values()].flatMap(Object.values));
      return {
        summary,
        cells,
        columns: lines && [...lines, ...(series?.history.values() ?? [])].map((one) => [...one]),
      };
    } catch ({ code, message }) {
      return { error: { code, message } };
    }
  }
  const results = {};
  for (const [name, given] of Object.entries(cases)) {
    results[name] = { pieces: await outcome(given, { communicator }), whole: await outcome(given) };
  }
  return results;
}
