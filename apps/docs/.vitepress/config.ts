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
  return [...new Set([...first, ...pages])].map((file) => page(`${name}/${file}`));
}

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
      {
        text: "Guides",
        items: folder("guide", [
          "report",
          "data",
          "hmd",
          "publishers",
          "fitting",
          "projection",
          "life-tables",
          "annuities",
          "small-populations",
        ]),
      },
      { text: "Methods", items: folder("methods", ["models", "projection", "noise-corrected"]) },
      { text: "The papers, rerun", collapsed: true, items: folder("studies") },
      {
        text: "Reference",
        items: [
          "command-line",
          "reference/commands",
          "reference/api/index",
          "limits",
          "performance",
          "architecture",
        ].map(page),
      },
    ],
  },
});
