import { kernelLoader } from '@schwarzkit/linalg';
import { binary, type Kernels } from '../../kernels/aggregation.generated.js';

export const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);
