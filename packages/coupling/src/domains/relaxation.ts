import { InputError, suggest } from '@schwarzkit/core';
import type { Link } from '../engine/link.js';

/** The share of each new datum that a sweep takes on an interface, by the domain that receives it. Default: one. */
export type InterfaceRelaxation = Readonly<Record<string, number>>;

/** The link with those factors on its channels. */
export function relaxed(link: Link, { relaxation }: { readonly relaxation?: InterfaceRelaxation }): Link {
  if (!relaxation) return link;
  const factors = new Map(Object.entries(relaxation));
  const receivers = new Set(link.channels.map(({ to }) => to));
  for (const [domain, factor] of factors) {
    const fault = !receivers.has(domain)
      ? { message: `"${domain}" receives nothing on this interface.`, hint: suggest(domain, receivers) }
      : !(factor > 0 && factor < Infinity) && { message: `Expected a positive number, got ${factor}.` };
    if (fault) throw new InputError('coupling-graph', { key: `relaxation.${domain}`, ...fault });
  }
  return { ...link, channels: link.channels.map((channel) => ({ ...channel, relaxation: factors.get(channel.to) })) };
}
