// SVG and HTML from templates. Whatever is put into one stays text, unless it is itself markup.

export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Control characters and lone surrogates, which XML cannot hold, become U+FFFD. */
function escaped(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function written(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content === 'number') return String(Math.round(10 * content) / 10);
  if (typeof content === 'string') return escaped(content);
  return 'markup' in content ? content.markup : content.map(written).join('');
}

/** Numbers are lengths on the page, and are rounded to a tenth. Attributes must be quoted. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { markup: parts.map((part, k) => part + written(contents[k])).join('') };
}
