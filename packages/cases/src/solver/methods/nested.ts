import type { Plugin } from '@schwarzkit/core';

export const nestedPlugins: readonly Plugin[] = [];
