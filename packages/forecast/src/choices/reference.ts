import {
  ageSpan,
  InputError,
  type MortalityData,
  mortalityData,
  type Range,
  type Selection,
  selectData,
  yearSpan,
} from "@mort/core";
import { groupAges } from "@mort/data-hmd";
import { HISTORY, latestYears } from "./years";

/** National data above this age are too sparse and unreliable to shape a model. */
const OLDEST = 100;

function extent(data: MortalityData): string {
  return `ages ${ageSpan(data).join("-")}${data.openAge ? "+" : ""} in ${yearSpan(data).join("-")}`;
}

function refuse(data: MortalityData, reference: MortalityData): never {
  throw new InputError(
    "reference-not-aligned",
    `The reference covers ${extent(reference)}, and the data ${extent(data)}. It must have all ` +
      "the data's ages and some of their years.",
  );
}

/** The reference's latest 50 years, and any earlier ones that the data have. */
export function referenceYears(data: MortalityData, reference: MortalityData): Range {
  const [[from, to], [first, last]] = [yearSpan(data), yearSpan(reference)];
  if (from > last || to < first) refuse(data, reference);
  const [latest, end] = latestYears(reference, HISTORY) ?? [first, last];
  return [reference.years.findLast((year) => year <= Math.min(latest, from)) ?? first, end];
}

/** The data's groups, with more like the first before them and more like the last after. */
function groupsWithin(
  data: MortalityData,
  [youngest, oldest]: Range,
): { starts: number[]; end: number } {
  const starts = [...data.ages];
  const [firstWidth, lastWidth] = [data.ageWidths[0], data.ageWidths[data.ages.length - 1]];
  while (starts[0] - firstWidth >= youngest) starts.unshift(starts[0] - firstWidth);
  if (data.openAge) return { starts, end: oldest };
  let [, end] = ageSpan(data);
  for (; end + lastWidth <= oldest; end += lastWidth) starts.push(end + 1);
  return { starts, end };
}

/** From the data's youngest age to 100, or to the reference's last if the data end in an open group. */
function usualReferenceAges(data: MortalityData, reference: MortalityData): Range {
  const [[youngest, own], [, oldest]] = [ageSpan(data), ageSpan(reference)];
  const closed = oldest - Number(reference.openAge);
  if (youngest < reference.ages[0] || own > (data.openAge ? oldest : closed))
    refuse(data, reference);
  return [youngest, data.openAge ? oldest : Math.max(own, Math.min(closed, OLDEST))];
}

/**
 * A reference made ready for a population to borrow from: in the population's age groups, carried
 * on to age 100, over its latest 50 years and any that the population has. `selection` replaces
 * those ages or years.
 */
export function alignReference(
  reference: MortalityData,
  data: MortalityData,
  selection: Selection = {},
): MortalityData {
  const within = selectData(reference, selection);
  const usual = usualReferenceAges(data, within);
  const { starts, end } = groupsWithin(data, selection.ages ? ageSpan(within) : usual);
  const years = referenceYears(data, within);
  // A reference that is itself grouped can be carried on only where its own groups start.
  const [, own] = ageSpan(data);
  const isOwnOrShared = (start: number): boolean =>
    (start >= data.ages[0] && start <= own) || within.ages.includes(start);
  const lastRow = within.ages.findLastIndex((age, row) => age + within.ageWidths[row] - 1 <= end);
  const kept = starts.filter(
    (start) => isOwnOrShared(start) && start <= Math.max(own, within.ages[lastRow]),
  );
  const cut = selectData(within, {
    ages: [kept[0], within.ages[lastRow]],
    years: selection.years ?? years,
  });
  const grouped = `${cut.ages}` === `${kept}` ? cut : groupAges(cut, { starts: kept });
  // A reference that stops at 100 can stand beside an open group such as 90+.
  return data.openAge && !grouped.openAge ? openEnded(grouped) : grouped;
}

function openEnded(data: MortalityData): MortalityData {
  const [, oldest] = ageSpan(data);
  const message = `The data end in an open group, but the reference stops at age ${oldest}, so its rate for that group is a little low.`;
  return mortalityData({
    ...data,
    openAge: true,
    warnings: [...data.warnings, { code: "reference-stops-early", message }],
  });
}
