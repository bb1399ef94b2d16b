// What every writer is given, and what it returns.
import type { Warn } from "../../base/errors.ts";
import type { Output } from "../../io/output.ts";
import { turnToYUp } from "../../math/axis.ts";
import { IDENTITY, type Mat4 } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";

export interface WriteContext {
  /** The path that the user named. Files that go with it lie beside it. */
  path: string;
  /** For what the format cannot hold. */
  warn: Warn;
  /** The times to sample at, for a format that stores frames; evenly spaced unless the user listed them. */
  times: Float64Array;
  /** Their rate. */
  fps: number;
  /** Whether the user chose the times or the rate. If not, a format that stores keys should keep the clips' own. */
  resample: boolean;
  /** Whether the user listed `times`, as opposed to giving a rate. */
  listed?: boolean;
  /** The user's choice, if any, of turning the scene so that Y is up. */
  yUp?: boolean;
}

/** Returns the files to write; the caller writes them all or none. */
export type Writer = (
  model: Model,
  context: WriteContext,
) => Iterable<Output> | AsyncIterable<Output> | Promise<Iterable<Output>>;

/** The turn that a writer gives the whole scene. `byDefault` says whether its format is taken to be Y-up. */
export function turnOf(model: Model, context: WriteContext, byDefault: boolean): Mat4 {
  return context.yUp ?? byDefault ? turnToYUp(model.up) : IDENTITY;
}
