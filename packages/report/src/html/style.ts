/** The whole style sheet. It names only fonts that a computer already has. */
export const style = `
:root { color-scheme: light; --ink: #1f2933; --grey: #55616c; --line: #d5dade; --blue: #005a8f; }
* { box-sizing: border-box; }
body {
  margin: 0 auto; padding: 2.5rem 1rem; max-width: 46rem; color: var(--ink); background: #fff;
  font: 1rem/1.55 Helvetica, Arial, sans-serif; overflow-wrap: break-word;
}
header p { margin: 0; color: var(--grey); }
h1 { margin: 0.1em 0; font-size: 1.9em; line-height: 1.2; }
h2 { margin: 2.2em 0 0.6em; padding-bottom: 0.2em; font-size: 1.35em; border-bottom: 2px solid var(--blue); }
h3 { margin: 1.4em 0 0.3em; font-size: 1.05em; color: var(--blue); }
h2, h3, caption { break-after: avoid; }
#answer h2 { margin-top: 1em; }
.alert { margin: 1em 0; padding: 0.3em 0.9em; background: #fdf6e7; border-left: 4px solid #e69f00; }
p, ul { margin: 0.6em 0; orphans: 3; widows: 3; }
ul { padding-left: 1.2em; }
li { margin: 0.3em 0; }
a { color: var(--blue); }
nav ol { columns: 2 14em; padding-left: 1.4em; }
nav { margin-top: 2em; }
nav li { margin: 0; padding: 0.15em 0; }
.figures { display: flex; flex-wrap: wrap; gap: 0.8em; margin: 1em 0; }
.figures div { flex: 1 1 12em; padding: 0.7em 0.8em; background: #eef5fa; border-left: 4px solid var(--blue); }
.figures dd { margin: 0; font-size: 0.9em; }
.figures .value { font-size: 1.9em; font-weight: 600; line-height: 1.25; }
figure { margin: 1.2em 0; }
figure, .table, .notes, .not-run, .figures, tr, li, pre { break-inside: avoid; }
svg { display: block; max-width: 100%; height: auto; margin: auto; }
figcaption { font-size: 0.88em; color: var(--grey); }
.narrow { display: none; }
.table { overflow-x: auto; }
.table, .facts { margin: 1.1em 0; }
table { width: 100%; border-collapse: collapse; font-size: 0.9em; font-variant-numeric: tabular-nums; }
caption { padding-bottom: 0.3em; font-weight: 600; text-align: left; }
th, td { padding: 0.3em 0.5em; border-bottom: 1px solid var(--line); text-align: right; vertical-align: top; }
td { white-space: nowrap; }
thead th { border-bottom-color: var(--ink); vertical-align: bottom; }
th:first-child { padding-left: 0; text-align: left; }
tbody th { font-weight: 400; }
.facts th { width: 40%; color: var(--grey); }
.facts td { text-align: left; white-space: normal; overflow-wrap: anywhere; }
.notes, .not-run { margin: 1em 0; padding: 0.5em 0.9em; font-size: 0.9em; border-left: 4px solid; }
.notes { background: #fdf6e7; border-color: #e69f00; }
.not-run { background: #f3f4f5; border-color: var(--grey); }
.notes ul { margin: 0; }
pre { padding: 0.7em 0.9em; background: #f3f4f5; font-size: 0.85em; white-space: pre-wrap; overflow-wrap: anywhere; }
@media screen and (max-width: 540px) {
  body { padding-top: 1.2rem; }
  h1 { font-size: 1.5em; }
  table { font-size: 0.82em; }
  th, td { padding-inline: 0.3em; }
  .wide { display: none; }
  .narrow { display: block; }
}
@page { margin: 16mm 18mm; @bottom-right { content: counter(page); font: 9pt Helvetica, Arial, sans-serif; } }
@media print {
  body { max-width: none; padding: 0; font-size: 9.5pt; line-height: 1.42; print-color-adjust: exact; }
  nav { display: none; }
  #answer { break-after: page; }
  #reasons h2 { margin-top: 0; }
  #settings { break-inside: avoid; }
  svg { max-width: 145mm; }
  #answer { font-size: 10.5pt; }
  .table { overflow: visible; }
}
`;
