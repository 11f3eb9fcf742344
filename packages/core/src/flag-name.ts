/**
 * The command's flag for an option: `--look-back` for `lookBack`.
 * @internal
 */
export function flagName(option: string, prefix = "--"): string {
  return prefix + option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
