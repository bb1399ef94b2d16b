// The files that `simulate` writes once its run is over.
import { ArcstackError, UsageError } from "../../base/errors.ts";
import { resultOf } from "../../cloth/run.ts";
import type { Simulation } from "../../cloth/scene/assemble.ts";
import { SAVE_OPTIONS } from "../../formats/options.ts";
import { saveModel, writableFormat } from "../../formats/save.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { refuseToOverwrite } from "../../io/output.ts";
import { baseName, folderOf } from "../../io/path.ts";
import { systemError } from "../../io/system_error.ts";
import type { Model } from "../../model/model.ts";
import { pictureFormat } from "../../render/render.ts";
import { chosenTimes, optionsFromFlags } from "../input.ts";
import { type RenderFlags, renderWithFlags } from "./render.ts";

export function checkFileKind(path: string): void {
  try {
    if (!pictureFormat(path)) writableFormat(path);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`${error.message} Pictures and videos work too; for a folder, end the name with a slash.`);
  }
}

export async function writeResult(model: Model, path: string, flags: RenderFlags): Promise<void> {
  if (pictureFormat(path)) await renderWithFlags(model, path, flags);
  else await saveModel(model, path, { ...optionsFromFlags(SAVE_OPTIONS, flags), times: chosenTimes(model, flags) });
}

/** A hidden folder beside `path`, which also shows that files can be made there. */
function scratchBeside(path: string): Disposable & { folder: string } {
  try {
    const dir = folderOf(path) || ".";
    Deno.mkdirSync(dir, { recursive: true });
    const folder = Deno.makeTempDirSync({ dir, prefix: ".part-" });
    const remove = () => Deno.removeSync(folder, { recursive: true });
    const guard = onInterrupt(remove);
    return {
      folder,
      [Symbol.dispose]() {
        guard[Symbol.dispose]();
        remove();
      },
    };
  } catch (error) {
    throw systemError(error, "write", path);
  }
}

/**
 * Tries an output on cloth that stands still, so that a wrong flag, a folder that cannot be written, or a missing GPU
 * or ffmpeg is found before a long run and not after it.
 */
export async function checkOutput(simulation: Simulation, path: string, flags: RenderFlags): Promise<void> {
  refuseToOverwrite(path, simulation.model.sources);
  const start = Float32Array.from(simulation.solver.state.positions);
  const still = (count: number) => resultOf(simulation, { count, read: () => start });
  chosenTimes(still(simulation.settings.parameters.frameNumber), flags);
  using scratch = scratchBeside(path);
  if (!pictureFormat(path)) return;
  const oneFrame = { ...flags, time: [0], frame: undefined, frames: undefined, duration: undefined, shard: undefined };
  const trial = `${scratch.folder}/${baseName(path)}`;
  await renderWithFlags(still(1), trial, { ...oneFrame, quiet: true }).catch((error) => {
    if (error instanceof ArcstackError) error.message = error.message.replaceAll(trial, path);
    throw error;
  });
}
