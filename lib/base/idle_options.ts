// Warnings for options that are valid, but have no effect together with the others.
import type { Warn } from "./errors.ts";
import { flagOf, type OptionTable } from "./options.ts";

/** The name of an option, and why it has no effect. The reason is false if it does have one. */
export type IdleOption = [name: string, reason: string | false | undefined];

/** How a user writes an option: its flag, and its name in code. */
export function optionLabel(table: OptionTable, name: string): string {
  const flag = flagOf(table.all[name])?.usage.split(" ")[0];
  return flag ? `${flag} (\`${name}\` in code)` : `\`${name}\``;
}

/** Gives one warning for each reason, which names the options that are set and that it applies to. */
export function warnOfIdle(table: OptionTable, options: object, idle: IdleOption[], warn: Warn): void {
  const isSet = (name: string): boolean => ![undefined, false].includes((options as Record<string, never>)[name]);
  const applying = idle.filter(([name, reason]) => reason && isSet(name));
  for (const [reason, entries] of Map.groupBy(applying, ([, reason]) => reason)) {
    const labels = entries.map(([name]) => optionLabel(table, name));
    warn(`${labels.join(" and ")} ${labels.length === 1 ? "is" : "are"} ignored: ${reason}.`);
  }
}
