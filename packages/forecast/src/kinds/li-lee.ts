import {
  fitLiLee,
  type LiLeeFit,
  type LiLeeMember,
  liLeeMember,
  liLeeRows,
  loadLiLee,
  saveLiLee,
  simulateLiLee,
} from "@mort/multi-population";
import { skippedYears } from "./classical";
import { classicalOptions, type Kind } from "./kind";

/** The positions of the group's populations, with the member's own first. */
function ownFirst({ group, position }: LiLeeMember): number[] {
  return [position, ...[...group.populations.keys()].filter((other) => other !== position)];
}

export const liLee: Kind<LiLeeMember, LiLeeMember | LiLeeFit> = {
  format: "mort-li-lee",
  save: saveLiLee,
  load: loadLiLee,
  trend: ({ group }) => group.common,
  simulate: ({ group, position }, options, refits) =>
    simulateLiLee(group, classicalOptions(options), refits)[position],
  populations: (member) => ownFirst(member).map((position) => liLeeMember(member.group, position)),
  refit(member, populations) {
    const { group, position } = member;
    const order = ownFirst(member);
    const data = order.map((_, i) => populations[order.indexOf(i)]);
    const skipYears = skippedYears(group.common).filter((year) =>
      data.every(({ years }) => years.includes(year)),
    );
    const ownFactor = group.populations.map((population) => population.ownFactor);
    return liLeeMember(fitLiLee(data, { skipYears, ownFactor }), position);
  },
  estimates: ({ group, position }) =>
    liLeeRows({ ...group, populations: [{ ...group.populations[position], name: "own" }] }).map(
      ({ population, term, ...row }) => ({ term: `${population} ${term}`, ...row }),
    ),
};
