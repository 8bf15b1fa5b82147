import { launch } from '@schwarzkit/parallel/node';
import { show } from '../probes/modes.js';
import { solveDivided } from '../probes/problems.js';
import type rank from '../rank.js';
import type { Subject } from '../subject.js';

/** Ranks add up in another order. Residuals are relative to the data, so this is far above that rounding. */
const ROUNDING = 1e-9;

/** Each worker imports the module anew and sees only some of the sides, so state outside `create` shows up here. */
export async function* workerFaults(subject: Subject): AsyncGenerator<string> {
  const { module, plugin, options, settings } = subject;
  let histories: Awaited<ReturnType<typeof rank>>;
  try {
    const data = { module, name: plugin.name, options, settings };
    [histories] = await launch<typeof histories>(new URL('./rank.js', import.meta.url), { workers: 2, data });
  } catch (error) {
    yield `On two workers it fails. ${error instanceof Error ? error.message : String(error)}`;
    return;
  }
  for (const [s, setting] of settings.entries()) {
    const [alone = [], shared = []] = [(await solveDivided(setting, subject))?.history, histories[s]];
    const first = alone.findIndex((residual, i) => !(Math.abs(residual - (shared[i] ?? 0)) <= ROUNDING));
    if (first < 0) continue;
    const residuals = `${show(alone[first])} on this thread and ${show(shared[first] ?? 0)} on two workers`;
    yield `In the setting "${setting}", residual ${first} is ${residuals}. Keep no state between calls of create.`;
  }
}
