import { readdirSync, readFileSync } from "node:fs";
import { type DefaultTheme, defineConfig } from "vitepress";

const docs = new URL("../", import.meta.url);

/** A page's link, named by its own heading. */
function page(path: string): DefaultTheme.SidebarItem {
  const heading = /^# (.+)$/m.exec(readFileSync(new URL(`${path}.md`, docs), "utf8"));
  return { text: heading?.[1].replaceAll("`", "") ?? path, link: `/${path}` };
}

/** Every page of a folder: those named first, in that order, and then any others. */
function folder(name: string, first: readonly string[] = []): DefaultTheme.SidebarItem[] {
  const pages = readdirSync(new URL(name, docs))
    .filter((file) => file.endsWith(".md"))
    .map((file) => file.slice(0, -3));
  return [...new Set([...first.filter((one) => pages.includes(one)), ...pages])].map((file) =>
    page(`${name}/${file}`),
  );
}

/** The guides, under the job that each serves. */
const jobs = {
  "Value a scheme": ["report", "experience", "standard-tables", "valuation", "annuities"],
  "Forecast a population": [
    "forecast",
    "life-tables",
    "graduation",
    "projection",
    "small-populations",
    "several-populations",
  ],
  "Test a model": [
    "fitting",
    "choosing-a-model",
    "likelihood-ratio",
    "bootstrap",
    "piecewise",
    "own-model",
  ],
  "Files and charts": ["data", "publishers", "hmd", "charts"],
};

export default defineConfig({
  title: "mort",
  description: "Stochastic mortality modelling in TypeScript",
  lang: "en-GB",
  head: [["link", { rel: "icon", href: "data:," }]],
  markdown: { math: true },
  vite: {
    worker: { format: "es" },
    build: { target: "es2022", chunkSizeWarningLimit: 2000 },
  },
  themeConfig: {
    search: { provider: "local" },
    nav: [
      { text: "Manual", link: "/" },
      { text: "Playground", link: "/playground" },
      { text: "API", link: "/reference/api/" },
    ],
    sidebar: [
      { text: "Start", items: ["index", "playground", "stmomo"].map(page) },
      ...Object.entries(jobs).map(([text, names]) => ({
        text,
        items: names.map((name) => page(`guide/${name}`)),
      })),
      {
        text: "Methods",
        collapsed: true,
        items: folder("methods", ["gaussian-process", "models", "projection"]),
      },
      { text: "Studies", collapsed: true, items: folder("studies", ["track-record", "sizes"]) },
      {
        text: "Reference",
        items: [
          "command-line",
          "reference/commands",
          "defaults",
          "glossary",
          "reference/codes",
          "reference/api/index",
          "limits",
          "performance",
          "architecture",
        ].map(page),
      },
    ],
  },
});
