import type { MortalityData } from "@mort/core";
import { restoreModel, type TabulatedModel } from "../parallel/tabulated-model";
import type { ResidualSettings } from "./options";
import { testWindow, type WindowFits } from "./window";

/** The residual tests of some models, as plain data for a worker. */
export interface WindowJob {
  readonly kind: "residuals";
  readonly models: readonly TabulatedModel[];
  readonly data: MortalityData;
  readonly settings: ResidualSettings;
}

/** Indices run through the windows of each model in turn. */
export function prepareWindows({
  models,
  data,
  settings,
}: WindowJob): (index: number) => WindowFits {
  const restored = models.map(restoreModel);
  const years = data.years.slice(settings.window);
  return (index) =>
    testWindow(
      restored[Math.floor(index / years.length)],
      data,
      years[index % years.length],
      settings,
    );
}
