export const STYLE = `
:root { color-scheme: light; color: #1f2933; background: #f3f5f7; font: 15px/1.45 system-ui, Helvetica, Arial, sans-serif }
body { max-width: 1080px; margin: 0 auto; padding: 28px 20px 48px; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 26px; line-height: 1.2 }
h2 { margin: 0; font-size: 18px }
a { color: #00609a }
header > div { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 14px }
.outcome { padding: 3px 12px; border-radius: 99px; font-weight: 600; color: #00506e; background: #d7ecf7 }
.failed .outcome { color: #fff; background: #b34700 }
.message { margin: 14px 0 0; padding: 12px 16px; border-left: 4px solid #b34700; background: #fff3ea; white-space: pre-wrap }
dl { display: flex; flex-wrap: wrap; gap: 10px 32px; margin: 18px 0 }
dt { color: #52606d; font-size: 13px }
dd { margin: 0; font-size: 18px; font-weight: 600 }
nav { display: flex; flex-wrap: wrap; gap: 4px 18px; font-size: 14px }
nav a { text-decoration: none }
section { display: flex; flex-wrap: wrap; justify-content: center; gap: 16px 28px; margin-top: 18px; padding: 18px 22px 22px; border: 1px solid #e1e5ea; border-radius: 10px; background: #fff }
section > * { flex: 1 1 100%; min-width: 0; margin: 0 }
section > figure { flex: 1 1 400px; max-width: 540px }
section > .narrow { flex: 1 1 400px }
figure > svg { display: block; width: 100%; height: auto }
figcaption, .note { color: #52606d; font-size: 13px }
figcaption { padding-left: 6px }
.table { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 14px; overflow-wrap: break-word }
caption { padding-bottom: 4px; font-weight: 600; text-align: left }
th, td { padding: 6px 16px 6px 0; border-bottom: 1px solid #edf0f3; text-align: left; vertical-align: top }
th { color: #52606d; font-size: 13px; font-weight: 400; border-color: #cbd2d9 }
.number { text-align: right; font-variant-numeric: tabular-nums }
td.number { white-space: nowrap }
.number + .text { padding-left: 24px }
tr > :last-child { padding-right: 0 }
.shares td { width: 1%; border: 0; white-space: nowrap; vertical-align: middle }
.shares td:last-child { width: auto; padding-right: 0 }
.shares div { min-width: 1px; height: 14px; border-radius: 2px; background: #0072b2 }
@media (max-width: 760px) {
  body { padding: 18px 8px 32px }
  header { padding: 0 8px }
  dl { gap: 8px 22px }
  section { padding: 14px 10px }
  .table thead { display: none }
  .table tr { display: flex; flex-wrap: wrap; gap: 0 12px; padding: 6px 0; border-bottom: 1px solid #edf0f3 }
  .table tr > td:nth-child(n) { padding: 0; border: 0; text-align: left; white-space: normal; overflow-wrap: anywhere }
  .table td:empty { display: none }
  .table td:first-child { font-weight: 600 }
  .table .figures td:not(:first-child)::before { content: attr(data-head) ' '; color: #616e7c; font-size: 12px }
  .narrow .figures td:not(:first-child)::before { content: none }
  .narrow .figures td:last-child { margin-left: auto }
  .prose td:last-child { width: 100%; color: #52606d }
}
@media print { nav, figcaption a { display: none } section { break-inside: avoid } }
`;
