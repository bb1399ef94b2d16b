// Loading with every format: those of lib/formats, and cloth scenes. The command line starts from here, without three.
import { CLOTH_SCENE_FILE } from "../cloth/scene/format.ts";
import { detectFormat } from "../formats/detect.ts";
import { loadModel } from "../formats/load.ts";
import type { LoadSettings } from "../formats/read_context.ts";
import { type Format, FORMATS } from "../formats/registry.ts";
import type { InputFile } from "../io/input.ts";
import type { Model } from "../model/model.ts";

export const CLOTH_SCENE: Format = {
  ...CLOTH_SCENE_FILE,
  warnsAtOnce: true,
  model: async () => (await import("../cloth/simulate.ts")).readClothScene,
};

const ALL_FORMATS = [...FORMATS, CLOTH_SCENE];

/** `actor` is the model that a motion would attach to. */
export function formatOf(file: InputFile, actor?: Model): Promise<Format> {
  return detectFormat(file, ALL_FORMATS, actor);
}

export function loadFiles(locations: (string | URL)[], settings: LoadSettings = {}): Promise<Model> {
  return loadModel(locations, { ...settings, formats: ALL_FORMATS });
}
