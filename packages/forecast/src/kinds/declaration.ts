import { InputError } from "@mort/core";
import type { Fit } from "@mort/fitting";
import { compileModel, type Model, modelNames, modelsByName } from "@mort/models";

function shape({ terms, offset, constraints, restrictions }: Fit["model"]): string {
  return JSON.stringify([terms, offset, constraints, restrictions], (_, value) =>
    typeof value === "number" ? Number(value.toPrecision(10)) : value,
  );
}

function builtInBehind({ model, data, svd, effects }: Fit): Model | undefined {
  if (svd || effects.some(({ held }) => held) || !modelNames.includes(model.name)) return undefined;
  const [fixed] = modelsByName([model.name], model.settings);
  if (shape(compileModel(fixed, data)) !== shape(model)) return undefined;
  const given = Object.entries(model.settings).filter(([name]) => name !== model.profiled);
  return modelsByName([model.name], Object.fromEntries(given))[0];
}

/**
 * The model behind a fit. A fit holds its model as numbers on its own cells, so only a built-in one
 * can be made again for others. @internal
 */
export function declarationOf(fitted: Fit): Model {
  const model = builtInBehind(fitted);
  if (model) return model;
  throw new InputError(
    "cannot-rebuild-model",
    `This fit of ${fitted.model.name} is not a plain maximum likelihood fit of a built-in model, so it cannot be ` +
      "fitted again to other ages or years. Add --model to use only its data, or call the library with the model itself.",
  );
}
