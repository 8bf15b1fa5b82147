import type { Communicator } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import type { Host } from '../case/reading.js';

/** As `collectively`, for work that takes a while to settle. It may communicate, if it fails only after it last has. */
export async function onAllRanks<T>(communicator: Communicator, work: () => T | Promise<T>): Promise<T> {
  const [outcome] = await Promise.allSettled([Promise.resolve().then(work)]);
  return collectively(communicator, () => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}

/** Collective. Rank 0 does the work and gets its result; its failure is everyone's. */
export function onFirstRank<T>(communicator: Communicator, work: () => T | Promise<T>): Promise<T | undefined> {
  return onAllRanks(communicator, () => (communicator.rank === 0 ? work() : undefined));
}

/** A collective host, about which the ranks cannot differ: rank 0 reads the files, and a module must load on all. */
export function sharedHost({ readFile, importModule }: Host, communicator: Communicator): Host {
  return {
    readFile:
      readFile &&
      (async (path) => {
        const bytes = await onFirstRank(communicator, () => readFile(path));
        return communicator.broadcast(bytes && new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
      }),
    importModule: importModule && ((specifier) => onAllRanks(communicator, () => importModule(specifier))),
  };
}
