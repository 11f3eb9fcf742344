import { listSome, type Warning } from "@mort/core";
import type { SchemeMember } from "./members";
import type { Entry, PensionTerms, Rules } from "./terms";

/** Below this age a pension is seldom in payment. */
const EARLIEST_RETIREMENT = 55;

/** What is doubtful about the members who are valued. */
export function memberWarnings(
  members: readonly SchemeMember[],
  entries: readonly Entry[],
  rules: Rules,
): Warning[] {
  const warnings: Warning[] = [];
  const matching = (test: (member: SchemeMember, terms: PensionTerms) => boolean): Entry[] =>
    entries.filter(({ position, terms }) => test(members[position], terms));
  const some = ({ length }: readonly Entry[]): string =>
    `${length.toLocaleString("en-GB")} ${length === 1 ? "member" : "members"}`;
  const young = matching(
    ({ retirementAge, retirementDate, inPayment }, { member }) =>
      (retirementAge ?? retirementDate) === undefined &&
      rules.retirementAge === 0 &&
      !(inPayment ?? member.age >= EARLIEST_RETIREMENT),
  );
  if (young.length > 0) {
    const ages = [...new Set(young.map(({ terms }) => Math.floor(terms.member.age)))];
    ages.sort((a, b) => a - b);
    const message =
      `With no retirement age, the pension is taken to be in payment now for ${some(young)} ` +
      `aged ${listSome(ages)}. If it starts later, give a retirement age.`;
    warnings.push({ code: "paid-at-once", message, ages });
  }
  const unpaid = matching(
    ({ spouseAge, spouseBirth, spouseShare }) =>
      (spouseAge ?? spouseBirth) !== undefined && spouseShare === undefined && !rules.spouseShare,
  );
  if (unpaid.length > 0) {
    const message = `No spouse's pension is valued for ${some(unpaid)} with a spouse but no spouse's share.`;
    warnings.push({ code: "spouse-without-share", message });
  }
  const ids = new Set<unknown>();
  const repeats = matching(({ id }) => {
    const isRepeat = id !== undefined && ids.has(id);
    ids.add(id);
    return isRepeat;
  });
  if (repeats.length > 0) {
    const message =
      `An id comes again for ${some(repeats)} in force, and each row is valued as a separate life. ` +
      "Remove any duplicates, and add up one person's pensions.";
    warnings.push({ code: "repeated-id", message });
  }
  return warnings;
}
