import { type Content, type Markup, markup } from '../markup.js';
import { numeral } from '../numerals.js';
import { plotCsv, plotSvg } from '../plots/export.js';
import type { Plot } from '../plots/plot.js';
import type { Scene } from '../scene/scene.js';
import { packScene } from './packing.js';
import { PAGE_SCRIPT } from './page.generated.js';
import type { Block, Report, Shares, Table } from './report.js';
import { STYLE } from './style.js';
import { fitScene, thinPlot } from './thinning.js';

/** The bytes that all scenes may take, and all the other blocks. With the page around them, that is under 20 MB. */
const [SCENES, OTHERS] = [14e6, 5e6];
const [MOST_ROWS, LONGEST_TEXT] = [500, 4000];
/** The page can load nothing, whatever it holds. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

function shown(value: string | number | undefined): string {
  if (value === undefined) return '';
  if (typeof value === 'string') return value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value;
  const isCount = Number.isInteger(value) && value >= 0 && value < 1e12;
  return isCount ? String(value).replace(/\B(?=(\d{3})+$)/g, ',') : numeral(value, 6);
}

const note = (text: string): Markup => markup`<p class="note">${shown(text)}</p>`;

/** Columns with nothing in them are left out. On a phone each row wraps, and its cells carry their headings. */
function tableHtml({ caption, head, rows: all }: Table): Markup {
  const rows = all.slice(0, MOST_ROWS);
  const columns = [...head.keys()].filter((k) => rows.some((row) => row[k] !== undefined));
  const isProse = head.length <= 3 && rows.every((row) => String(row[head.length - 1]).includes(' '));
  const kinds = head.map((_, k) => (!isProse && rows.some((row) => typeof row[k] === 'number') ? 'number' : 'text'));
  return markup`<div class="table${!isProse && head.length <= 4 && ' narrow'}"><table class="${isProse ? 'prose' : 'figures'}">${caption !== undefined && markup`<caption>${shown(caption)}</caption>`}
<thead><tr>${columns.map((k) => markup`<th class="${kinds[k]}">${shown(head[k])}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${columns.map((k) => markup`<td class="${kinds[k]}" data-head="${shown(head[k])}">${shown(row[k])}</td>`)}</tr>\n`)}</tbody>
</table>${all.length > rows.length && note(`${shown(all.length - rows.length)} more rows are left out.`)}</div>`;
}

function sharesHtml({ unit, parts }: Shares): Markup {
  const total = parts.reduce((sum, { value }) => sum + value, 0) || 1;
  const rows = parts.map(({ name, value }) => {
    const percent = (100 * value) / total;
    return markup`<tr><td>${name}</td><td class="number">${numeral(value, 3)} ${unit}</td><td class="number">${Math.round(percent)}%</td><td><div style="width: ${percent}%"></div></td></tr>\n`;
  });
  return markup`<table class="shares">${rows}</table>`;
}

/** The files are in the links themselves, so they can be saved without scripts. */
function plotHtml(given: Plot, text = ''): Markup {
  const plot = thinPlot(given);
  const svg = plotSvg(plot, { width: 440, height: 290 });
  const stem = plot.title.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 60);
  const link = (kind: string, type: string, contents: string): Markup => {
    const address = `data:${type};charset=utf-8,${encodeURIComponent(contents.replace(/\p{Cs}/gu, '\uFFFD'))}`;
    return markup`<a download="${stem}.${kind.toLowerCase()}" href="${address}">${kind}</a>`;
  };
  return markup`<figure>${{ markup: svg }}<figcaption>${shown(text)} ${plot !== given && 'Long curves keep only their extremes. '}
${link('SVG', 'image/svg+xml', svg)} · ${link('CSV', 'text/csv', plotCsv(plot))}</figcaption></figure>`;
}

function sceneHtml(given: Scene, room: number): Markup {
  const scene = fitScene(given, room);
  if (!scene) return note('The fields are too many to show in this file.');
  const { patches } = scene;
  const nodes = patches.reduce((sum, { points }) => sum + points.length / 3, 0);
  const meshNodes = patches.reduce((sum, patch) => sum + patch.meshNodes, 0);
  const remarks = [
    patches.some(({ thinned }) => thinned) &&
      `The picture is thinned to ${shown(nodes)} of ${shown(meshNodes)} nodes. The legend gives the range over all of them.`,
    scene !== given && 'Some times or fields are left out, to keep this file small.',
  ].filter((remark) => remark !== false);
  return markup`<div><noscript>${note('The fields need scripts to show.')}</noscript>
<script type="text/plain" data-scene>${{ markup: packScene(scene) }}</script></div>${remarks.length > 0 && note(remarks.join(' '))}`;
}

/** One page that needs no other file and no network, and is under 20 MB. Only its scenes need scripts. */
export function reportHtml({ title, outcome, facts, sections: all }: Report): string {
  const sections = all.filter(({ blocks }) => blocks.length > 0);
  const scenes = sections.flatMap(({ blocks }) => blocks.filter((block) => 'scene' in block)).length;
  const encoder = new TextEncoder();
  let [room, waiting] = [OTHERS, sections.length];

  /** Each section leaves the later ones some room. */
  function sectionHtml(blocks: readonly Block[]): Content {
    const reserved = (--waiting * OTHERS) / (2 * sections.length);
    const made: Markup[] = [];
    for (const block of blocks) {
      if ('scene' in block) {
        made.push(sceneHtml(block.scene, SCENES / scenes));
        continue;
      }
      const next =
        'plot' in block
          ? plotHtml(block.plot, block.note)
          : 'table' in block
            ? tableHtml(block.table)
            : 'shares' in block
              ? sharesHtml(block.shares)
              : note(block.note);
      const bytes = encoder.encode(next.markup).length;
      if (bytes > room - reserved) return [made, note('The rest is left out, to keep this file small.')];
      room -= bytes;
      made.push(next);
    }
    return made;
  }

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${{ markup: POLICY }}">
<link rel="icon" href="data:,">
<title>${shown(title)}</title>
<style>${{ markup: STYLE }}</style>
</head>
<body>
<header class="${outcome.failed ? 'failed' : 'solved'}">
<div><h1>${shown(title)}</h1><span class="outcome">${outcome.label}</span></div>
${outcome.message !== undefined && markup`<p class="message">${shown(outcome.message)}</p>`}
<dl>${facts.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${shown(value)}</dd></div>`)}</dl>
<nav>${sections.map((section, k) => markup`<a href="#section-${k}">${section.title}</a>`)}</nav>
</header>
<main>
${sections.map((section, k) => markup`<section id="section-${k}"><h2>${section.title}</h2>\n${sectionHtml(section.blocks)}</section>\n`)}</main>
${scenes > 0 && markup`<script>${{ markup: PAGE_SCRIPT }}</script>`}
</body>
</html>
`.markup;
}
