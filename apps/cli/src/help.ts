import { type Command, Help, type Option } from "commander";

/** The flags that most uses of any command need. */
const ALWAYS_USUAL = ["sex", "ages", "years", "json", "out", "chart", "help-all"];

/** Shows only a command's usual flags under --help, and all of them under --help-all. */
export function shortenHelp(command: Command, usual: string): void {
  const names = [...ALWAYS_USUAL, ...usual.split(" ")];
  const every = (): Option[] => new Help().visibleOptions(command);
  const isUsual = (option: Option): boolean =>
    option.mandatory || option.name() === "help" || names.includes(option.name());
  let showsAll = false;
  command
    .optionsGroup("Options:")
    .option(
      "--help-all",
      `also show the ${every().filter((option) => !isUsual(option)).length} less usual flags`,
    )
    .on("option:help-all", () => {
      showsAll = true;
      command.help();
    })
    .configureHelp({
      visibleOptions: () => every().filter((option) => showsAll || isUsual(option)),
    });
}
