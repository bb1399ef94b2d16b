import { loadModel } from "../../lib/formats/load.ts";
import { InputFile } from "../../lib/io/input.ts";
import { instantAt } from "../../lib/pose/instant.ts";
import { ROOT } from "./run.ts";

export const GRIPPER = Deno.readTextFileSync(`${ROOT}examples/gripper.urdf`);

export async function read(urdf, table, options = {}) {
  const warnings = [];
  const files = [InputFile.of("robot.urdf", urdf), ...table === undefined ? [] : [InputFile.of("q.csv", table)]];
  const model = await loadModel(files, { ...options, onWarning: (message) => warnings.push(message) });
  const world = (link, time = 0) => instantAt(model, time).matrices.slice(model.tree.named(link)[0] * 16).slice(0, 16);
  return { model, warnings, world };
}

export const robot = (...parts) => `<robot name="r">\n${parts.join("\n")}\n</robot>`;
export const links = (...names) => names.map((name) => `<link name="${name}"/>`).join("");
export const joint = (name, type, parent, child, inner = "") =>
  `<joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/>${inner}</joint>`;
