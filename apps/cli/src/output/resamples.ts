import type { Resamples } from "@mort/forecast";
import type { Output } from "./emit";
import { percentage } from "./prices";
import { significant, textTable } from "./text";

/** Every estimate that stands alone, and the first and last of each that runs along ages or years. */
function spreadsTable({ parameters, level }: Resamples): string {
  const shown = parameters.filter(({ term }, i) =>
    [parameters[i - 1], parameters[i + 1]].some((other) => other?.term !== term),
  );
  return textTable([
    [
      "Quantity",
      "Estimate",
      "Bias",
      "SD",
      percentage((1 - level) / 2),
      percentage((1 + level) / 2),
    ],
    ...shown.map(({ term, index, estimate, bias, sd, lower, upper }) => [
      index === null ? term : `${term}, ${index}`,
      ...[estimate, bias, sd, lower, upper].map((value) => significant(value, 3)),
    ]),
  ]);
}

/** What `mort bootstrap` gives for a fit that is not of one classical model alone. */
export function resamplesOutput(heading: string, resamples: Resamples): Output {
  const { model, type, seed, level, replicates, failed, parameters, warnings } = resamples;
  return {
    warnings,
    text: () =>
      `${heading}\n${replicates} ${type} replicates: ${failed} failed\n\n${spreadsTable(resamples)}`,
    json: () => ({ model, type, seed, replicates, failed, level, parameters }),
    rows: () => parameters,
  };
}
