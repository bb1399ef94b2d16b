import { ArcstackError } from "../../base/errors.ts";
import { oneLine, uniqueNamer } from "../../codecs/text/escape.ts";
import { type WavefrontPart, wavefrontText } from "../../codecs/wavefront/write.ts";
import { Progress } from "../../io/messages.ts";
import { numberedPath, type Output } from "../../io/output.ts";
import type { Model } from "../../model/model.ts";
import { type Instant, instantAt, isShown } from "../../pose/instant.ts";
import { BEYOND_MTL, featuresIn, warnOfLosses, warnOfUnread } from "../shared/losses.ts";
import { keptVisuals, MaterialLibrary } from "../shared/obj_files.ts";
import { vertexSamples } from "../shared/takes.ts";
import { turnOf, type WriteContext } from "../shared/writing.ts";

/** One pose, or with `%d` in the path one file for each frame. Each visual is an object, in the world's coordinates. */
export function* writeObj(model: Model, context: WriteContext): Iterable<Output> {
  const { path, listed } = context;
  const { times } = vertexSamples(model, context);
  const isSeries = numberedPath(path, 0) !== undefined;
  const visuals = keptVisuals(model);
  if (visuals.length === 0) {
    throw new ArcstackError("the scene shows no meshes, and OBJ holds nothing else.", { file: path });
  }
  const library = new MaterialLibrary(model, path);
  const turn = turnOf(model, context, false);
  const unique = uniqueNamer();
  const names = visuals.map((visual) => unique(oneLine(model.tree.names[model.visuals[visual].node])));
  function* partsAt(instant: Instant): Iterable<WavefrontPart> {
    for (const [i, visual] of visuals.entries()) {
      if (isShown(instant, model.visuals[visual].node)) {
        yield { ...library.part(instant, visual, turn), name: names[i] };
      }
    }
  }
  using progress = new Progress("writing", times.length);
  for (const [frame, time] of isSeries ? times.entries() : [[0, times[0]]]) {
    const content = wavefrontText(partsAt(instantAt(model, time)), { materialLibrary: library.name });
    yield { path: numberedPath(path, frame) ?? path, content };
    progress.advance();
  }
  yield* library.outputs();
  const isChosen = listed && times.length === 1;
  warnOfLosses(
    context,
    "OBJ",
    featuresIn(model, [
      !isSeries && !isChosen && "the motion",
      "the other clips",
      "the hierarchy",
      ...BEYOND_MTL,
      "morph targets",
      "points",
      "force arrows",
      "the camera",
      !context.yUp && "which way is up",
    ]),
  );
  warnOfUnread(model, context);
}
