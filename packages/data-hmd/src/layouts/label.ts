import { InputError } from "@mort/core";
import { baseName } from "../files/input-file";
import { hmdQuantity } from "../hmd/series";
import { isHmdTitle, parseTitle } from "../hmd/title";
import type { Series } from "../series";
import type { Headed } from "../table/join-header";
import { populationDateIn } from "../table/units";
import type { Layout } from "./layout";
import { isPopulation, quantityIn, sexIn, splitSex } from "./names";

/** The lines above a table's header, the nearest first. */
export function titlesOf({ sheet, headerAt }: Headed): string[] {
  return sheet.rows
    .slice(0, headerAt)
    .map(({ fields }) => fields.join(sheet.delimiter === " " ? " " : ", "))
    .reverse();
}

/** Fills in what a table leaves unsaid from its tab, its titles and its publisher. */
export function label(series: Series, layout: Layout, fileName: string): Series {
  const { sheet } = layout;
  const titles = titlesOf(layout);
  const title = parseTitle(titles.at(-1) ?? "");
  const fromTitle = title && hmdQuantity(sheet.name, title);
  if (title?.kind === "population" || /(^|\.)c(Exposures|Mx)_\d/.test(baseName(fileName))) {
    const message = `${sheet.name} is not by calendar year of exposure. Give the HMD's period file of deaths, exposures or rates.`;
    throw new InputError("wrong-hmd-file", message);
  }
  const said = series.quantity ?? fromTitle;
  const caption = said ? undefined : [sheet.tab, ...titles].find(quantityIn);
  const quantity = said ?? quantityIn(caption);
  const isHeadCount = said ? series.isHeadCount : caption ? isPopulation(caption) : undefined;
  const dated = titles.filter(
    (line) => /population/i.test(line) && !/updated|released|published|modified/i.test(line),
  );
  const mayBeCount = isHeadCount || !quantity;
  const sex = splitSex(sheet.tab).sex ?? (sheet.publisher && sexIn(titles));
  return {
    ...series,
    quantity,
    isHeadCount,
    isTitled: caption !== undefined,
    namedAs: quantityIn(baseName(fileName)),
    isNamedPopulation: !quantity && isPopulation(baseName(fileName)),
    populationAt: mayBeCount
      ? (series.populationAt ??
        dated.map(populationDateIn).find(Boolean) ??
        sheet.publisher?.populationAt)
      : undefined,
    sexes: series.sexes.length > 0 || !sex ? series.sexes : [sex],
    sexHint: sexIn(titles) ?? sexIn(baseName(fileName)),
    title,
    isHmd: isHmdTitle(titles.at(-1) ?? ""),
  };
}
