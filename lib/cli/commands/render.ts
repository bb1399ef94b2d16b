import { type Command, InvalidArgumentError, Option } from "../../deps/commander.ts";
import { numberedPath } from "../../io/output.ts";
import type { Model } from "../../model/model.ts";
import { renderModel, type RenderOptions } from "../../render/render.ts";
import { type InputFlags, positiveFlag, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes, loadWithFlags } from "../input.ts";
import { type PictureFlags, pictureOptions, withPictureFlags } from "../picture_flags.ts";
import { printJson } from "../print.ts";

export type RenderFlags =
  & InputFlags
  & PictureFlags
  & Pick<RenderOptions, "fps" | "duration" | "frames" | "shard" | "sheet" | "force">;

function framesFlag(text: string): [number, number] {
  const match = /^(\d*):(\d*)$/.exec(text.includes(":") ? text : `${text}:${text}`);
  if (!match || !text) throw new InvalidArgumentError("Expected FIRST:LAST, such as 0:99. Either may be left out.");
  return [match[1] ? Number(match[1]) : -Infinity, match[2] ? Number(match[2]) : Infinity];
}

function shardFlag(text: string): [number, number] {
  if (!/^\d+\/\d+$/.test(text)) throw new InvalidArgumentError("Expected I/N, such as 2/8.");
  return text.split("/").map(Number) as [number, number];
}

function sheetFlag(text: string): number | [number, number] {
  if (!/^\d+(x\d+)?$/i.test(text)) throw new InvalidArgumentError("Expected a number of poses, or COLUMNSxROWS.");
  return /x/i.test(text) ? text.split(/x/i).map(Number) as [number, number] : Number(text);
}

/** The flags for pictures and videos, apart from the output and the shared ones. */
export function withRenderFlags(command: Command): Command {
  return withPictureFlags(command)
    .option("--fps <rate>", "frames a second (default: 30, or an rt script's own frames)", positiveFlag)
    .option("--duration <seconds>", "how long to play (default: the whole motion)", positiveFlag)
    .addOption(
      new Option("--frames <A:B>", "only these frames of the output, both ends included").argParser(framesFlag)
        .conflicts("frame"),
    )
    .option("--shard <I/N>", "only part I of N of a numbered series", shardFlag)
    .option("--force", "draw frames of a series again even if they are up to date")
    .option("--sheet [poses]", "a contact sheet: a number of poses, or COLUMNSxROWS (default: 12)", sheetFlag);
}

export function renderWithFlags(model: Model, path: string, flags: RenderFlags): Promise<void> {
  const { fps, duration, frames, shard, sheet, force, frame, quiet } = flags, time = chosenTimes(model, flags);
  // In a series, a frame that is picked by its number keeps that number.
  if (frame !== undefined) path = numberedPath(path, frame) ?? path;
  return renderModel(model, path, {
    ...pictureOptions(flags),
    time,
    fps,
    duration,
    frames,
    shard,
    sheet,
    force,
    quiet,
  });
}

export function define(command: Command): void {
  command
    .argument("<file...>", "models, each followed by its motions")
    .requiredOption("-o, --output <file>", ".png, .pix, a numbered series such as frame_%04d.png, .gif, .mp4 or .webm")
    .action(async (files: string[], flags: RenderFlags & { output: string }) => {
      await renderWithFlags(await loadWithFlags(files, flags), flags.output, flags);
      if (flags.json) printJson({ output: flags.output });
    });
  withExamples(
    withInputFlags(withRenderFlags(command)),
    "render examples/walker.lua examples/walk.csv examples/walk.ff -o walk.mp4",
    "render examples/walker.lua examples/walk.csv --time 0.5 --fit pose --transparent -o pose.png",
    "render examples/walker.lua examples/walk.csv --view right --ortho --ghosts 5 --trail foot_r -o strobe.png",
    "render examples/walker.lua examples/walk.csv --follow pelvis --sheet 4x3 -o sheet.png",
    "render examples/walker.lua examples/walk.csv --shard 1/4 -o frames/walk_%04d.png",
  );
}
