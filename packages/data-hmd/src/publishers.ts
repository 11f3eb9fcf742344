/** When in its year a population is counted: 1 January, 1 July or 31 December. */
export type PopulationDate = "start" | "middle" | "end";

/** What a publisher's tables mean, and do not say in a way that the general steps could read. */
export interface Publisher {
  readonly name: string;
  /** Matches one of a table's first or last rows, with its cells joined by commas. */
  readonly mark: RegExp;
  /** What a table given as the exposure holds: a population, on this date. */
  readonly populationAt: PopulationDate;
  /** What its counts are multiplied by. */
  readonly unit?: number;
  /** Whether its counts are whole, so that 1,234 is more than a thousand. */
  readonly countsAreWhole?: boolean;
  /** Whether the last age of a table always holds all higher ages. */
  readonly lastAgeIsOpen?: boolean;
  /** Whether its deaths are by the age reached in the year, and not by the age at death. */
  readonly agesAreReached?: boolean;
  /** Whether 1950-1955 runs from 1 July to 1 July. */
  readonly periodsFromJuly?: boolean;
  /** Matches the note that lists the years, for a table with no column of them. */
  readonly yearsNote?: RegExp;
  /** The letters that may follow a value, and what they mean. */
  readonly flags?: Readonly<Record<string, string>>;
}

const eurostat: Publisher = {
  name: "Eurostat",
  mark: /\\time(_period)?\b|^estat:|,estat:|\[estat\]|^(?=(.*,)?geo,)(?=.*\bunit\b)(?=.*\btime(_period)?\b)/i,
  populationAt: "start",
  countsAreWhole: true,
  flags: {
    b: "break in the series",
    c: "confidential",
    d: "definition differs",
    e: "estimated",
    f: "forecast",
    i: "imputed",
    m: "cannot exist",
    n: "not significant",
    p: "provisional",
    r: "revised",
    s: "Eurostat's estimate",
    u: "low reliability",
    z: "not applicable",
  },
};

const publishers: readonly Publisher[] = [
  { ...eurostat, mark: /\bdemo_mager\b/i, agesAreReached: true },
  eurostat,
  {
    name: "CDC WONDER",
    mark: /wonder\.cdc\.gov|^notes,.*\b(single-year ages|(five|ten)-year age groups|age group) code,/i,
    populationAt: "middle",
    countsAreWhole: true,
    yearsNote: /^Year(?:\/Month)?: ([\d; ]+)(?:\(.*\))?$/,
  },
  {
    name: "United Nations, World Population Prospects",
    mark: /^World Population Prospects\b|\bLocID,.*\bVariant,Time,.*\bAgeGrp\b/,
    populationAt: "middle",
    unit: 1000,
    lastAgeIsOpen: true,
    periodsFromJuly: true,
  },
];

/** The publisher whose mark is on these rows. A file's name is never looked at. */
export function publisherOf(
  rows: readonly { readonly fields: readonly (string | number)[] }[],
): Publisher | undefined {
  const lines = [...rows.slice(0, 20), ...rows.slice(20).slice(-80)].map(({ fields }) =>
    fields.slice(0, 40).join(",").slice(0, 500),
  );
  return publishers.find(({ mark }) => lines.some((line) => mark.test(line)));
}
