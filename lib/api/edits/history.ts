// A scene's state: the model that was loaded, and the list of edits.
import { HISTORY } from "../internal.ts";
import type { LoadOptions } from "../../formats/option_types.ts";
import { printWarning } from "../../io/messages.ts";
import { copyModel, type Model } from "../../model/model.ts";
import { withoutReplaced } from "../../model/operation.ts";
import type { SceneOptions } from "../option_types.ts";

/**
 * Changes a model in place. It checks all that can fail first, so that a failure changes nothing. It finds its paths
 * each time that it runs, because a reload replays it on a new model.
 */
export type Change = (model: Model, history: History) => void;

/** A method of `Scene` with its arguments, which nobody changes any more. A scene among them is given by its history. */
export interface Call {
  name: string;
  args: unknown[];
}

/** An edit is a call, and the change that the call makes. */
export interface Edit extends Call {
  change: Change;
  /** Gives one edit that does what an earlier one and then this one do, if the two should be one step of `undo`. */
  mergedWith?(earlier: Edit): Edit | undefined;
}

/** How a script can make a history's base model. */
export type Origin =
  | { kind: "empty"; options: SceneOptions }
  | { kind: "files"; files: string[]; options: LoadOptions; flagCalls: Call[] };

/**
 * A base model and the edits made to it. Undoing replays all but the last, and a reload replays them all on a new base.
 * A model that has been handed out is never changed again: the next edit works on a copy.
 */
export class History {
  #base: Model;
  #edits: Edit[];
  /** The edits that were taken back, the latest last. */
  #undone: Edit[] = [];
  /** Whether the last edit is the last thing that was done, so that the next one may merge with it. */
  #mayMerge = false;
  /** Undefined until the edits are replayed. */
  #model?: Model;
  /** The copies that edits have made since the model was last handed out. */
  #owned?: Set<object>;
  /** What has been warned of. A coordinate's bare name stands for its range. */
  warned: Set<string> = new Set();
  /** Reads the base model's files again, and any more after them, if it came from files. */
  reread?: (more?: string[]) => Promise<Model>;
  /** Undefined if the base model was computed. */
  origin?: Origin;

  constructor(base: Model, edits: Edit[] = []) {
    this.#base = base;
    this.#edits = edits;
  }

  /** A history stands for its scene among the arguments of a call. */
  get [HISTORY](): History {
    return this;
  }

  /** The current model, to keep. It is a different object after every change. */
  get model(): Model {
    const model = this.peek();
    if (this.#owned) model.operations = withoutReplaced(model.operations);
    this.#owned = undefined;
    return model;
  }

  get calls(): readonly Call[] {
    return this.#edits;
  }

  /** The current model, for a quick look only: the next edit may change it. */
  peek(): Model {
    if (this.#model) return this.#model;

    // Replay all edits on the base. A function of time may fail now, and must not leave half a scene behind.
    this.#model = this.#base;
    this.#owned = undefined;
    try {
      for (const edit of this.#edits) this.#run(edit);
    } catch (error) {
      this.#model = undefined;
      throw error;
    }
    return this.#model;
  }

  apply(edit: Edit): void {
    this.peek();
    this.#run(edit);
    const merged = this.#mayMerge && edit.mergedWith?.(this.#edits[this.#edits.length - 1]);
    if (merged) this.#edits.pop();
    this.#edits.push(merged || edit);
    this.#undone.length = 0;
    this.#mayMerge = true;
  }

  /** Copies of a model share its tree and clips, so an edit gets the one that it wants to change through this. */
  own<T extends object>(part: T, copy: (part: T) => T): T {
    if (this.#owned?.has(part)) return part;
    const own = copy(part);
    this.#owned ??= new Set();
    this.#owned.add(own);
    return own;
  }

  /** Edits are replayed, and may come by the thousand, so each topic gets one warning. */
  warnOnce(topic: string, message: () => string): void {
    if (!this.warned.has(topic)) printWarning(message());
    this.warned.add(topic);
  }

  undo(): void {
    if (this.#edits.length === 0) return;
    this.#undone.push(this.#edits.pop()!);
    this.#model = undefined;
    this.#mayMerge = false;
  }

  redo(): void {
    const edit = this.#undone.at(-1);
    if (!edit) return;
    this.peek();
    this.#run(edit);
    this.#edits.push(this.#undone.pop()!);
  }

  /** Puts a new model under the same edits. If one of them no longer fits, it throws and nothing changes. */
  rebase(base: Model): void {
    const replayed = new History(base, this.#edits);
    replayed.warned = this.warned;
    this.#model = replayed.model;
    this.#base = base;
    this.#owned = undefined;
  }

  clone(): History {
    const clone = new History(this.#base, [...this.#edits]);
    clone.#model = this.model;
    clone.#undone = [...this.#undone];
    clone.warned = new Set(this.warned);
    clone.reread = this.reread;
    clone.origin = this.origin;
    return clone;
  }

  #run({ change }: Edit): void {
    this.#model = this.own(this.#model!, copyModel);
    change(this.#model, this);
  }
}

/** Gives the model a tree and joints of its own, which may be changed. */
export function ownTree(model: Model, history: History): void {
  model.tree = history.own(model.tree, (tree) => tree.copy());
  model.joints = history.own(model.joints, (joints) => joints.copy());
}
