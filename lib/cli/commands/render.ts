import type { Command } from "../../deps/commander.ts";
import { numberedPath } from "../../io/output.ts";
import type { Model } from "../../model/model.ts";
import type { RenderOptions } from "../../render/option_types.ts";
import { RENDER_OPTIONS } from "../../render/options.ts";
import { renderModel } from "../../render/render.ts";
import { type InputFlags, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes, loadWithFlags, optionsFromFlags } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { printJson } from "../print.ts";

export type RenderFlags = InputFlags & Pick<RenderOptions, "fps" | "duration" | "frames" | "shard">;

export function renderWithFlags(model: Model, path: string, flags: RenderFlags): Promise<void> {
  const options = optionsFromFlags<RenderOptions>(RENDER_OPTIONS, flags);
  // In a series, a picture that is picked by its number keeps that number.
  if (flags.frame !== undefined) path = numberedPath(path, flags.frame) ?? path;
  return renderModel(model, path, { ...options, time: chosenTimes(model, flags), quiet: flags.quiet });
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
    withInputFlags(addFlags(command, RENDER_OPTIONS)),
    "render examples/walker.lua examples/walk.csv examples/walk.ff -o walk.mp4",
    "render examples/walker.lua examples/walk.csv --time 0.5 --fit pose --transparent -o pose.png",
    "render examples/walker.lua examples/walk.csv --view right --ortho --ghosts 5 --trail foot_r -o strobe.png",
    "render examples/walker.lua examples/walk.csv --follow pelvis --sheet 4x3 -o sheet.png",
    "render examples/walker.lua examples/walk.csv --shard 1/4 -o frames/walk_%04d.png",
  );
}
