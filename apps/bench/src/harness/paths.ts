import { fileURLToPath } from 'node:url';

/** A path from the folder that the benchmarks are built into. */
export const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The `schwarz` command. */
export const CLI = fileURLToPath(new URL('./cli.js', import.meta.resolve('schwarzkit')));
