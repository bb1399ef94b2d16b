import { CLOTH_SCENE, formatOf, loadFiles } from "../../api/files.ts";
import { UsageError } from "../../base/errors.ts";
import { flagOf } from "../../base/options.ts";
import type { SimulateOptions } from "../../cloth/option_types.ts";
import { CONTACT_OPTIONS, SIMULATE_OPTIONS } from "../../cloth/options.ts";
import { type ClothLog, prepare, simulate } from "../../cloth/simulate.ts";
import type { Command } from "../../deps/commander.ts";
import { COORDINATE_OPTIONS } from "../../formats/options.ts";
import { statOf } from "../../io/disk.ts";
import { InputFile } from "../../io/input.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { printNote, printWarning } from "../../io/messages.ts";
import type { Model } from "../../model/model.ts";
import { RENDER_OPTIONS } from "../../render/options.ts";
import { repeatedFlag, withExamples, withInputFlags } from "../flags.ts";
import { applyFlags, loadOptions, optionsFromFlags } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { print, printJson } from "../print.ts";
import type { RenderFlags } from "./render.ts";
import { checkFileKind, checkOutput, writeResult } from "./simulate_outputs.ts";

type SimulateFlags = RenderFlags & { output: string[]; resume?: boolean };

/** A name such as `mu_0.3` is a folder; one that ends like a file's must be a file that we write. */
function isFolder(path: string): boolean {
  if (!/[^\\/]\.[a-z]\w{1,3}$/i.test(path)) return true;
  return statOf(path)?.isDirectory ?? false;
}

function editActors(actors: Model, flags: SimulateFlags): Promise<Model> {
  const edit = (["clip", "set", "anim"] as const).find((flag) => flags[flag] !== undefined);
  if (edit && actors.tree.size === 0) {
    throw new UsageError(
      `--${edit} changes the models that the cloth is run on, and there are none. Other obstacles are set in the scene.`,
    );
  }
  return applyFlags(actors, flags);
}

/** A folder gets the run's own frames, whatever the flags for pictures and saved files say. */
function warnOfIdleFlags(command: Command, { frames }: SimulateFlags): void {
  const forFiles = addFlags(command.createCommand(), RENDER_OPTIONS, COORDINATE_OPTIONS).options.map((option) =>
    option.attributeName()
  );
  const idle = [...new Set([...forFiles, "time", "frame"])]
    .filter((name) => name !== "frames" && command.getOptionValueSource(name) === "cli")
    .map((name) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
  if (idle.length > 0) printWarning(`${idle.join(", ")}: for files named by -o, and without effect on a folder.`);
  if (frames && frames[0] > 0) printWarning("a folder gets every frame from 0, so only the end of --frames counts.");
}

/** The cloth scene is the last file; any before it make the scene that it dresses. */
async function readFiles(names: string[], flags: SimulateFlags, mostFrames?: number) {
  const file = new InputFile(names[names.length - 1]);
  const loading = loadOptions(flags);
  const format = await formatOf(file).catch(() => CLOTH_SCENE);
  if (format !== CLOTH_SCENE && format.extensions.includes(file.extension)) {
    throw new UsageError(`expected a cloth scene (.json) as the last file, found a ${format.name}.`, {
      file: file.name,
    });
  }
  const contact = optionsFromFlags<SimulateOptions>(CONTACT_OPTIONS, flags);
  const [idle] = Object.entries(CONTACT_OPTIONS.all).filter(([name]) => name in contact).map(([, entry]) =>
    flagOf(entry)!
  );
  if (idle && names.length === 1) {
    throw new UsageError(
      `${
        idle.usage.split(" ")[0]
      } is for models named before the cloth scene. An obstacle in the scene takes its own keys.`,
    );
  }
  const host = names.length > 1 ? await loadFiles(names.slice(0, -1), { ...loading, isShared: true }) : undefined;
  const edit = (actors: Model) => editActors(actors, flags);
  return prepare(file, { ...contact, host, loading, edit, mostFrames });
}

/** In ProjectiveFriction's layout. */
function printLog({ step, time, entries }: ClothLog): void {
  const lines = entries.flatMap(({ type, vertices, values }) => [
    `${type === "position" ? "Position" : "Velocity"} ${vertices.length}`,
    ...vertices.flatMap((vertex, i) => [`v${vertex}`, ...values[i]]),
  ]);
  print([`Step ${step} time ${Number(time.toPrecision(12))}`, ...lines].join("\n"));
}

async function run(names: string[], flags: SimulateFlags, command: Command): Promise<void> {
  const { output, resume, json } = flags;
  const [folder, ...more] = output.filter(isFolder);
  const files = output.filter((path) => !isFolder(path));
  if (more.length > 0 || folder === "") throw new UsageError("-o takes at most one folder, and it needs a name.");
  if (resume && !folder) throw new UsageError("--resume needs the folder of the earlier run: add -o FOLDER.");
  files.forEach(checkFileKind);
  if (files.length === 0) warnOfIdleFlags(command, flags);
  const simulation = await readFiles(
    names,
    flags,
    files.length === 0 && flags.frames ? flags.frames[1] + 1 : undefined,
  );
  for (const path of files) await checkOutput(simulation, path, flags);
  // Without a listener, Ctrl-C would end the run with no word.
  using _interrupt = onInterrupt(() => {});
  const model = await simulate(simulation, { folder, resume, onLog: json ? printJson : printLog });
  const frames = simulation.settings.parameters.frameNumber;
  if (folder && !json) printNote(`${folder} holds ${frames} ${frames === 1 ? "frame" : "frames"}`);
  for (const path of files) await writeResult(model, path, flags);
  if (json) printJson({ frames, steps: simulation.solver.state.steps, duration: model.duration, folder, files });
}

export function define(command: Command): void {
  command
    .argument("<file...>", "a cloth scene (.json), after any models and motions that it is to dress")
    .requiredOption(
      "-o, --output <path>",
      "a folder for out_000000.obj..., or any file that convert or render writes; may repeat",
      repeatedFlag,
    )
    .action(run);
  withExamples(
    withInputFlags(addFlags(command, SIMULATE_OPTIONS, COORDINATE_OPTIONS, RENDER_OPTIONS)),
    "simulate examples/cape.json -o frames",
    "simulate examples/cape.json -o frames --resume -o cape.mp4",
    "simulate character.glb skirt.json --clip Run -o dressed.glb",
  );
}
