// A scene's state: the model that was loaded, and the list of edits.
import { copyModel, type Model } from "../../model/model.ts";

/**
 * Changes a model in place. It checks all that can fail first, so that a failure changes nothing. It finds its paths
 * each time that it runs, because a reload replays it on a new model.
 */
export type Edit = (model: Model, history: History) => void;

/**
 * A base model and the edits made to it. Undoing replays all but the last, and a reload replays them all on a new base.
 * A model that has been handed out is never changed again: the next edit works on a copy.
 */
export class History {
  #base: Model;
  #edits: Edit[];
  /** Undefined until the edits are replayed. */
  #model?: Model;
  /** The copies that edits have made since the model was last handed out. */
  #owned?: Set<object>;
  /** Reads the base model's files again, and any more after them, if it came from files. */
  reread?: (more?: string[]) => Promise<Model>;

  constructor(base: Model, edits: Edit[] = []) {
    this.#base = base;
    this.#edits = edits;
  }

  /** The current model, to keep. It is a different object after every change. */
  get model(): Model {
    const model = this.peek();
    this.#owned = undefined;
    return model;
  }

  /** The current model, for a quick look only: the next edit may change it. */
  peek(): Model {
    if (this.#model) return this.#model;

    // Replay all edits on the base.
    this.#model = this.#base;
    this.#owned = undefined;
    for (const edit of this.#edits) this.#run(edit);
    return this.#model;
  }

  apply(edit: Edit): void {
    this.peek();
    this.#run(edit);
    this.#edits.push(edit);
  }

  /** Copies of a model share its tree and clips, so an edit gets the one that it wants to change through this. */
  own<T extends object>(part: T, copy: (part: T) => T): T {
    if (this.#owned?.has(part)) return part;
    const own = copy(part);
    this.#owned ??= new Set();
    this.#owned.add(own);
    return own;
  }

  undo(): void {
    if (this.#edits.length === 0) return;
    this.#edits.pop();
    this.#model = undefined;
  }

  /** Puts a new model under the same edits. If one of them no longer fits, it throws and nothing changes. */
  rebase(base: Model): void {
    this.#model = new History(base, this.#edits).model;
    this.#base = base;
    this.#owned = undefined;
  }

  clone(): History {
    const clone = new History(this.#base, [...this.#edits]);
    clone.#model = this.model;
    clone.reread = this.reread;
    return clone;
  }

  #run(edit: Edit): void {
    this.#model = this.own(this.#model!, copyModel);
    edit(this.#model, this);
  }
}
