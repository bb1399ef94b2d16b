// Draws a script's frames, and names and writes them as rt does.
import { UsageError } from "../../base/errors.ts";
import { encodePix, encodePng } from "../../codecs/image/image.ts";
import type { ScriptFrame } from "../../formats/rt/interpreter.ts";
import type { AnimatedState } from "../../formats/rt/script_model.ts";
import { cameraOf } from "../../formats/rt/view.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { printNote, printWarning } from "../../io/messages.ts";
import { numberedPath, writeOutput } from "../../io/output.ts";
import { copyModel, type Model } from "../../model/model.ts";
import { instantAt } from "../../pose/instant.ts";
import { MESHES_ONLY } from "../../render/drawing/display.ts";
import type { PictureRequest } from "../../render/drawing/drawing.ts";
import { renderPictures } from "../../render/gpu/offscreen.ts";
import { emit } from "../print.ts";

/** Refuses a name that promises another format than the one it would get. */
export function checkOutputName(output: string): void {
  const other = /\.(jpe?g|gif|bmp|tiff?|ppm|bw|dpix|exr|webp|mp4|webm)$/i.exec(output);
  if (other) throw new UsageError(`rt writes .pix and .png, not ${other[0]}. For a video, use "render MODEL SCRIPT".`);
}

function withGeometry(original: Model, { operations, colors }: AnimatedState): Model {
  const model = { ...copyModel(original), operations: [...operations, ...original.operations] };
  for (const [visual, color] of colors ?? []) {
    const { node } = model.visuals[visual];
    if (!original.colors.has(node)) model.colors.set(node, color);
  }
  return model;
}

function requestFor(model: Model, { view, settings }: ScriptFrame): PictureRequest {
  const { width, height, perspective, aspect = 1, background: [red, green, blue] } = settings;
  return {
    instant: instantAt(model, 0),
    camera: cameraOf(view!, { perspective, aspect }),
    width,
    height,
    // rt shoots one ray through each pixel's lower-left corner.
    display: {
      ...MESHES_ONLY,
      background: [red / 255, green / 255, blue / 255, 1],
      antialias: false,
      pixelOffset: [-0.5, 0.5],
    },
  };
}

/** Each picture takes its name when it is whole, so those before a fault stay. */
export async function writeFrames(model: Model, frames: Iterable<ScriptFrame>, output: string): Promise<void> {
  const paths: string[] = [];
  const written = new Set<string>();
  const encode = /\.png$/i.test(output) ? encodePng : encodePix;
  function* requests(): Generator<PictureRequest> {
    let loaded: { geometry: AnimatedState; model: Model } | undefined;
    for (const frame of frames) {
      const { number, geometry } = frame;
      if (loaded?.geometry !== geometry) loaded = { geometry, model: withGeometry(model, geometry) };
      paths.push(numberedPath(output, number) ?? (number === 0 ? output : `${output}.${number}`));
      yield requestFor(loaded.model, frame);
    }
  }
  // Between two pictures there is nothing to remove, but Ctrl-C should still say what happened.
  using _guard = onInterrupt(() => {});
  let repeated = false;
  for await (const image of renderPictures(requests())) {
    const path = paths.shift()!;
    if (output === "-") {
      emit(encode(image));
      continue;
    }
    if (written.has(path) && !repeated) {
      printWarning(`${path} is written again: give each frame its own "start" number.`);
    }
    repeated ||= written.has(path);
    await writeOutput(path, encode(image), model.sources);
    written.add(path);
    printNote(`wrote ${path}`);
  }
}
