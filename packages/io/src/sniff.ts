import { headOf, type Source } from './bytes/source.js';

/** Tells a Gmsh mesh from a Matrix Market file by its first pages, gzipped or not. */
export function sniffFormat(source: Source): 'gmsh' | 'matrix-market' | undefined {
  const head = headOf(source);
  if (/^[ \t]*%{1,4}[ \t]*Matrix ?Market\s+(matrix|vector)/im.test(head)) return 'matrix-market';
  return /^[ \t]*\$(MeshFormat|Comments|NOD)\b/im.test(head) ? 'gmsh' : undefined;
}
