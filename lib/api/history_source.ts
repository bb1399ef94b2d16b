// What a window shows: a scene's history, or a cloth scene as it is computed.
import { ArcstackError } from "../base/errors.ts";
import { readContext } from "../formats/read_context.ts";
import { InputFile } from "../io/input.ts";
import { baseName } from "../io/path.ts";
import type { Model } from "../model/model.ts";
import type { ModelSource } from "../viewer/model_source.ts";
import { History } from "./edits/history.ts";
import { fixedLocation, historyOfFiles, type Reading } from "./file_history.ts";
import { CLOTH_SCENE, formatOf } from "./files.ts";

export class HistorySource implements ModelSource {
  onError?: (error: unknown) => void;
  #history!: History;
  /** Starts the simulation again, if this is one. */
  #restart?: () => Promise<void>;
  #simulation?: AsyncGenerator<Model>;
  #stopped = false;

  static of(history: History): HistorySource {
    const source = new HistorySource();
    source.#history = history;
    return source;
  }

  static async ofFiles(files: string[], reading: Reading): Promise<HistorySource> {
    const source = new HistorySource();
    await source.#load(files, reading);
    return source;
  }

  get model(): Model {
    return this.#history.model;
  }

  get name(): string {
    return baseName(this.model.sources[0] ?? "");
  }

  get growing(): boolean {
    return this.#simulation !== undefined;
  }

  async reload(): Promise<void> {
    const history = this.#history;
    if (this.#restart) await this.#restart();
    else if (history.reread) history.rebase(await history.reread());
    else throw new ArcstackError("this scene was not loaded from files, so there is nothing to reload.");
  }

  async open(paths: string[]): Promise<"joined" | "replaced"> {
    const history = this.#history;
    const { reread } = history;
    const models: string[] = [];
    const motions: string[] = [];
    // A file manager lists a selection in any order, and a motion must follow its model.
    for (const path of paths) {
      const format = await formatOf(new InputFile(path), this.model);
      if (format.model) models.push(path);
      else motions.push(path);
    }
    if (models.length > 0 || !reread) {
      await this.#load(models.length === 1 ? [...models, ...motions] : paths, {});
      return "replaced";
    }
    history.rebase(await reread(paths));
    history.reread = (more = []) => reread([...paths, ...more]);
    const { origin } = history;
    if (origin?.kind === "files") history.origin = { ...origin, files: [...origin.files, ...paths.map(fixedLocation)] };
    return "joined";
  }

  stop(): void {
    this.#stopped = true;
    this.#simulation = undefined;
  }

  async #load(files: string[], reading: Reading): Promise<void> {
    if (files.length === 1 && files[0] !== "-" && await formatOf(new InputFile(files[0])) === CLOTH_SCENE) {
      return await this.#simulate(files[0], reading);
    }
    this.#history = await historyOfFiles(files, reading);
    this.#restart = undefined;
    this.#simulation = undefined;
  }

  /** Returns with the first frame, and goes on in the background. */
  async #simulate(path: string, reading: Reading): Promise<void> {
    const file = new InputFile(path);
    const { liveSimulation } = await import("../cloth/simulate.ts");
    const simulation = liveSimulation(file, readContext(reading.options ?? {}));
    const historyOf = async (model: Model): Promise<History> => {
      const whole = { ...model, sources: [...new Set([...file.sources, ...model.sources])] };
      return new History(await reading.finish?.(whole) ?? whole);
    };
    this.#history = await historyOf((await simulation.next()).value);
    this.#restart = () => this.#simulate(path, reading);
    this.#simulation = simulation;
    const isWanted = (): boolean => this.#simulation === simulation && !this.#stopped;
    const run = async (): Promise<void> => {
      for await (const model of simulation) {
        const history = await historyOf(model);
        if (!isWanted()) return;
        this.#history = history;
      }
    };
    run().catch((error) => isWanted() && this.onError?.(error)).finally(() => {
      if (isWanted()) this.#simulation = undefined;
    });
  }
}
