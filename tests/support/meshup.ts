import { load } from "../../mod.ts";
import { tempFolder } from "./folder.ts";

/** Loads the named files of a fixture, by default all of them, and collects the warnings. */
export async function loadFixture(files, names = Object.keys(files)) {
  using folder = tempFolder(files);
  const warnings = [], onWarning = (message) => warnings.push(message.replaceAll(`${folder.root}/`, ""));
  return { scene: await load(...names.map(folder.path), { onWarning }), warnings };
}

export const ARM = `return { frames = {
  { name = "upper", parent = "ROOT", joint = { { 0, 0, 0, 1, 0, 0 }, { 0, 0, 1, 0, 0, 0 } } },
  { name = "lower", parent = "upper", joint_frame = { r = { 1, 0, 0 } }, points = { tip = { coordinates = { 1, 0, 0 } } } },
} }`;
