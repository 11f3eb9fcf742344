import type { Analysis, SchemeAnalysis } from "@mort/report";
import type { Command } from "commander";
import { type LoadedScheme, type SchemeFlags, schemeFlags } from "../flags/scheme";
import { shellLine, typedFlags } from "./typed-command";

const REPORT_ONLY = ["--out", "--json", "--title", "--borrow", "--no-borrow"];
const SPELT_OUT = ["--model", "--age", "--skip-years"];

/** The `mort annuity` line that gives a report's headline, with every choice that the report made. */
export function annuityCommand(
  path: string,
  command: Command,
  { forecast: { result: facts }, scope, settings }: Analysis,
): string | undefined {
  if (!facts) return undefined;
  const isKept = (flag: string): boolean =>
    ![...REPORT_ONLY, ...SPELT_OUT].includes(flag) &&
    (facts.isBorrowed || !flag.startsWith("--reference"));
  const { periodProcess, parameterUncertainty } = facts.options;
  const choices = [
    ...["--model", facts.replaced ? "gp" : (command.opts().model ?? "gp")],
    ...(periodProcess ? ["--period-process", periodProcess] : []),
    ...(parameterUncertainty ? ["--parameter-uncertainty"] : []),
    ...(scope.setAside.length > 0 ? ["--skip-years", scope.setAside.join()] : []),
  ];
  return shellLine([
    ...["mort", "annuity", path, ...typedFlags(command, isKept)],
    ...[...(facts.isSaved ? [] : choices), "--age", settings.age],
  ]);
}

/** The flags by which `mort experience` takes the reference as the report did. Undefined if it has none. */
function referenceFlags(
  command: Command,
  { table, reference }: LoadedScheme,
): string[] | undefined {
  const { improvement, otherReference, referenceSex, referenceCountry } =
    command.opts<SchemeFlags>();
  if (!reference || improvement !== undefined) return [];
  if (!table) {
    const typed = typedFlags(command, (flag) => flag.startsWith("--reference"));
    return [...typed, ...(otherReference ? ["--other-sex", otherReference] : [])];
  }
  const [own, other] = [false, true].map((isOther) => [
    ...new Set(
      [...table.places].flatMap(([sex, place]) =>
        place.isOther === isOther ? (reference.places.get(sex)?.path ?? []) : [],
      ),
    ),
  ]);
  if ((referenceSex ?? referenceCountry) !== undefined || own.length !== 1) return undefined;
  const second = other.filter((path) => path !== own[0]);
  return ["--improvement", own[0], ...second.flatMap((path) => ["--other-improvement", path])];
}

const SHARED = [
  "--sex",
  "--level",
  "--date-order",
  "--death-status",
  "--encoding",
  "--delimiter",
  "--decimal",
];
const OF_RECORDS = ["--ages", "--years", "--columns", "--sheet", "--dash", "--label"];
const OF_RATES = ["--interest", "--long-term-rate", "--paths", "--seed"];
const SAVED = "assumption.json";

/** The `mort experience` and `mort value` lines that give a scheme's reserve. */
export function valueCommands(
  path: string,
  command: Command,
  scheme: LoadedScheme,
  { settings: { date } }: SchemeAnalysis,
): string | undefined {
  const flags = command.opts<SchemeFlags>();
  const reference = referenceFlags(command, scheme);
  if (!reference) return undefined;
  const typed = (...lists: string[][]): string[] =>
    typedFlags(command, (flag) => lists.flat().includes(flag));
  const { reading, table, experience, value } = schemeFlags;
  const study = typed(
    SHARED,
    OF_RECORDS,
    reading,
    table,
    experience,
    flags.beforeRetirement ? ["--retirement-age"] : [],
  );
  const isOwn = flags.members === undefined;
  const columns = Object.entries({ ...(isOwn && flags.columns), ...flags.membersColumns });
  const members = [
    ...(isOwn ? ["--members", path, ...(flags.sheet ? ["--members-sheet", flags.sheet] : [])] : []),
    ...(columns.length > 0
      ? ["--members-columns", columns.map((pair) => pair.join("=")).join()]
      : []),
    ...(date ? ["--date", date] : []),
  ];
  const terms = value.filter((flag) => !["--members-columns", "--date"].includes(flag));
  return [
    ["mort", "experience", path, ...study, ...reference, "--out", SAVED],
    ["mort", "value", SAVED, ...members, ...typed(SHARED, OF_RATES, terms)],
  ]
    .map(shellLine)
    .join("\n");
}
