// Cloth scenes for `Scene.simulate`, `load`, the window and the command line.
import { ArcstackError, UsageError, type Warn } from "../base/errors.ts";
import { brief } from "../base/format_text.ts";
import { type IdleOption, warnOfIdle } from "../base/idle_options.ts";
import { loadModel } from "../formats/load.ts";
import type { LoadOptions } from "../formats/option_types.ts";
import { type Format, FORMATS } from "../formats/registry.ts";
import type { ModelReader, ReadContext } from "../formats/shared/reading.ts";
import { InputFile } from "../io/input.ts";
import { onInterrupt } from "../io/interrupt.ts";
import { printNote, printWarning, Progress } from "../io/messages.ts";
import { outputPath } from "../io/output.ts";
import { isSameUnit, unitText } from "../math/units.ts";
import type { Model } from "../model/model.ts";
import { FrameFolder } from "./frame_folder.ts";
import type { SimulateOptions } from "./option_types.ts";
import { CONTACT_OPTIONS } from "./options.ts";
import { type ClothLog, framesInMemory, resultOf, run, totalSteps } from "./run.ts";
import { assemble, type Simulation } from "./scene/assemble.ts";
import { CLOTH_SCENE_FILE } from "./scene/format.ts";
import { parseJson } from "./scene/json.ts";
import { KeyReporter, readSettings } from "./scene/settings.ts";
import type { ClothScene } from "./scene/types.ts";

export type { ClothLog, ClothScene };

/** What only our own callers set. */
export interface Setup extends SimulateOptions {
  host?: Model;
  loading?: LoadOptions;
  edit?: (actors: Model) => Promise<Model>;
  /** Ends the run early. */
  mostFrames?: number;
}

function refuseAsObstacle(file: InputFile): never {
  throw new ArcstackError("a cloth scene cannot be an obstacle. Save its result, and name that.", { file: file.name });
}

const OBSTACLE_FORMATS: Format[] = [...FORMATS, {
  ...CLOTH_SCENE_FILE,
  model: () => Promise.resolve(refuseAsObstacle),
}];

/** In code the list may be left out, as the scene that is being dressed is often the only obstacle. */
function withObstacles(cloth: object): object {
  return Object.keys(cloth ?? {}).some((key) => /^obstacles?$/i.test(key)) ? cloth : { ...cloth, obstacles: [] };
}

function checkMaterial(material: number | undefined, rows: number): void {
  if (material === undefined || (material >= 0 && material < rows)) return;
  throw new UsageError(`material must be 0 to ${rows - 1}, a row of "Friction coefficients", found ${material}.`);
}

/** A cloth scene states no unit, but its gravity shows whether it was written for the unit of the models. */
function warnOfUnit({ model: { metersPerUnit }, settings }: Simulation, warn: Warn): void {
  if (metersPerUnit === undefined || isSameUnit(metersPerUnit, 1)) return;
  const gravity = Math.hypot(...settings.parameters.gravity);
  const inMeters = gravity * metersPerUnit;
  if (inMeters > 1 && inMeters < 30) return;
  warn(
    `the models are in ${unitText(metersPerUnit)}, but the cloth scene seems to be in metres: its gravity is ` +
      `${brief(gravity)}. Load them with --units m (\`units\` in code).`,
  );
}

export async function prepare(cloth: InputFile | ClothScene, setup: Setup = {}): Promise<Simulation> {
  const { host, material, tolerance, parts, edit, mostFrames = Infinity, onWarning = printWarning } = setup;
  const file = cloth instanceof InputFile ? cloth : new InputFile("./scene");
  const keys = new KeyReporter(cloth === file ? file.name : undefined, onWarning);
  const settings = readSettings(cloth === file ? parseJson(await file.text(), file.name) : withObstacles(cloth), keys);
  settings.parameters.frameNumber = Math.min(settings.parameters.frameNumber, mostFrames);
  checkMaterial(material, settings.frictionCoefficients.length);
  const loading = { ...setup.loading, onWarning, isShared: true, formats: OBSTACLE_FORMATS };
  const simulation = await assemble(settings, { file, keys }, {
    host: host?.tree.size ? { model: host, material, tolerance, parts: parts && [parts].flat() } : undefined,
    loadActor: (files, objects) => loadModel(files, { ...loading, objects: objects ?? loading.objects }),
    edit,
  });
  warnOfUnit(simulation, onWarning);
  return simulation;
}

export async function simulate(simulation: Simulation, options: SimulateOptions = {}): Promise<Model> {
  const { resume, signal, quiet, onLog, onWarning: warn = printWarning } = options;
  const folder = options.folder && outputPath(options.folder, "frames/");
  if (resume && !folder) throw new UsageError("only a run that writes its frames to a folder can be resumed.");
  const frames = folder ? await FrameFolder.open(folder, simulation, { resume, warn }) : framesInMemory(simulation);
  const done = simulation.solver.state.steps;
  using _interrupt = frames instanceof FrameFolder ? onInterrupt(() => printNote(frames.kept())) : undefined;
  using progress = new Progress("cloth steps", totalSteps(simulation, onLog !== undefined), { done, quiet });
  for await (const _ of run(simulation, frames, onLog)) {
    signal?.throwIfAborted();
    progress.advance();
  }
  return resultOf(simulation, frames);
}

/** A new model: `model`, the cloth that it touched and carried, and the cloth scene's own obstacles. */
export async function simulateScene(
  model: Model,
  cloth: string | URL | ClothScene,
  options: SimulateOptions = {},
): Promise<Model> {
  const reason = model.tree.size === 0 && "this scene is empty, so nothing of it touches the cloth";
  const idle = Object.keys(CONTACT_OPTIONS.all).map((name): IdleOption => [name, reason]);
  warnOfIdle(CONTACT_OPTIONS, options, idle, options.onWarning ?? printWarning);
  const source = typeof cloth === "string" || cloth instanceof URL ? new InputFile(cloth) : cloth;
  return simulate(await prepare(source, { ...options, host: model }), options);
}

function prepareFile(file: InputFile, context: ReadContext): Promise<Simulation> {
  // The units are for the result. Converting the obstacles alone would move them away from the cloth.
  const loading = { ...context, units: undefined, inputUnits: undefined };
  return prepare(file, { loading, onWarning: context.warn });
}

export const readClothScene: ModelReader = async (file, context) => simulate(await prepareFile(file, context));

/** Yields a longer model for each frame made. */
export async function* liveSimulation(file: InputFile, context: ReadContext): AsyncGenerator<Model> {
  const simulation = await prepareFile(file, context);
  const frames = framesInMemory(simulation);
  let shown = 0;
  for await (const _ of run(simulation, frames)) {
    // The window draws between steps.
    await new Promise((resolve) => setTimeout(resolve));
    if (shown < frames.count) yield resultOf(simulation, frames);
    shown = frames.count;
  }
}
