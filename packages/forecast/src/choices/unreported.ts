import { type MortalityData, sum } from "@mort/core";
import { type YearLevel, yearLevels } from "./levels";

/** A year that has exposure. */
type Observed = YearLevel & { readonly ratio: number };

/** Shares of the usual level. Below the first a year is taken as missing, below the second as suspect. */
const [HARDLY_ANY, LIGHT] = [0.2, 0.8];
/**
 * The deviances that rule out chance: 5, 3.5 and 3 standard deviations. Late reports make the last
 * year the likeliest to be light, so it needs less evidence than one picked from all the rest.
 */
const EVIDENCE = { unreported: 25, light: 12, lightLast: 9 };

function observed(data: MortalityData): Observed[] {
  return yearLevels(data).filter((level): level is Observed => level.ratio !== null);
}

/** The other years closest in time, from the lowest level to the highest. */
function nearest(levels: readonly Observed[], { year }: Observed, count: number): Observed[] {
  return levels
    .filter((other) => other.year !== year)
    .sort((a, b) => Math.abs(a.year - year) - Math.abs(b.year - year))
    .slice(0, count)
    .sort((a, b) => a.ratio - b.ratio);
}

function deathsOf(levels: readonly Observed[]): number {
  return sum(levels.map(({ deaths }) => deaths));
}

/** The deviance of one Poisson level for a year and its peers, whose level is `usual`. */
function evidence(own: Observed, peers: readonly Observed[], usual: number): number {
  const others = deathsOf(peers);
  const common = (own.deaths + others) / (own.expected + others / usual);
  const ownPart = own.deaths > 0 ? own.deaths * Math.log(own.ratio / common) : 0;
  return 2 * (ownPart + others * Math.log(usual / common));
}

/** The median level by deaths, which a run of empty years cannot lower, nor one swollen year raise. */
function usualLevel(peers: readonly Observed[]): number {
  const median = peers.findIndex((_, i) => deathsOf(peers.slice(0, i + 1)) >= deathsOf(peers) / 2);
  return peers[peers.length > 2 ? Math.min(median, peers.length - 2) : median].ratio;
}

/** The years with exposure but no deaths, or hardly any, where those around them imply many. @internal */
export function unreportedYears(data: MortalityData): number[] {
  const levels = observed(data);
  const withDeaths = levels.filter(({ deaths }) => deaths > 0);
  const isUnreported = (own: Observed): boolean => {
    const peers = nearest(withDeaths, own, 10);
    if (peers.length === 0) return false;
    const usual = usualLevel(peers);
    return own.ratio < HARDLY_ANY * usual && evidence(own, peers, usual) > EVIDENCE.unreported;
  };
  return levels.filter(isUnreported).map(({ year }) => year);
}

/** The years in use that lie a fifth below the median of the six nearest, and that beyond chance. @internal */
export function lightYears(data: MortalityData, skipYears: readonly number[]): number[] {
  if (data.yearWidths.some((width) => width > 1)) return [];
  const levels = observed(data).filter(({ year }) => !skipYears.includes(year));
  const isLight = (own: Observed): boolean => {
    const peers = nearest(levels, own, 6);
    const usual = peers[Math.floor((peers.length - 1) / 2)]?.ratio ?? 0;
    const needed = own === levels.at(-1) ? EVIDENCE.lightLast : EVIDENCE.light;
    return own.ratio < LIGHT * usual && evidence(own, peers, usual) > needed;
  };
  return levels.filter(isLight).map(({ year }) => year);
}
