import { load } from "../../mod.ts";
import { tempFolder } from "./folder.ts";

/** Loads the named files of a fixture, by default all of them, and collects the warnings. */
export async function loadFixture(files, names = Object.keys(files)) {
  using folder = tempFolder(files);
  const warnings = [];
  const onWarning = (message) => warnings.push(message.replaceAll(`${folder.root}/`, ""));
  return { scene: await load(...names.map(folder.path), { onWarning }), warnings };
}

export const ARM = `return { frames = {
  { name = "upper", parent = "ROOT", joint = { { 0, 0, 0, 1, 0, 0 }, { 0, 0, 1, 0, 0, 0 } } },
  { name = "lower", parent = "upper", joint_frame = { r = { 1, 0, 0 } }, points = { tip = { coordinates = { 1, 0, 0 } } } },
} }`;

export const Z_UP = "configuration = { axis_front = { 1, 0, 0 }, axis_up = { 0, 0, 1 }, axis_right = { 0, -1, 0 } }";
export const WEDGES =
  "o near\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 4\nv 50 50 50\nf 1 2 3 4\no far\nv 7 0 0\nv 8 0 0\nv 8 1 0\nf -3 -2 -1\n";
export const withVisual = (visual) =>
  `return { ${Z_UP}, frames = { { name = "a", parent = "ROOT", visuals = { ${visual} } } } }`;

export async function boxOf(visual) {
  const { scene, warnings } = await loadFixture({ "m.lua": withVisual(visual), "w.obj": WEDGES }, ["m.lua"]);
  const { min, max } = scene.at(0).bounds();
  return Object.assign([...min, ...max], { warnings });
}
