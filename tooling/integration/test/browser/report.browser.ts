import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { DESKTOP, launchChromium, openPage, PHONE } from './chromium.js';

const folder = mkdtempSync(join(tmpdir(), 'schwarz-report-'));
let browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Runs a case, given as data or as an example's name, and gives the address of its report. */
async function reportOf(given, { fails, ...options } = {}) {
  const out = mkdtempSync(join(folder, 'run-'));
  const isExample = typeof given === 'string';
  const file = isExample
    ? fileURLToPath(new URL(`../../../../examples/${given}.yaml`, import.meta.url))
    : join(out, 'case.json');
  if (!isExample) writeFileSync(file, JSON.stringify({ version: 1, ...given }));
  const running = runCaseFile(file, { out, workers: 1, ...options });
  await (fails ? expect(running).rejects.toThrow(fails) : running);
  return pathToFileURL(join(out, 'report.html')).href;
}

const until = (read) => ({
  matches: (pattern) => vi.waitFor(async () => expect(await read()).toMatch(pattern), 30_000),
});
const painted = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** The value that the view reads out in the middle of its canvas. */
async function middleValue(page) {
  await painted(page);
  await page.mouse.move(0, 0);
  await page.locator('canvas').hover();
  return Number(/≈ ([\d.]+)/.exec(await page.locator('.schwarz-view small').textContent())[1]);
}

async function saved(page, link) {
  const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** A unit box in which u = `u`, if that is linear in space and time, with the `source` that is its rate of change. */
const exactly = (u, cells, source = 0, [from, to] = [0, 1]) => ({
  mesh: {
    box: { min: cells.map((_, axis) => (axis ? 0 : from)), max: cells.map((_, axis) => (axis ? 1 : to)), cells },
  },
  physics: { type: 'diffusion', source },
  boundaries: { '*': { dirichlet: u } },
});

describe.each(['bracket', 'heat-sink', 'porous-bed', 'cooling-network', 'multirate'])('the report of %s', (name) => {
  let url;
  beforeAll(async () => void (url = await reportOf(name)));

  it.each([DESKTOP, PHONE])('draws every field, and fits a width of $width', async (viewport) => {
    const page = await openPage(browser, url, { viewport });
    const field = page.getByRole('combobox', { name: 'Field' });
    const picture = page.locator('.schwarz-view canvas, .schwarz-view svg').first();
    const pictures = new Set();
    const count = await field.locator('option').count();
    for (let index = 0; index < count; index++) {
      await field.selectOption({ index });
      await painted(page);
      pictures.add(await picture.evaluate((one) => one.toDataURL?.() ?? one.outerHTML));
    }
    expect(pictures.size).toBe(Math.max(count, 1));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(viewport.width);
    expect(await page.locator('main').innerText()).not.toMatch(/NaN|undefined|Infinity/);
  });
});

it('shows a solid from any side, and its inside on a slice', async () => {
  const page = await openPage(browser, await reportOf({ domains: { cube: exactly('1 + y', [5, 5, 5]) } }));
  expect(await middleValue(page)).toBeCloseTo(1, 2);
  await page.getByRole('combobox', { name: 'Slice' }).selectOption('y');
  await page.getByRole('slider', { name: 'Place of the slice' }).fill('300');
  expect(await middleValue(page)).toBeCloseTo(1.3, 2);

  // Half a turn shows the far side.
  await page.mouse.down();
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  await page.mouse.move(x + width / 2 + 377, y + height / 2);
  await page.mouse.up();
  expect(await middleValue(page)).toBeCloseTo(2, 2);
});

it('goes through the times of a long run, of which it keeps every second', async () => {
  const plate = { ...exactly('t', [4, 4], 1), initial: 0 };
  const page = await openPage(
    browser,
    await reportOf({ domains: { plate }, time: { end: 4, step: 0.1 }, output: { every: 1 } }),
  );
  expect(await middleValue(page)).toBeCloseTo(4, 2);
  await page.getByRole('slider', { name: 'Time' }).fill('3');
  expect(await middleValue(page)).toBeCloseTo(0.6, 2);
  expect(await page.locator('output').textContent()).toBe('t = 0.6');
  await page.getByRole('button', { name: 'Play' }).click();
  await until(() => page.locator('output').textContent()).matches(/t = [1-4]/);
});

it('keeps names as text, and exports curves', async () => {
  const name = '</script><img src=x>';
  const rod = (ends) => ({ ...exactly('3 * x', [8], 0, ends), probes: { [name]: [ends[0]] } });
  const url = await reportOf({
    domains: { [name]: rod([0, 1]), other: rod([1, 2]) },
    interfaces: [{ between: [name, 'other'] }],
  });
  const page = await openPage(browser, url);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.getByRole('combobox', { name: 'Domain' }).locator('option').allTextContents()).toEqual([
    'all',
    name,
    'other',
  ]);
  const rows = (await saved(page, page.getByRole('button', { name: 'CSV' }))).trim().split('\n').slice(1);
  expect(rows).toHaveLength(18);
  for (const [, x, u] of rows.map((row) => row.split(',').map(Number))) expect(u).toBeCloseTo(3 * x, 5);
  const svg = await saved(page, page.getByRole('button', { name: 'SVG' }));
  const parsed = (text) => new DOMParser().parseFromString(text, 'image/svg+xml').documentElement.textContent;
  expect(await page.evaluate(parsed, svg)).toContain(name);
});

it('shows why a run failed and how it converged, without scripts', async () => {
  const url = await reportOf('bracket', { set: ['solver.maxIterations=3'], fails: /The report is/ });
  const page = await openPage(browser, url, { javaScriptEnabled: false });
  expect(await page.locator('header').innerText()).toMatch(/Failed: max-iterations/);
  expect(await page.getByRole('img', { name: 'Residual' }).isVisible()).toBe(true);
  expect((await saved(page, page.getByRole('link', { name: 'CSV' }))).match(/^".*",3,/gm).length).toBeGreaterThan(0);
});
