// A run's frames as OBJ files, with the state that lets it go on after any of them.
import { ArcstackError, type Warn } from "../base/errors.ts";
import { wavefrontText } from "../codecs/wavefront/write.ts";
import { refuseToOverwrite, writeOutputs } from "../io/output.ts";
import { baseName } from "../io/path.ts";
import { systemError } from "../io/system_error.ts";
import { packState, sceneDigest, unpackState } from "./checkpoint.ts";
import type { Simulation } from "./scene/assemble.ts";
import { poseReader } from "./scene/files.ts";

const FRAME_NAME = /^out_(\d{6,})\.obj$/;
const STATE_NAME = ".state";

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
    const total = simulation.settings.parameters.frameNumber;
    const present = folder.#list();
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
    const { cloths, solver: { state } } = this.simulation;
    const parts = cloths.map(({ name, first, start, rest }) => ({
      name: cloths.length > 1 ? name : undefined,
      positions: state.positions.subarray(3 * first, 3 * first + start.length),
      triangles: rest.triangles,
    }));
    const outputs = [
      { path: this.#pathOf(this.count), content: wavefrontText(parts) },
      { path: `${this.path}/${STATE_NAME}`, content: await packState(state, this.digest) },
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
    const file = `${this.path}/${STATE_NAME}`;
    const { solver: { state }, settings: { parameters } } = this.simulation;
    const bytes = await Deno.readFile(file).catch((error) => {
      if (!(error instanceof Deno.errors.NotFound)) throw systemError(error, "read", file);
    });
    const startAgain = (cause: string) => warn(`${this.path}: ${cause}, so the run starts again from frame 0.`);
    if (!bytes) return present.size > 0 ? startAgain(`there is no ${STATE_NAME} file`) : undefined;
    const saved = await unpackState(bytes, this.digest);
    if (saved === "damaged") return startAgain(`its ${STATE_NAME} file is damaged`);
    if (saved === "another scene") {
      throw new ArcstackError(
        "cannot resume: the scene, one of its files or a setting has changed since these frames were made. " +
          "Undo the change, choose another folder, or leave out --resume to start again.",
        { file: this.path },
      );
    }
    const made = (saved.steps - 1) / parameters.stepsPerFrame + 1;
    for (let frame = 0; frame < made; frame++) if (!present.has(frame)) return startAgain(`frame ${frame} is gone`);
    Object.assign(state, saved);
    this.count = Math.min(made, parameters.frameNumber);
  }
}
