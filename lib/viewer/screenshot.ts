import { captionsOf } from "../render/drawing/captions.ts";
import { writeCaptions } from "../render/output/label.ts";
import { UsageError } from "../base/errors.ts";
import { encodePng } from "../codecs/image/image.ts";
import { InputFile } from "../io/input.ts";
import { outputPath, writeOutput } from "../io/output.ts";
import { instantAt } from "../pose/instant.ts";
import { renderPictures } from "../render/gpu/offscreen.ts";
import type { ViewState } from "./view_state.ts";

/** Numbers only go up, so two screenshots in quick succession never choose the same name. */
let lastNumber = 0;

async function freeName(): Promise<string> {
  while (true) {
    const name = `arcstack-${String(++lastNumber).padStart(3, "0")}.png`;
    if (!await new InputFile(name).exists()) return name;
  }
}

/** Saves the scene as the window shows it now, without the timeline and messages, and returns the path. */
export async function saveScreenshot(state: ViewState, output?: string | URL): Promise<string> {
  let path = output === undefined ? undefined : outputPath(output, "walk.png");
  if (path !== undefined && !/\.png$/i.test(path)) {
    throw new UsageError("a screenshot is a PNG, so end its name with .png.", { file: path });
  }
  const { camera, size, sceneExtent, model } = state;
  const display = { ...state.display, sceneExtent };
  const instant = state.posed(({ model, time }) => instantAt(model, time));
  path ??= await freeName();
  for await (const image of renderPictures([{ instant, camera, ...size, display }])) {
    await writeCaptions(image, captionsOf(instant, camera, size, display));
    await writeOutput(path, encodePng(image), model.sources);
  }
  return path;
}
