// Runs a script as rt does, and yields the frames that rt would shoot.
import { checkLimit } from "../../base/limits.ts";
import type { Bounds } from "../../mesh/bounds.ts";
import { changeOf } from "./anim.ts";
import type { ScriptCommand } from "./commands.ts";
import { type CommandName, frameNumber, warnOfNoEnd } from "./grammar.ts";
import { ScriptCamera } from "./script_camera.ts";
import type { Anim, AnimatedState, Loaded, ScriptModel } from "./script_model.ts";
import { checkPictureSize, optionsOf, type RtSettings, variablesOf } from "./settings.ts";
import type { View } from "./view.ts";

export interface ScriptFrame {
  number: number;
  /** Seconds, if the script says so in a comment. */
  time?: number;
  /** The same object for as long as nothing is loaded anew. */
  geometry: AnimatedState;
  /** Undefined while the script has said nothing about the camera. */
  view?: View;
  settings: RtSettings;
}

const MULTIVIEW = [
  [35, 25],
  [0, 90],
  ...[30, 60].flatMap((el) => [0, 90, 135, 180, 225, 270, 315].map((az) => [az, el])),
];

const TOO_LATE =
  'this moves nothing, as the model is already loaded. Put "clean" before the anims of each frame, and "tree" after them.';

const SKIPPED = 'as in rt, -D skips this. Repeat it in each frame, or put it before the first "start".';

/** The commands that outlast their frame, and what each sets. */
const LASTING = new Map([
  ["viewsize", "size"],
  ["eye_pt", "eye"],
  ...["viewrot", "orientation", "lookat_pt", "ae"].map((name) => [name, "rotation"] as const),
  ["set", "variables"],
  ["opt", "options"],
]);

export class Interpreter {
  #number = 0;
  #time?: number;
  #frames = 0;
  #anims: Anim[] = [];
  #loaded: Loaded = new Map();
  /** How many of the anims the latest load has seen. */
  #applied = 0;
  #geometry?: AnimatedState;
  #box?: Bounds;
  /** The objects that `draw` and `erase` have left, and those that `autoview` chose. */
  #drawn?: Set<number>;
  #fitted?: string[];
  readonly #camera = new ScriptCamera({ box: () => this.#currentBox(), settings: () => this.settings });

  /** With `alwaysView`, a frame that the script gives no camera gets rt's own. */
  constructor(readonly scriptModel: ScriptModel, public settings: RtSettings, private alwaysView = false) {}

  *run(commands: Iterable<ScriptCommand>): Generator<ScriptFrame> {
    let unfinished: ScriptCommand | undefined;
    for (const command of this.#wanted(commands)) {
      const name = command.name as CommandName;
      if (name === "start" && frameNumber(command) > this.settings.last) return;
      this.#time = command.time ?? this.#time;
      if (name === "_closedb") return;
      if (name === "multiview") return yield* this.#multiview(command);
      if (name === "end") yield this.#shoot(command);
      else this.#obey(name, command);
      if (name === "end") unfinished = undefined;
      else if (name !== "clean") unfinished ??= command;
    }
    if (this.#frames > 0) warnOfNoEnd(unfinished);
  }

  /** As in rt, a `start` below -D skips all up to the next wanted one. */
  *#wanted(commands: Iterable<ScriptCommand>): Generator<ScriptCommand> {
    const missed = new Map<string, ScriptCommand>();
    let skipping = false;
    for (const command of commands) {
      if (command.name === "start") skipping = frameNumber(command) < this.settings.first;
      const part = LASTING.get(command.name);
      if (skipping) {
        if (part) missed.set(part, command);
        continue;
      }
      if (part) missed.delete(part);
      if (command.name === "end") {
        for (const lost of missed.values()) lost.warn(SKIPPED);
        missed.clear();
      }
      yield command;
    }
  }

