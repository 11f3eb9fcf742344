import { InputError, listSome } from "@mort/core";
import { option } from "../messages";
import type { ParseOptions } from "../options";

interface Named {
  readonly path: string;
}

const fileName =
  /^(?:([\w-]+)\.)?((?:deaths|exposures|mx)_(?:\d+x\d+|lexis)|population5?)\.txt(?:\.gz)?$/i;

/** The country's code, from `CODE.Deaths_1x1.txt`, `CODE/STATS/Deaths_1x1.txt` or `CODE/Deaths_1x1.txt`. */
function identify(path: string): { code: string; item: string } | undefined {
  const parts = path.split(/[\\/]/);
  const found = fileName.exec(parts.pop() as string);
  if (!found) return undefined;
  const folder = parts.findLast((part) => part.toUpperCase() !== "STATS");
  return { code: (found[1] ?? folder ?? "").toUpperCase(), item: found[2].toLowerCase() };
}

/** Whether a path is named like an HMD file that a fit can use. */
export function isHmdPath(path: string): boolean {
  return identify(path) !== undefined;
}

export function countryCode(path: string): string | undefined {
  return identify(path)?.code;
}

/** The pairs of files that make data, best first. */
function pairs(resolution: string | undefined): string[][] {
  const sizes = resolution ? [resolution] : ["1x1", "5x1", "1x5", "5x5", "1x10", "5x10"];
  return sizes.flatMap((size) => {
    const [deaths, exposures, rates] = ["deaths", "exposures", "mx"].map(
      (item) => `${item}_${size}`,
    );
    const counted = size === "1x1" ? [deaths, "deaths_lexis"] : [deaths];
    const population = { "1x1": ["population"], "5x1": ["population5"] }[size] ?? [];
    return [
      ...counted.flatMap((item) => [
        [item, exposures],
        [item, rates],
      ]),
      [exposures, rates],
      ...counted.flatMap((item) => population.map((count) => [item, count])),
    ];
  });
}

function chooseCode(where: string, codes: readonly string[], country: string | undefined): string {
  if (country === undefined && codes.length === 1) return codes[0];
  const code = country?.toUpperCase();
  if (code !== undefined && codes.includes(code)) return code;
  const held = listSome(
    codes.map((one) => one || "files with no code"),
    60,
  );
  throw country === undefined
    ? new InputError(
        "country-required",
        `${where} holds ${held}. Choose one with ${option("country")}.`,
      )
    : new InputError("country-not-found", `${where} has no country ${country}. It holds ${held}.`);
}

/** From the names in a folder or zip, the two files to read. */
export function chooseHmdFiles<File extends Named>(
  where: string,
  files: readonly File[],
  { country, resolution }: ParseOptions,
): File[] {
  const known = files.flatMap((file) => {
    const identity = identify(file.path);
    return identity ? [{ file, ...identity }] : [];
  });
  if (known.length === 0) {
    const message = `${where} holds no HMD files, such as STATS/Deaths_1x1.txt. For a table, give the file itself.`;
    throw new InputError("no-hmd-files", message);
  }
  const code = chooseCode(where, [...new Set(known.map((one) => one.code))].sort(), country);
  const own = known.filter((one) => one.code === code);
  const items = new Set(own.map(({ item }) => item));
  const pair = pairs(resolution).find((wanted) => wanted.every((item) => items.has(item)));
  if (!pair) {
    const size = resolution ?? "1x1";
    throw new InputError(
      "missing-quantity",
      `${where} needs two of Deaths_${size}.txt, Exposures_${size}.txt and Mx_${size}.txt, but has ` +
        `${listSome([...items], 8)}. If the exposures are elsewhere, give them with ${option("exposures")}.`,
    );
  }
  return pair.map((item) => {
    const [first, second] = own.filter((one) => one.item === item).map(({ file }) => file);
    if (!second) return first;
    const message = `${where} holds both ${first.path} and ${second.path}. Keep one, or give the two files to read.`;
    throw new InputError("ambiguous-series", message);
  });
}
