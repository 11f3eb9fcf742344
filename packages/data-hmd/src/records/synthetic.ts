import {
  checkInteger,
  checkNumber,
  checkOptions,
  type Day,
  dateOf,
  dayOf,
  deepFreeze,
  defaultSeed,
  exactAge,
  formatDay,
  limits,
  type Random,
  randomStream,
} from "@mort/core";
import { tableRates } from "@mort/life-tables";
import { syntheticScale, syntheticTable } from "../standard-tables/synthetic";

type MemberSex = "female" | "male";
type Force = (sex: MemberSex, age: number, year: number) => number;

export interface SyntheticRecordsOptions {
  /** Default 5,000. About one in four dies. */
  readonly members?: number;
  readonly seed?: number;
  /** The true factor on the force, for a member of the South with the median pension. Default 1. */
  readonly multiplier?: number;
  /** The force goes as the pension to minus this power. Default 0.12: a twelfth less for twice the pension. */
  readonly pensionEffect?: number;
  /** How much higher the force is in the North. Default 1.15. */
  readonly regionEffect?: number;
  /** The standard deviation of the log of the pension. Default 1.1: a tenth of members hold over 40%. */
  readonly pensionSpread?: number;
  /** The force at a whole age in a year. Default: `syntheticTable`, improved from 2015 by `syntheticScale`. */
  readonly force?: Force;
}

/** One invented member, with the columns that `recordsFromRows` and a valuation read. */
export type SyntheticRecord = {
  readonly id: string;
  readonly sex: MemberSex;
  readonly birth: string;
  readonly entry: string;
  readonly exit: string | null;
  readonly death: string | null;
  readonly status: "pensioner" | "deferred" | "died" | "transferred";
  readonly pension: number;
  readonly escalation: number;
  readonly "retirement age": number;
  readonly "spouse share": number;
  readonly "spouse birth": string | null;
  readonly region: "North" | "South";
};

export interface SyntheticRecords {
  readonly rows: readonly SyntheticRecord[];
  /** The truth: each row's own factor on the force. */
  readonly ratings: readonly number[];
  /** The first and last days on which lives were observed. */
  readonly from: string;
  readonly to: string;
}

const first = dayOf(2015, 1, 1);
const last = dayOf(2024, 12, 31);
const medianPension = 6000;
const retirementAge = 65;

function usualForce(): Force {
  const [female, male] = (["female", "male"] as const).map((sex) =>
    tableRates(syntheticTable({ sex }), { baseYear: 2015, improvement: syntheticScale({ sex }) }),
  );
  return (sex, age, year) => (sex === "male" ? male : female).force(age, year);
}

/** The day on which the hazard, constant between birthdays and new years, has used up a random store. */
function deathDay(
  random: Random,
  birth: Day,
  entry: Day,
  force: (age: number, year: number) => number,
): Day {
  const born = dateOf(birth);
  const birthday = (age: number): Day => dayOf(born.year + age, born.month, born.day);
  let store = -Math.log(random.uniform());
  let age = Math.floor(exactAge(birth, entry));
  let { year } = dateOf(entry);
  for (let now = entry; now <= last; ) {
    const [nextAge, nextYear] = [birthday(age + 1), dayOf(year + 1, 1, 1)];
    const next = Math.min(nextAge, nextYear);
    const daily = force(age, year) / (nextAge - birthday(age));
    if (store < daily * (next - now)) return now + Math.floor(store / daily);
    store -= daily * (next - now);
    if (next === nextAge) age++;
    if (next === nextYear) year++;
    now = next;
  }
  return Infinity;
}

function member(
  index: number,
  settings: Required<SyntheticRecordsOptions>,
): [SyntheticRecord, number] {
  const random = randomStream(settings.seed, "synthetic", "member", index);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const chance = (probability: number): boolean => random.uniform() < probability;
  const sex = chance(0.6) ? "male" : "female";
  const joinsLater = chance(0.25);
  const entry = joinsLater ? Math.floor(between(first, last + 1)) : first;
  const isYoung = joinsLater || chance(0.1);
  const age = isYoung ? between(45, 66) : 60 + Math.abs(between(0, 38) - between(0, 38));
  const birth = entry - Math.round(age * 365.25);
  const size = settings.pensionSpread * random.normal() + (sex === "male" ? 0.2 : -0.3);
  const pension = Math.max(Math.round(medianPension * Math.exp(size)), 1);
  const region = chance(0.4) ? "North" : "South";
  const rating =
    settings.multiplier *
    (pension / medianPension) ** -settings.pensionEffect *
    (region === "North" ? settings.regionEffect : 1);

  const death = deathDay(random, birth, entry, (x, year) => rating * settings.force(sex, x, year));
  const transfer = entry + 1 + Math.floor((-Math.log(random.uniform()) * 365.25) / 0.015);
  const leaves = transfer <= Math.min(death, last) && exactAge(birth, transfer) < retirementAge;
  const dies = !leaves && death <= last;
  const staying = exactAge(birth, last + 1) < retirementAge ? "deferred" : "pensioner";
  const isMarried = chance(sex === "male" ? 0.75 : 0.55);
  const spouseBirth = birth + Math.round(365.25 * ((sex === "male" ? 3 : -3) + between(-5, 5)));
  const row: SyntheticRecord = {
    id: `M${index + 1}`,
    sex,
    birth: formatDay(birth),
    entry: formatDay(entry),
    exit: leaves ? formatDay(transfer) : null,
    death: dies ? formatDay(death) : null,
    status: leaves ? "transferred" : dies ? "died" : staying,
    pension,
    escalation: chance(0.7) ? 0.025 : 0,
    "retirement age": retirementAge,
    "spouse share": isMarried ? 0.5 : 0,
    "spouse birth": isMarried ? formatDay(spouseBirth) : null,
    region,
  };
  return [row, rating];
}

/**
 * An invented scheme observed from 2015 to 2024, whose true mortality is known: for examples, and for
 * testing methods. Each member has their own random stream, so a larger scheme contains a smaller.
 */
export function syntheticRecords(options: SyntheticRecordsOptions = {}): SyntheticRecords {
  checkOptions("syntheticRecords", options, [
    ...(["members", "seed", "multiplier", "pensionEffect"] as const),
    ...(["regionEffect", "pensionSpread", "force"] as const),
  ]);
  const settings = {
    members: checkInteger("members", options.members ?? 5000, { min: 1, max: limits.tableRows }),
    seed: options.seed ?? defaultSeed,
    multiplier: checkNumber("multiplier", options.multiplier ?? 1, { above: 0 }),
    pensionEffect: checkNumber("pensionEffect", options.pensionEffect ?? 0.12),
    regionEffect: checkNumber("regionEffect", options.regionEffect ?? 1.15, { above: 0 }),
    pensionSpread: checkNumber("pensionSpread", options.pensionSpread ?? 1.1, { min: 0, max: 3 }),
    force: options.force ?? usualForce(),
  };
  const members = Array.from({ length: settings.members }, (_, index) => member(index, settings));
  return deepFreeze({
    rows: members.map(([row]) => row),
    ratings: members.map(([, rating]) => rating),
    from: formatDay(first),
    to: formatDay(last),
  });
}
