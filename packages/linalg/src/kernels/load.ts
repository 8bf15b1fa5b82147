import type { Heap } from '../memory/heap.js';

/** Gives a compiled module's kernels on any heap. It compiles on first use, and instantiates once per memory. */
export function kernelLoader<Kernels>(base64: string): (heap: Heap) => Kernels {
  let module: WebAssembly.Module | undefined;
  const instances = new WeakMap<WebAssembly.Memory, Kernels>();
  return ({ memory }) => {
    let kernels = instances.get(memory);
    if (!kernels) {
      module ??= new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
      kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
      instances.set(memory, kernels);
    }
    return kernels;
  };
}
