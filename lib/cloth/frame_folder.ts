// A run's frames as OBJ files, with the state that lets it go on after any of them.
import { ArcstackError, type Warn } from "../core/errors.ts";
import { instantAt } from "../core/instant.ts";
import { refuseToOverwrite, writeOutputs } from "../io/output.ts";
import { baseName } from "../io/path.ts";
import { systemError } from "../io/system_error.ts";
import { wavefrontText } from "../io/wavefront_text.ts";
import type { Simulation } from "./scene/assemble.ts";
import { poseReader } from "./scene/files.ts";

const FRAME_NAME = /^out_(\d{6,})\.obj$/, STATE_NAME = ".state";

// The state file: the scene's digest, the digest of the rest, then 64-bit numbers (three counters, x, v).
const DIGEST = 32, COUNTERS = 3;

async function digestOf(bytes: Uint8Array | string): Promise<Uint8Array> {
  const data = typeof bytes === "string" ? new TextEncoder().encode(bytes) : bytes as Uint8Array<ArrayBuffer>;
  return new Uint8Array(await crypto.subtle.digest("SHA-256", data));
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Of all that decides the result. The frame count and looks do not, so a finished run can be made longer. */
async function sceneDigest({ settings, model, cloths, actors, scenePath }: Simulation): Promise<Uint8Array> {
  const idle = ["frameNumber", "log", "color"];
  const parts: unknown[] = [JSON.stringify(settings, (key, value) => idle.includes(key) ? undefined : value)];
  for (const path of model.sources) {
    if (path !== scenePath) parts.push(await digestOf(await Deno.readFile(path).catch(() => "")));
  }
  for (const { start, rest } of cloths) {
    parts.push(await digestOf(bytesOf(start)), await digestOf(bytesOf(rest.positions)));
  }
  // Edits to an actor are in no file; a few poses stand for them.
  for (const time of [0, 0.37, 1.91]) parts.push(await digestOf(bytesOf(instantAt(actors, time).matrices)));
  return digestOf(parts.join("\n"));
}

export class FrameFolder {
  /** The frames that are on disk and belong to this run. */
  count = 0;
  /** Reads one of them: the vertices of all cloths. */
  readonly read: (frame: number) => Float32Array;
  readonly #inputs: string[];

  private constructor(readonly path: string, readonly simulation: Simulation, readonly digest: Uint8Array) {
    const fileOf = (frame: number) => ({ name: this.#pathOf(frame), path: this.#pathOf(frame) });
    this.read = poseReader(simulation.solver.state.positions.length / 3, fileOf);
    this.#inputs = simulation.model.sources.filter((source) => FRAME_NAME.test(baseName(source)));
  }

  /** With `resume`, puts the solver where the folder's run stopped, if there was one. */
  static async open(
    path: string,
    simulation: Simulation,
    options: { resume?: boolean; warn: Warn },
  ): Promise<FrameFolder> {
    const folder = new FrameFolder(path.replace(/(?<=.)[\\/]+$/, ""), simulation, await sceneDigest(simulation));
    const total = simulation.settings.parameters.frameNumber, present = folder.#list();
    for (const input of folder.#inputs) {
      const frame = Number(FRAME_NAME.exec(baseName(input))![1]);
      if (frame < total) refuseToOverwrite(folder.#pathOf(frame), [input]);
    }
    if (options.resume) await folder.#restore(present, options.warn);
    const extra = [...present].filter((frame) => frame >= total).length;
    if (extra > 0) {
      options.warn(`${path}: ${extra} frames of an earlier, longer run are left after this run's ${total}.`);
    }
    return folder;
  }

  /** Writes the solver's state as the next frame. */
  async write(): Promise<void> {
    const { cloths, solver: { state } } = this.simulation, { positions, velocities } = state;
    const parts = cloths.map(({ name, first, start, rest }) => ({
      name: cloths.length > 1 ? name : undefined,
      positions: positions.subarray(3 * first, 3 * first + start.length),
      triangles: rest.triangles,
    }));
    const numbers = new Float64Array(COUNTERS + 2 * positions.length);
    numbers.set([state.steps, state.time, state.drivingSpeed]);
    numbers.set(positions, COUNTERS);
    numbers.set(velocities, COUNTERS + positions.length);
    const outputs = [
      { path: this.#pathOf(this.count), content: wavefrontText(parts) },
      {
        path: `${this.path}/${STATE_NAME}`,
        content: [this.digest, await digestOf(bytesOf(numbers)), bytesOf(numbers)],
      },
    ];
    await writeOutputs(outputs).catch((error) => {
      if (error instanceof ArcstackError && this.count > 0) error.message += ` ${this.kept()}`;
      throw error;
    });
    this.count++;
  }

  /** What to tell the user when a run stops early. */
  kept(): string {
    return `${this.count} frames are kept in ${this.path}. Add --resume to go on from there.`;
  }

  #pathOf(frame: number): string {
    return `${this.path}/out_${String(frame).padStart(6, "0")}.obj`;
  }

  #list(): Set<number> {
    try {
      Deno.mkdirSync(this.path, { recursive: true });
      return new Set(
        [...Deno.readDirSync(this.path)].flatMap(({ name }) => FRAME_NAME.exec(name)?.[1] ?? []).map(Number),
      );
    } catch (error) {
      throw systemError(error, "write", this.path);
    }
  }

  async #restore(present: Set<number>, warn: Warn): Promise<void> {
    const file = `${this.path}/${STATE_NAME}`, { solver: { state }, settings: { parameters } } = this.simulation;
    const bytes = await Deno.readFile(file).catch((error) => {
      if (!(error instanceof Deno.errors.NotFound)) throw systemError(error, "read", file);
    });
    const startAgain = (cause: string) => warn(`${this.path}: ${cause}, so the run starts again from frame 0.`);
    if (!bytes) return present.size > 0 ? startAgain(`there is no ${STATE_NAME} file`) : undefined;
    const body = bytes.slice(2 * DIGEST);
    if (String(await digestOf(body)) !== String(bytes.subarray(DIGEST, 2 * DIGEST))) {
      return startAgain(`its ${STATE_NAME} file is damaged`);
    }
    if (String(bytes.subarray(0, DIGEST)) !== String(this.digest)) {
      throw new ArcstackError(
        "cannot resume: the scene or one of its files has changed since these frames were made. " +
          "Undo the change, choose another folder, or leave out --resume to start again.",
        { file: this.path },
      );
    }
    const numbers = new Float64Array(body.buffer), made = (numbers[0] - 1) / parameters.stepsPerFrame + 1;
    for (let frame = 0; frame < made; frame++) if (!present.has(frame)) return startAgain(`frame ${frame} is gone`);
    [state.steps, state.time, state.drivingSpeed] = numbers;
    state.positions.set(numbers.subarray(COUNTERS, COUNTERS + state.positions.length));
    state.velocities.set(numbers.subarray(COUNTERS + state.positions.length));
    this.count = Math.min(made, parameters.frameNumber);
  }
}
