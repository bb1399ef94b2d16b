import { UsageError } from "../../base/errors.ts";
import type { Command } from "../../deps/commander.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { hasWindowFlag } from "../../viewer/window/glfw.ts";
import { type InputFlags, positiveFlag, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes } from "../input.ts";
import { type PictureFlags, pictureOptions, withPictureFlags } from "../picture_flags.ts";
import { relaunch, relaunchFlags } from "../relaunch.ts";
import { readingOf } from "../view_reading.ts";

type ViewFlags = InputFlags & PictureFlags & { play?: boolean; speed?: number; loop: boolean };

async function view(files: string[], flags: ViewFlags): Promise<void> {
  if (!hasWindowFlag()) await relaunch(["run", ...relaunchFlags(), Deno.mainModule, ...Deno.args]);
  if (flags.time && flags.time.length > 1) throw new UsageError("a window shows one time, so give --time just one.");
  const [{ openWindow }, { HistorySource }] = await Promise.all([
    import("../../api/view.ts"),
    import("../../api/history_source.ts"),
  ]);
  const source = await HistorySource.ofFiles(files, readingOf(flags));
  const { play, speed, loop } = flags, time = chosenTimes(source.model, flags)?.[0];
  const windowLoop = await openWindow(source, { ...pictureOptions(flags), time, play, speed, loop }, { focus: true });
  using _guard = onInterrupt(() => windowLoop.close());
  await windowLoop.closed;
}

export function define(command: Command): void {
  withPictureFlags(withInputFlags(command.argument("<files...>", "models and motions, or a cloth scene")))
    .option("--play", "start playing at once; otherwise Space does")
    .option("--speed <factor>", "seconds of motion to a second", positiveFlag)
    .option("--no-loop", "stop at the end")
    .action(view);
  withExamples(
    command,
    "view examples/walker.lua examples/walk.csv --play",
    "view examples/walker.lua examples/walk.csv --follow pelvis --trail foot_r",
  );
}
