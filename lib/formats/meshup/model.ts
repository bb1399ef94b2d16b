import { addRbdlJoints } from "./model_joints.ts";
import { readBody } from "./body.ts";
import { ArcstackError } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { InputFile } from "../../io/input.ts";
import { vectorAt } from "../../math/vector.ts";
import { createModel, type Model } from "../../model/model.ts";
import type { ReadContext } from "../shared/reading.ts";
import { LuaEntry } from "./entry.ts";
import { addFrames } from "./frames.ts";
import { readJoint } from "./joints.ts";
import { runLua } from "./lua/run.ts";
import { MeshFiles } from "./mesh_files.ts";
import { readPoints } from "./points.ts";
import { type MeshUpSettings, readArrowStyles, readAxes } from "./settings.ts";
import { checkConfigurationKeys, checkFrameKeys, checkVisualKeys } from "./unknown.ts";
import { MeshUpVisualReader } from "./visuals.ts";

function visualsOf(frame: LuaEntry): LuaEntry[] {
  const visuals = frame.field("visuals");
  const keyed = visuals.namedTables();
  if (visuals.field("src").exists || visuals.field("geometry").exists) {
    visuals.warn("is one visual, not a list of them. It is drawn, but MeshUp would ignore it.");
    return [visuals];
  }
  if (keyed.length > 0) visuals.warn("has entries under names. They are drawn, but MeshUp would ignore them.");
  return [...visuals.items(), ...keyed.map(([, visual]) => visual)];
}

/** Reads a MeshUp or RBDL model. */
export async function readLuaModel(file: InputFile, context: ReadContext): Promise<Model> {
  const table = await runLua(file);
  const place = { file: file.name };
  const root = new LuaEntry(typeof table === "object" ? table : undefined, "", place, context.warn);
  const list = root.field("frames");
  const entries = list.items();
  const keyed = list.namedTables();
  if (keyed.length > 0) {
    list.warn("has entries under names. They are read in the order written, but MeshUp would ignore them.");
  }
  for (const [, frame] of keyed) entries.push(frame);
  if (entries.length === 0) {
    throw new ArcstackError(
      "the script gives no frames. It must end with `return { frames = { ... } }`, or `return model`.",
      place,
    );
  }

  checkConfigurationKeys(root.field("configuration"));
  const axes = readAxes(root.field("configuration"));
  const model = createModel(vectorAt(axes, 4), vectorAt(axes, 0));
  const frames = addFrames(model.tree, entries).map((node, index) => ({ node, frame: entries[index] }));
  const reader = new MeshUpVisualReader(axes, new MeshFiles(file, context));
  const builders = [];
  for (const { frame, node } of frames) {
    checkFrameKeys(frame);
    for (const visual of visualsOf(frame)) {
      builders.push(reader.prepare(visual, node));
      checkLimit("nodes", builders.length, place);
      checkVisualKeys(visual);
    }
  }
  for (const build of builders) {
    for (const visual of await build()) model.visuals.push(visual);
    checkLimit("nodes", model.visuals.length, place);
  }
  model.points = readPoints(model.tree, frames, root.field("points"));
  const joints = frames.map(({ frame, node }) => readJoint(frame.field("joint"), node));
  addRbdlJoints(model, joints, axes);
  for (const { frame, node } of frames) {
    const body = readBody(frame.field("body"));
    if (body) model.bodies.set(node, body);
  }
  const data: MeshUpSettings = { axes, joints, arrows: readArrowStyles(root.field("animation_settings")) };
  return { ...model, native: { format: "meshup", data } };
}
