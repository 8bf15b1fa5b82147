import type { Plugin } from '@schwarzkit/core';
import { nestedSpacePlugin } from '@schwarzkit/schwarz';

export const nestedPlugins: readonly Plugin[] = [nestedSpacePlugin];
