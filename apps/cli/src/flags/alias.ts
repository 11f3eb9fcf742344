import { type Command, Option } from "commander";

/** Keeps a flag's older name working, without showing it in the help. */
export function addAlias(command: Command, older: string, flag: string): void {
  const target = command.options.find(({ long }) => long === flag) as Option;
  const alias = new Option(target.flags.replace(flag, older)).hideHelp();
  alias.argChoices = target.argChoices;
  alias.parseArg = target.parseArg;
  command.addOption(alias).on(`option:${alias.name()}`, () => {
    const value: unknown = command.getOptionValue(alias.attributeName());
    command.setOptionValueWithSource(target.attributeName(), value, "cli");
  });
}
