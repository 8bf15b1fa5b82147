import type { CaseSummary } from '@schwarzkit/cases';
import { isInputError, isSolveError } from '@schwarzkit/core';
import { show } from '../probes/modes.js';
import { solveDivided, solveWhole, TOLERANCE } from '../probes/problems.js';
import type { Subject } from '../subject.js';

/** The error may exceed the residual by a condition number, which is below this on such small meshes. */
const FARTHEST = 1e4 * TOLERANCE;

/** Every domain's probes, each with its value or the two parts of it. */
function probesOf(summary: CaseSummary | undefined): [string, number[]][] {
  return Object.values(summary?.domains ?? {}).flatMap(({ u }) =>
    Object.entries(u.probes).map(([name, value = NaN]): [string, number[]] => [name, [value].flat()]),
  );
}

/** The largest difference on a probe, over the largest value. */
function distanceBetween(divided: CaseSummary | undefined, whole: CaseSummary | undefined): number {
  const exact = Object.fromEntries(probesOf(whole));
  const errors = probesOf(divided).flatMap(([name, parts]) => parts.map((part, i) => part - exact[name][i]));
  return Math.max(...errors.map(Math.abs)) / Math.max(...Object.values(exact).flat().map(Math.abs));
}

/** A condition may change how fast an iteration converges, but not to what. */
export async function* limitFaults(subject: Subject): AsyncGenerator<string> {
  for (const setting of subject.settings) {
    const whole = await solveWhole(setting, subject);
    try {
      const distance = distanceBetween(await solveDivided(setting, subject), whole);
      if (distance <= FARTHEST) continue;
      yield `In the setting "${setting}" the iteration ends ${show(distance)} away from the undivided solution.`;
    } catch (error) {
      if (isSolveError(error)) yield `In the setting "${setting}" the solve fails. ${error.message}`;
      else if (isInputError(error)) yield `The setting "${setting}" refuses it. ${error.message}`;
      else throw error;
    }
  }
}
