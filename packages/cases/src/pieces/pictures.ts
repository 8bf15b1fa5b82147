import type { Communicator } from '@schwarzkit/core';
import { writePvtu, writeVtu } from '@schwarzkit/io';
import { isGhost, ownCells, submesh } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import { type Seal, sealOf } from '../checkpoint/seal.js';
import { type DomainResult, pictureOf } from '../run/figures.js';
import { underDomain } from '../run/places.js';
import type { ResultFile } from '../run/result-files.js';
import type { PieceAnswer } from './figures.js';

/** A picture that the ranks have written. */
export interface Pieces {
  /** The PVTU file that joins them, which is yet to be written. */
  readonly index: ResultFile;
  readonly files: readonly (Seal & { readonly name: string })[];
}

/** The picture of a piece's own cells, of which it must have some. */
function ownPicture({ domain, solutions, partOf }: PieceAnswer): ReturnType<DomainResult['picture']> {
  const [solution] = solutions();
  const drawn = solution.picture();
  const { mesh, data } = pictureOf({ solutions: [{ ...solution, picture: () => drawn }], partOf });
  const own = drawn.parents.map((_, cell) => cell).filter((cell) => !isGhost(domain.mesh, drawn.parents[cell]));
  const part = submesh({ ...mesh, groups: [], data }, own);
  return { mesh: part, data: [...part.data] };
}

/**
 * Collective. Each rank that owns cells gives their picture to `onFile`. Rank 0 passes the name of the index, say
 * `plate.pvtu`, and rank 3 then writes `plate@3.vtu`: no other file's name has that sign.
 */
export function writePieces(
  answer: PieceAnswer,
  communicator: Communicator,
  indexName: string | undefined,
  onFile: (file: ResultFile) => void,
  onPicture: (own: ReturnType<DomainResult['picture']>) => void,
): Pieces | undefined {
  const index = communicator.broadcast(indexName);
  const own = collectively(communicator, () => {
    if (ownCells(answer.domain.mesh).length === 0) return [];
    const { mesh, data } = underDomain(answer.domain, 'discretization', () => ownPicture(answer));
    const [name, bytes] = [index.replace(/\.pvtu$/, `@${communicator.rank}.vtu`), writeVtu(mesh, data)];
    onFile({ name, bytes });
    onPicture({ mesh, data });
    return [{ file: { name, ...sealOf(bytes) }, fields: data.map(({ values: _, ...field }) => field) }];
  });
  const written = communicator.gather(own)?.flat();
  if (!written) return undefined;
  const files = written.map(({ file }) => file);
  return {
    index: {
      name: index,
      bytes: writePvtu(
        files.map(({ name }) => name),
        written[0].fields,
      ),
    },
    files,
  };
}
