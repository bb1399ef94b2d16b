import type { Format } from "../../formats/registry.ts";

/** How to recognise a cloth scene. Its reader loads other models, so the caller of the loader adds that. */
export const CLOTH_SCENE_FILE: Format = {
  name: "cloth scene",
  extensions: [".json", ".jsonc"],
  content: /^\s*\{[^]*"Parameters"\s*:/i,
  takes: ["objects", "fps", "bindPose", "packages"],
  warningAfterModels: "the cloth does not touch the models before it. To dress them, use simulate.",
};
