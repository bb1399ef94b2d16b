import { UsageError } from "../../base/errors.ts";
import type { Command } from "../../deps/commander.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { printWarning } from "../../io/messages.ts";
import { PICTURE_OPTIONS } from "../../render/options.ts";
import type { ViewOptions } from "../../viewer/option_types.ts";
import { PLAYBACK_OPTIONS, VIEW_OPTIONS } from "../../viewer/options.ts";
import { hasWindowFlag } from "../../viewer/window/glfw.ts";
import { type InputFlags, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes, optionsFromFlags, warnOfUnusedFlags } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { relaunch, relaunchFlags } from "../relaunch.ts";
import { readingOf } from "../view_reading.ts";

type ViewFlags = InputFlags & { transparent?: boolean };

async function view(files: string[], flags: ViewFlags): Promise<void> {
  if (!hasWindowFlag()) await relaunch(["run", ...relaunchFlags(), Deno.mainModule, ...Deno.args]);
  if (flags.time && flags.time.length > 1) throw new UsageError("a window shows one time, so give --time just one.");
  const [{ openWindow }, { HistorySource }] = await Promise.all([
    import("../../api/view.ts"),
    import("../../api/history_source.ts"),
  ]);
  const source = await HistorySource.ofFiles(files, readingOf(flags));
  warnOfUnusedFlags(flags, ["json"], "a window prints no result");
  if (flags.transparent) printWarning("--transparent is ignored, as a window has a background.");
  const options = {
    ...optionsFromFlags<ViewOptions>(VIEW_OPTIONS, flags),
    time: chosenTimes(source.model, flags)?.[0],
  };
  const windowLoop = await openWindow(source, options, { focus: true });
  using _guard = onInterrupt(() => windowLoop.close());
  await windowLoop.closed;
}

export function define(command: Command): void {
  command.argument("<files...>", "models and motions, or a cloth scene").action(view);
  addFlags(command, PLAYBACK_OPTIONS, PICTURE_OPTIONS);
  withInputFlags(command);
  withExamples(
    command,
    "view examples/walker.lua examples/walk.csv --play",
    "view examples/walker.lua examples/walk.csv --follow pelvis --trail foot_r",
  );
}
