import type { Model } from "../model/model.ts";

/** What a window shows, and where that comes from. */
export interface ModelSource {
  /** A different object after every change. */
  readonly model: Model;
  /** For the title bar. */
  readonly name: string;
  /** Whether longer models are still to come, as from a running simulation. */
  readonly growing: boolean;
  /** Receives a failure of work that goes on in the background. */
  onError?: (error: unknown) => void;
  /** Reads the files again. If that fails it throws, and the model stays. */
  reload(): Promise<void>;
  /** Takes dropped files: motions join the model, and a model replaces it. If that fails it throws. */
  open(paths: string[]): Promise<"joined" | "replaced">;
  /** Ends any work in the background. */
  stop(): void;
}
