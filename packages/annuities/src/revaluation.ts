import { checkOptions } from "@mort/core";
import type { MortalitySource } from "@mort/life-tables";
import { openBooks } from "./book";
import { Exposures } from "./exposure";
import type { MemberSex, SchemeMember } from "./members";
import { centralValue } from "./passes";
import { type PortfolioOptions, portfolioOptions, readCorrelation } from "./portfolio";
import { addSexes, pathsTaken } from "./scenarios";
import { readScheme, type SourcesBySex } from "./scheme";
import { finish } from "./work";

export interface Revaluation {}
export function revaluation(): void {}
