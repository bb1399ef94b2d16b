// Makes a command's flags from an option table. input.ts has the way back, from flags to options.
import { defaultText, type Flag, flagOf, type OptionEntry, type OptionTable, type Rule } from "../base/options.ts";
import { type Command, InvalidArgumentError, Option } from "../deps/commander.ts";

/** Makes the parser of a flag's text, which refuses a value that breaks the rule. */
export function flagParser<Value>(rule: Rule): (text: string, earlier?: Value) => Value {
  return (text, earlier) => {
    const value = rule.parse ? rule.parse(text, earlier) : text;
    if (value !== undefined && rule.holds(value)) return value as Value;
    throw new InvalidArgumentError(`Expected ${rule.expectedInFlag ?? rule.expected}.`);
  };
}

/** The option's sentences as a line of `--help`, with its default. */
function helpOf(entry: OptionEntry, flag: Flag): string {
  const phrase = entry.help[0].toLowerCase() + entry.help.slice(1).replace(/\.$/, "");
  if (flag.usage.startsWith("--no-")) return flag.help ?? `turn off ${phrase}`;

  // A switch that is off and a list that is empty need no word.
  const shown = defaultText(entry)?.replace(/["[\]]/g, "");
  const ending = shown && shown !== "false" ? ` (default: ${shown})` : "";
  return (flag.help ?? phrase) + ending;
}

export function addFlags(command: Command, ...tables: OptionTable[]): Command {
  for (const entry of tables.flatMap((table) => Object.values(table.all))) {
    const flag = flagOf(entry);
    if (!flag) continue;
    const option = new Option(flag.usage, helpOf(entry, flag));
    if (entry.rule.choices) option.choices(entry.rule.choices);
    else if (option.required || option.optional) option.argParser(flagParser(entry.rule));
    if (flag.conflicts) option.conflicts(flag.conflicts);
    command.addOption(option);
    if (flag.negation) command.option(flag.usage.replace("--", "--no-"), flag.negation);
  }
  return command;
}
