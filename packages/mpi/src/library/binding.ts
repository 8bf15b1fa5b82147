import koffi from 'koffi';
import { type Abi, abiOf } from './abi.js';

/** The calls in use, as in the standard. `H` is a handle. */
const SIGNATURES = {
  Init_thread: 'void *, void *, int, void *',
  Finalize: '',
  Abort: 'H, int',
  Error_string: 'int, void *, void *',
  Comm_rank: 'H, void *',
  Comm_size: 'H, void *',
  Comm_set_errhandler: 'H, H',
  Isend: 'void *, int, H, int, int, H, void *',
  Issend: 'void *, int, H, int, int, H, void *',
  Irecv: 'void *, int, H, int, int, H, void *',
  Iprobe: 'int, int, H, void *, void *',
  Get_count: 'void *, H, void *',
  Ibarrier: 'H, void *',
  Testall: 'int, void *, void *, void *',
  Cancel: 'void *',
};

type Argument = number | bigint | ArrayBufferView | null;

/** MPI's functions without their prefix. Each throws where it would return an error. */
export type Binding = Abi &
  Record<keyof typeof SIGNATURES, (...parameters: Argument[]) => void> & { handleBytes: number };

/** Each thread binds for itself. The process loads the library once. */
export function bind(path: string): Binding {
  const library = koffi.load(path, { global: true });
  const abi = abiOf(library);

  function explain(code: number): string {
    const [text, length] = [Buffer.alloc(1024), new Int32Array(1)];
    mpi.Error_string(code, text, length);
    return text.toString('utf8', 0, length[0]);
  }

  const calls = Object.entries(SIGNATURES).map(([name, signature]) => {
    const call = library.func(`int MPI_${name}(${signature.replaceAll('H', abi.handle)})`);
    function checked(...parameters: Argument[]): void {
      const code = call(...parameters) as number;
      if (code !== 0) throw new Error(`MPI_${name} failed: ${name === 'Error_string' ? code : explain(code)}`);
    }
    return [name, checked];
  });
  const mpi = { ...abi, handleBytes: koffi.sizeof(abi.handle), ...Object.fromEntries(calls) } as Binding;
  return mpi;
}
