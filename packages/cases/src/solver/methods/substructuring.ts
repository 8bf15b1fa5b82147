import type { Plugin } from '@schwarzkit/core';

export const substructuringPlugins: readonly Plugin[] = [];
