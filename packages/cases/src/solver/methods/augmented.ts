import type { Plugin } from '@schwarzkit/core';

export const augmentedPlugins: readonly Plugin[] = [];
