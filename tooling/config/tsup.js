/** ES modules only: Node 20.19 can `require` them. Declarations come from `tsc`. */
export function bundle(...entry) {
  return { entry, format: 'esm', target: 'es2023', sourcemap: true, clean: true, removeNodeProtocol: false };
}

/**
 * One file in dist/standalone with all that it imports, for a worker's program: resolving and compiling the packages'
 * modules one by one takes each worker three times as long.
 */
export function standalone(entry) {
  // Some dependencies are CommonJS, and require Node's modules.
  const js =
    "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";
  return {
    ...bundle(entry),
    outDir: 'dist/standalone',
    noExternal: [/./],
    splitting: false,
    sourcemap: false,
    banner: { js },
    esbuildOptions: (options) =>
      void Object.assign(options, {
        minifyWhitespace: true,
        lineLimit: 200,
        logOverride: { 'ignored-bare-import': 'silent' },
      }),
  };
}
