import type { Communicator, Solution } from '@schwarzkit/core';
import type { SceneRecorder } from '../report/scene-recorder.js';
import type { DomainResult } from '../run/figures.js';
import { fileNamer, type ResultFile } from '../run/result-files.js';
import { joinSolutions, type PieceAnswer } from './figures.js';
import { writePieces } from './pictures.js';

/** On rank 0, by name: what the ranks have put together of each domain in pieces. */
export type Joined = ReadonlyMap<string, { readonly solutions: Solution[]; readonly pieces: DomainResult['pieces'] }>;

/** Collective. Joins the figures of those of a run's last answers that are in pieces, and has their pictures written. */
export function joinAnswers(
  answers: readonly PieceAnswer[],
  communicator: Communicator,
  onFile?: (file: ResultFile) => void,
  scenes?: SceneRecorder,
): Joined {
  const nameFor = fileNamer();
  return new Map(
    answers.flatMap((answer) => {
      const { name, mesh } = answer.domain;
      if (!mesh.piece) return [];
      const solutions = joinSolutions(answer, communicator, 'all');
      const written =
        onFile &&
        writePieces(answer, communicator, nameFor(name, 'pvtu'), onFile, (own) => scenes?.takeLast(answer.domain, own));
      return solutions ? [[name, { solutions, pieces: { index: written?.index } }]] : [];
    }),
  );
}
