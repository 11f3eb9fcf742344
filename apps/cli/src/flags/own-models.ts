import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, MortError } from "@mort/core";
import type { Model } from "@mort/models";
import type { Command } from "commander";

const loaded = new Map<string, Model>();

/** Whether a model's name is that of a module, such as `./own.mjs`. */
export function isModelFile(name: string): boolean {
  return /\.[cm]?js$/i.test(name);
}

/** The model in a file that the flags name. */
export function ownModel(path: string): Model {
  const model = loaded.get(path);
  if (model) return model;
  throw new InputError("not-a-model", `This flag cannot take the model in ${path}.`);
}

/** A function gets the exports of @mort/models, so that its file needs no package installed beside it. */
async function importModel(path: string): Promise<Model> {
  const models = await import("@mort/models");
  try {
    const { default: exported } = await import(pathToFileURL(resolve(path)).href);
    const declaration = typeof exported === "function" ? await exported(models) : exported;
    if (Array.isArray(declaration?.terms)) return models.defineModel(declaration);
  } catch (cause) {
    if (cause instanceof MortError)
      throw new InputError(cause.code, `In ${path}: ${cause.message}`, { cause });
    const problem =
      cause instanceof Error ? cause.message.replace(/ imported from .*/, ".") : cause;
    throw new InputError("not-a-model", `Cannot load the model in ${path}: ${problem}`, { cause });
  }
  throw new InputError(
    "not-a-model",
    `The default export of ${path} must be a model from defineModel(), or a function that returns one.`,
  );
}

/** Loads every file that a command's flags give as a model, before the command runs. */
export async function loadOwnModels(command: Command): Promise<void> {
  const { model, models = [], within } = command.opts();
  for (const name of [model, within, ...models]) {
    if (typeof name === "string" && isModelFile(name)) loaded.set(name, await importModel(name));
  }
}
