import type { Plugin } from '@schwarzkit/core';

export const stripsPlugins: readonly Plugin[] = [];
