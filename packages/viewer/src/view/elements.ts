// The elements that a view is made of. Strings always become text.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function menu(
  label: string,
  entries: readonly string[],
  chosen: number,
  onChange: (k: number) => void,
): HTMLElement {
  const select = element('select', { ariaLabel: label }, ...entries.map((entry) => element('option', {}, entry)));
  select.selectedIndex = chosen;
  select.onchange = () => onChange(select.selectedIndex);
  return element('label', {}, label, select);
}

export function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const input = element('input', { type: 'checkbox', checked, onchange: () => onChange(input.checked) });
  return element('label', {}, input, label);
}

/** Whole numbers from 0 to `most`. */
export function slider(
  label: string,
  most: number,
  value: number,
  onChange: (value: number) => void,
): HTMLInputElement {
  const input = element('input', { type: 'range', ariaLabel: label, max: String(most), value: String(value) });
  input.oninput = () => onChange(input.valueAsNumber);
  return input;
}

export function button(text: string, onclick: () => void, ariaLabel = text): HTMLElement {
  return element('button', { type: 'button', onclick, ariaLabel }, text);
}

export function download(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const STYLE = `
.schwarz-view { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; background: #fff; color: #1f2933; font: 14px system-ui, Helvetica, Arial, sans-serif }
.schwarz-view [hidden] { display: none !important }
.schwarz-view .row { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px }
.schwarz-view .row:empty { display: none }
.schwarz-view .tools { display: flex; gap: 4px; margin-left: auto }
.schwarz-view label { display: flex; align-items: center; gap: 6px; color: #52606d }
.schwarz-view select, .schwarz-view button { font: inherit; color: #1f2933; background: #fff; border: 1px solid #cbd2d9; border-radius: 6px; height: 32px; min-width: 32px; padding: 0 8px; max-width: 14em }
.schwarz-view button { cursor: pointer }
.schwarz-view button:hover { background: #f0f3f6 }
.schwarz-view input { accent-color: #0072b2 }
.schwarz-view input[type=range] { flex: 1 1 100px; min-width: 0 }
.schwarz-view output { font-variant-numeric: tabular-nums; min-width: 6.5em }
.schwarz-view canvas { display: block; width: 100%; cursor: grab; touch-action: pan-y }
.schwarz-view svg { display: block; max-width: 100%; height: auto }
.schwarz-view .legend { justify-self: center; box-sizing: border-box; width: min(100%, 560px); padding: 0 24px; font-size: 12px; text-align: center; overflow-wrap: anywhere }
.schwarz-view .legend .row { justify-content: center; gap: 4px 14px }
.schwarz-view .bar { height: 12px; border-radius: 2px; margin-top: 4px }
.schwarz-view .ticks { position: relative; height: 22px }
.schwarz-view .ticks span { position: absolute; transform: translateX(-50%); padding-top: 5px; white-space: nowrap; background: linear-gradient(#7b8794, #7b8794) top / 1px 4px no-repeat }
.schwarz-view i { display: inline-block; width: 11px; height: 11px; border-radius: 2px; margin: 0 2px -1px 0 }
.schwarz-view small { color: #616e7c; text-align: center; min-height: 1.3em }
`;