  #obey(name: CommandName, command: ScriptCommand): void {
    switch (name) {
      case "start":
        this.#number = frameNumber(command);
        return;
      case "clean":
        if (this.#loaded.size === 0) {
          this.#anims[0]?.command.warn('this moves nothing: a "clean" after it discards it.');
        }
        this.#anims = [];
        this.#loaded = new Map();
        this.#load([]);
        return;
      case "anim":
        this.#anims.push({ command, change: changeOf(command) });
        if (this.#loaded.size > 0) command.warn(TOO_LATE);
        return this.scriptModel.checkPath(command);
      case "tree":
        return this.#load(command.words.length > 1 ? this.#tops(command) : undefined);
      case "prep":
        return this.#load();
      case "draw":
        this.#drawn ??= new Set(this.scriptModel.assembly?.chosen ? this.scriptModel.given : []);
        for (const top of this.#tops(command)) this.#drawn.add(top);
        return;
      case "erase":
        this.#drawn ??= new Set(this.scriptModel.given);
        for (const top of this.#tops(command)) this.#drawn.delete(top);
        return;
      case "set":
      case "opt": {
        const changes = name === "set" ? variablesOf(command) : optionsOf(command);
        this.settings = { ...this.settings, ...changes };
        checkPictureSize(this.settings, command.place);
        this.alwaysView ||= "azimuth" in changes || "elevation" in changes || "perspective" in changes;
        return;
      }
      default:
        this.alwaysView = true;
        this.#aim(name, command);
    }
  }

  #aim(name: CommandName, command: ScriptCommand): void {
    if (name === "autoview") {
      this.scriptModel.checkNames(command.texts(1), command);
      this.#fitted = command.words.length > 1 ? command.texts(1) : undefined;
      this.#box = undefined;
      this.#camera.refit();
    } else if (name !== "ae") {
      this.#camera.obey(command);
    } else if (this.#loaded.size === 0 && this.#camera.hasSize && this.#frames === 0) {
      command.warn('nothing is loaded yet, so as in rt the view is centred on the origin. Put "tree" before it.');
      this.#camera.turnTo(command.numbers(1, 2), [0, 0, 0]);
    } else {
      if (this.#loaded.size === 0) {
        command.warn("nothing is loaded yet, so rt would fit a box of 2 mm. The view is fitted to the model here.");
      }
      this.#camera.turnTo(command.numbers(1, 2));
    }
  }

  /** With nothing loaded, the box is that of the objects that would be, at rest. */
  #currentBox(): Bounds {
    if (this.#loaded.size > 0) return this.#box ??= this.scriptModel.box(this.#currentGeometry(), this.#fitted);
    const atRest = this.scriptModel.geometry(
      [],
      new Map([...this.#drawn ?? this.scriptModel.given].map((top) => [top, 0])),
    );
    return this.scriptModel.box(atRest, this.#fitted);
  }

  #tops(command: ScriptCommand): number[] {
    return command.texts(1).map((name) => this.scriptModel.top(name, command.place));
  }

  #load(tops: Iterable<number> = this.#drawn ?? this.scriptModel.given): void {
    for (const top of tops) if (!this.#loaded.has(top)) this.#loaded.set(top, this.#anims.length);
    this.#applied = this.#anims.length;
    this.#geometry = this.#box = undefined;
  }

  #currentGeometry(): AnimatedState {
    return this.#geometry ??= this.scriptModel.geometry(this.#anims.slice(0, this.#applied), this.#loaded);
  }

  #shoot(command: ScriptCommand): ScriptFrame {
    checkLimit("frames", ++this.#frames, command.place);
    if (this.#loaded.size === 0) this.#load();
    const time = this.#time;
    const geometry = this.#currentGeometry();
    this.#time = undefined;
    if (this.#camera.lacksSize && !this.#fitted) {
      command.warn('rt needs a "viewsize" with a rotation. The view is fitted to the model here.');
    }
    const view = this.alwaysView ? this.#camera.view() : undefined;
    return { number: this.#number, time, geometry, view, settings: this.settings };
  }

  *#multiview(command: ScriptCommand): Generator<ScriptFrame> {
    this.alwaysView = true;
    if (this.#loaded.size === 0) this.#load();
    for (const angles of MULTIVIEW) {
      this.#camera.turnTo(angles);
      if (this.#number >= this.settings.first && this.#number <= this.settings.last) yield this.#shoot(command);
      this.#number++;
    }
  }
}
