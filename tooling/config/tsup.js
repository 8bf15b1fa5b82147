/** ES modules only: Node 20.19 can `require` them. Declarations come from `tsc`. */
export function bundle(...entry) {
  return { entry, format: 'esm', target: 'es2023', sourcemap: true, clean: true, removeNodeProtocol: false };
}
