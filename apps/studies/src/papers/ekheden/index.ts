import type { Context, Study } from "../../study";
import { levelSection } from "./levels";
import { readPopulations } from "./populations";
import { explorationSection, predictionSection, rhoSection, varianceSection } from "./tables";

export async function run(context: Context): Promise<Study> {
  const populations = await readPopulations(context);
  const [smallest] = populations;
  const replicates = context.quick ? 39 : 999;
  const skipped =
    smallest.name === "Sweden"
      ? ""
      : " Sweden was skipped, because neither `SWE` nor `csv/sweden-1950-2014.csv` was found.";
  return {
    title: "Ekheden and Hössjer (2014)",
    introduction:
      "Ekheden and Hössjer (2014), Analysis of the stochasticity of mortality using variance decomposition, " +
      "chapter 13 of *Modern Problems in Insurance Mathematics*, Springer. Ages 0-100, from 1980 to 2011 in " +
      "Sweden, to 2009 in the United Kingdom, and to 2007 in the USA. " +
      `The paper's figures are in brackets.${skipped}`,
    sections: [
      explorationSection(populations),
      rhoSection(populations, replicates),
      varianceSection(populations, 39),
      predictionSection(smallest),
      levelSection(smallest, context.quick ? 4 : 1000),
    ],
  };
}
