import { InputError, isInputError, type Communicator, type Fault, type Registry } from '@schwarzkit/core';
import type { Candidate, MethodRequest } from './method.js';
import { coarseSpaceFor, localSolverFor, methodFor, strategyFor, transmissionFor } from './resolve.js';
import { nameOf, type SolverSettings } from './settings.js';
import { subjectOf, type System } from './subject.js';

/** The method that would be tried first. */
export function firstCandidate(request: MethodRequest): Candidate {
  const method = methodFor(request.registry, request.settings.method);
  if (!('attempts' in method)) return { method, request };
  const [first] = method.attempts(request);
  return firstCandidate({ ...request, settings: first.settings });
}

function checkRequest(given: MethodRequest): void {
  const { method, request } = firstCandidate(given);
  const { registry, settings, subject } = request;
  if (settings.coarse !== undefined && method.uses.includes('coarse'))
    coarseSpaceFor(registry, settings.coarse, subject);
  if (subject.ranks && !method.pieces) {
    const message = `The method "${nameOf(settings.method ?? 'auto')}" looks at all the cells.`;
    throw new InputError('needs-whole-mesh', { key: 'method', message, hint: 'Give every rank the whole mesh.' });
  }
  method.check?.(request);
}

/**
 * Throws an InputError for settings that name unknown plugins or give them bad options, all at once. With a system,
 * it also refuses what cannot work on it. Keys are relative to `solver`. For a piece of a mesh it is collective.
 */
export function checkSolver(
  settings: SolverSettings,
  registry: Registry,
  system?: System,
  communicator?: Communicator,
): void {
  const { method, transmission, strategy, local, coarse } = settings;
  const checks = [
    () => methodFor(registry, method),
    () => transmission !== undefined && transmissionFor(registry, transmission),
    () => strategy !== undefined && strategyFor(registry, strategy),
    () => local !== undefined && localSolverFor(registry, local),
    () => coarse !== undefined && coarseSpaceFor(registry, coarse),
  ];
  const faults: Fault[] = [];
  let code: string | undefined;
  for (const check of checks) {
    try {
      check();
    } catch (error) {
      if (!isInputError(error)) throw error;
      code ??= error.code;
      faults.push(...error.faults);
    }
  }
  if (code) throw new InputError(code, faults);
  if (system) checkRequest({ subject: subjectOf(system, communicator), settings, registry });
}
