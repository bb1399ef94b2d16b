// Scenes to write.
import { HISTORY } from "../../lib/api/internal.ts";
import { sceneOf } from "../../lib/api/scene.ts";
import { Matrix4 } from "../../lib/deps/three.ts";
import { compose, inverse } from "../../lib/math/matrix.ts";
import { sphereMesh } from "../../lib/mesh/shapes.ts";
import { copyModel, createVisual } from "../../lib/model/model.ts";
import { escapeName } from "../../lib/model/tree.ts";
import { instantAt, worldOf } from "../../lib/pose/instant.ts";
import { box, Scene, translate } from "../../mod.ts";
import { fc } from "./fast_check.ts";
import { seededRandom } from "./fuzz.ts";

export const modelOf = (scene) => scene[HISTORY].model;

const PIECES = [
  "arm",
  "left hand",
  '"q"',
  "it's",
  "<b>",
  "a&b",
  "]]",
  "Колено",
  "膝",
  "é",
  "\\",
  "1",
  ",",
  "#",
  "{",
  "--",
];

/** Names with all that is awkward in them, told apart by a number. */
const names = fc.array(
  fc.tuple(fc.constantFrom("", "=", "@"), fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 })),
  { minLength: 2, maxLength: 5 },
).map((list) => list.map(([start, pieces], i) => `${start}${pieces.join(" ")}${i}`));

/** A tree of boxes that move and turn for half a second, with keys on frames at 24 a second. */
export const movingScenes = fc.tuple(names, fc.nat(), fc.constantFrom("y", "z")).map(([names, seed, up]) => {
  const random = seededRandom(seed);
  const numbers = (count) => Array.from({ length: count }, () => 2 * random() - 1);
  const quaternion = () => numbers(4).map((value, _, all) => value / Math.hypot(...all));
  const scene = new Scene({ up });
  const paths = [];
  for (const name of names) {
    const path = `${paths[Math.floor(random() * (paths.length + 0.5))] ?? ""}/${escapeName(name)}`;
    const times = [0, 0.25, 0.5];
    const visual = box(numbers(3).map((size) => 1.1 + size), {
      color: numbers(3).map(Math.abs),
      matrix: translate(...numbers(3)),
    });
    scene.frame(path, { matrix: new Matrix4().fromArray(compose(numbers(3), quaternion())), visual });
    scene.animate(path, {
      times,
      rotation: times.map(quaternion),
      ...random() < 0.5 && { translation: times.map(() => numbers(3)) },
    });
    paths.push(path);
  }
  return { scene, names, toString: () => JSON.stringify({ names, seed, up }) };
});

/** A ball skinned to the scene's frames, bound in the pose at `bindTime`. Its first vertex has no joint. */
export function withSkin(scene, { bindTime = 0.1, perVertex = 4 } = {}) {
  const model = copyModel(modelOf(scene));
  const bind = instantAt(model, bindTime);
  const mesh = sphereMesh(1, { rows: 3, segments: 5 });
  const joints = Int32Array.from(model.tree.names.keys());
  const slots = mesh.positions.length / 3 * perVertex;
  const influences = {
    perVertex,
    joints: new Uint32Array(slots).map((_, i) => (i + Math.floor(i / 7)) % joints.length),
    weights: new Float32Array(slots).fill(1 / perVertex, perVertex),
  };
  const inverseBinds = Float64Array.from([...joints].flatMap((joint) => [...inverse(worldOf(bind, joint))]));
  model.visuals.push(createVisual(0, { ...mesh, influences }, { skin: { joints, inverseBinds } }));
  return sceneOf(model);
}

/** A scene with a change that the public interface has no call for. */
export function edited(scene, edit) {
  const model = copyModel(modelOf(scene));
  edit(model);
  return sceneOf(model);
}
