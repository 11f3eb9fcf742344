import type { Summary } from "../words/summary";
import { type Content, Html, heading, html, list, paragraphs } from "./markup";
import { style } from "./style";

export interface ReportOptions {
  /** Default: the name of the population or scheme. */
  readonly title?: string;
  /** The command that repeats the report. Default: the call to `analyse`. */
  readonly command?: string;
  /** The command that gives the same headline figure. Default: the call to `forecast`. */
  readonly figureCommand?: string;
}

export type Part = readonly [id: string, title: string, content: Content];

/** What one kind of report puts on its pages. */
export interface Layout {
  readonly kind: string;
  readonly summary: Summary;
  /** The chart of the first page. */
  readonly chart: Content;
  /** Those of the summary's cautions that go on the first page. */
  readonly alerts: readonly string[];
  /** The heading of the summary's `method`. */
  readonly methodHeading: string;
  readonly parts: readonly Part[];
}

/** The page may run no script and fetch nothing, whatever a name in the data holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

/** For a trustee: a few figures, one chart and a short paragraph. */
function firstPage({ summary: { figures, answer }, chart, alerts }: Layout): Content {
  const cards = figures.map(
    ({ name, value, range }) =>
      html`<div><dt>${name}</dt><dd class="value">${value}</dd><dd>${range}</dd></div>\n`,
  );
  return [
    cards.length > 0 && html`<dl class="figures">${cards}</dl>\n`,
    paragraphs(...answer),
    alerts.length > 0 && html`<div class="alert">${paragraphs(...alerts)}</div>\n`,
    chart,
  ];
}

function reasons({ summary, alerts, methodHeading }: Layout): Content {
  const cautions = summary.cautions.filter((caution) => !alerts.includes(caution));
  return [
    heading("How much the data can tell"),
    paragraphs(...summary.information),
    heading(methodHeading),
    paragraphs(...summary.method),
    cautions.length > 0 && [heading("What to be careful of"), list(cautions)],
  ];
}

function section(id: string, title: string, content: Content): Html {
  return html`<section id="${id}"><h2>${title}</h2>\n${content}</section>\n`;
}

export function pageOf(layout: Layout, title = layout.summary.title): string {
  const { kind, summary, parts } = layout;
  const links = parts.map(([id, name]) => html`<li><a href="#${id}">${name}</a></li>`);
  return html`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}: ${kind.toLowerCase()}</title>
<style>${new Html(style)}</style>
</head>
<body>
<header><p>${kind}</p><h1>${title}</h1><p>${summary.subtitle}</p></header>
<main>
${section("answer", "The answer", firstPage(layout))}
${section("reasons", "What it rests on", reasons(layout))}
<nav aria-label="The evidence"><strong>The evidence</strong><ol>${links}</ol></nav>
${parts.map(([id, name, content], i) => section(id, `${i + 1}. ${name}`, content))}
</main>
</body>
</html>
`.source;
}
