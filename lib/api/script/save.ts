// `save("sitting.ts")`.
import { brief } from "../../base/format_text.ts";
import { type IdleOption, warnOfIdle } from "../../base/idle_options.ts";
import type { SaveOptions } from "../../formats/option_types.ts";
import { SAVE_OPTIONS } from "../../formats/options.ts";
import { printWarning } from "../../io/messages.ts";
import { outputPath, writeOutput } from "../../io/output.ts";
import { absolutePath } from "../../io/path.ts";
import { playTime } from "../../model/timeline.ts";
import type { History } from "../edits/history.ts";
import { KEY_RATE } from "./functions.ts";
import { ScriptWriter } from "./write.ts";

/** Writes a script whose default export is the history's scene, and returns its path. */
export async function saveScript(history: History, output: string | URL, options: SaveOptions = {}): Promise<string[]> {
  const { onWarning = printWarning } = options;
  const path = outputPath(output, "scene.ts");
  const writer = new ScriptWriter(history, absolutePath(path));
  await writeOutput(path, writer.text(), history.model.sources);

  const names = Object.keys(SAVE_OPTIONS.all).filter((name) => name !== "onWarning");
  warnOfIdle(
    SAVE_OPTIONS,
    options,
    names.map((name): IdleOption => [name, "a script holds the whole scene"]),
    onWarning,
  );
  const [first, ...others] = writer.keyedCalls;
  if (first !== undefined) {
    const subject = others.length > 0
      ? `functions of ${first} and ${others.length} more use`
      : `function of ${first} uses`;
    const keys = `${KEY_RATE} keys a second, from 0 to ${brief(playTime(history.model))} s`;
    onWarning(`${path}: the ${subject} variables from outside, so the script has the values instead: ${keys}.`);
  }
  return [path];
}
