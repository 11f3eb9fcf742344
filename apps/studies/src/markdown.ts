import { figureFile } from "./figures";
import type { Figure, Section, Study, StudyTable } from "./study";

function table({ header, rows }: StudyTable): string {
  return [header, header.map(() => "---"), ...rows]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

function image(study: string, figure: Figure): string {
  const description = figure.caption.replace(/[[\]]/g, "\\$&");
  return `![${description}](./${figureFile(study, figure)})\n\n${figure.caption}`;
}

function section(study: string, part: Section): string[] {
  const images = (part.figures ?? []).map((figure) => image(study, figure));
  return [`## ${part.heading}`, ...(part.table ? [table(part.table)] : []), ...images, part.note];
}

/** A study as a page of the manual. */
export function markdown(name: string, study: Study): string {
  const command = study.synthetic
    ? `Made by \`npm run study -- ${name}\`, from synthetic data.`
    : `Made by \`npm run study -- ${name} HMD_FOLDER\`, from data of ${study.credit ?? "the Human Mortality Database (CC BY 4.0)"}.`;
  return `${[`# ${study.title}`, study.introduction, command, ...study.sections.flatMap((part) => section(name, part))].join("\n\n")}\n`;
}
