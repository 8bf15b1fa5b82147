import type { TransmissionPlugin } from '@schwarzkit/core';

export const algebraicPlugins: readonly TransmissionPlugin[] = [];
