// Scenes with joints, and their poses as three's matrices give them.
import { Matrix4, Quaternion, Vector3 } from "../../lib/deps/three.ts";
import { load, rotate, Scene, translate } from "../../mod.ts";
import { tempFolder } from "./folder.ts";
import { seededRandom } from "./fuzz.ts";
import { ROOT } from "./run.ts";

export const gripper = (...motions) =>
  load(`${ROOT}examples/gripper.urdf`, ...motions.map((name) => `${ROOT}examples/${name}`));
export const walker = () => load(`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`);

/** Loads files that are given as `{ name: content }`, in order. */
export async function loadTexts(files, options = {}) {
  using folder = tempFolder(files);
  const warnings = [];
  const scene = await load(...Object.keys(files).map(folder.path), {
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return { scene, warnings };
}

/** Two links of length 1 in the xy plane. The hand is at (cos a + cos(a + b), sin a + sin(a + b)). */
export function planarArm({ shoulder = {}, elbow = {} } = {}) {
  return new Scene()
    .frame("/upper", { joint: { name: "shoulder", ...shoulder } })
    .frame("upper/lower", { matrix: translate(1, 0, 0), joint: { name: "elbow", ...elbow } })
    .frame("lower/hand", { matrix: translate(1, 0, 0) });
}

export const planarHand = (a, b) => [Math.cos(a) + Math.cos(a + b), Math.sin(a) + Math.sin(a + b), 0];

/** An arm with seven hinges and ranges, about as long as a person's. */
export function sevenJointArm() {
  const scene = new Scene().frame("/link0");
  const lengths = [0.15, 0.15, 0.2, 0.15, 0.2, 0.15, 0.08];
  for (const [i, length] of lengths.entries()) {
    const joint = { name: `j${i + 1}`, axis: i % 2 ? "y" : "z", range: i % 2 ? [-2, 2] : [-2.9, 2.9] };
    scene.frame(`link${i}/link${i + 1}`, { matrix: translate(i === 3 ? 0.05 : 0, 0, length), joint });
  }
  return scene.frame("link7/hand", { matrix: translate(0, 0, 0.1) });
}

/** Hips that travel, and a leg with a knee. It has two rows, a second apart. */
export const LEG_BVH = `HIERARCHY
ROOT hips
{
  OFFSET 0 10 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT thigh
  {
    OFFSET 1 0 0
    CHANNELS 3 Zrotation Xrotation Yrotation
    JOINT shin
    {
      OFFSET 0 -4 0
      CHANNELS 1 Xrotation
      End Site
      {
        OFFSET 0 -4 0
      }
    }
  }
}
MOTION
Frames: 2
Frame Time: 1
0 8 0 0 0 170 5 -20 10 40
2 8 1 0 0 -170 15 -100 30 120
`;

/** A tree of frames with every type of joint, followers and masses. `frames` describes it for `plainWorlds`. */
export function randomMechanism(seed, size = 7) {
  const random = seededRandom(seed);
  const number = () => 2 * random() - 1;
  const vector = () => [number(), number(), number()];
  const pick = (list) => list[Math.floor(random() * list.length)];
  const scene = new Scene();
  const frames = [];
  const leaders = [];
  for (let i = 0; i < size; i++) {
    const parent = i === 0 ? undefined : pick([i - 1, i - 1, Math.floor(random() * i)]);
    const joints = Array.from({ length: pick([0, 1, 1, 1, 2, 3]) }, (_, j) => {
      const joint = { name: `j${i}_${j}`, type: pick(["hinge", "hinge", "slide", "ball", "free"]) };
      if (joint.type === "ball" || joint.type === "free") return joint;
      joint.axis = pick([vector(), [0, -1, 0], [1, 0, 0]]);
      if (leaders.length > 0 && random() < 0.3) {
        Object.assign(joint, { follows: pick(leaders), polynomial: vector().slice(0, pick([2, 3])) });
      }
      leaders.push(joint.name);
      return joint;
    });
    const frame = { parent, joints, matrix: translate(...vector()).multiply(rotate(vector(), 3 * number())) };
    Object.assign(frame, { mass: 1 + random(), centerOfMass: vector() });
    const { matrix, mass, centerOfMass } = frame;
    scene.frame(`${parent === undefined ? "" : `f${parent}`}/f${i}`, { matrix, joint: joints, mass, centerOfMass });
    frames.push(frame);
  }
  return { scene, frames, q: scene.coordinates.map(number) };
}

/** Each frame's world matrix, for values by name. A follower that has none follows. */
export function plainWorlds(frames, values) {
  const all = { ...values };
  const jointMatrix = ({ name, type, axis, follows, polynomial }) => {
    const part = (suffix) => all[`${name}.${suffix}`] ?? 0;
    if (type === "ball" || type === "free") {
      const turn = new Quaternion(...["qx", "qy", "qz", "qw"].map(part)).normalize();
      return new Matrix4().compose(new Vector3(...["x", "y", "z"].map(part)), turn, new Vector3(1, 1, 1));
    }
    all[name] ??= follows ? polynomial.reduce((sum, factor, power) => sum + factor * all[follows] ** power, 0) : 0;
    const direction = new Vector3(...axis).normalize();
    if (type === "hinge") return new Matrix4().makeRotationAxis(direction, all[name]);
    return new Matrix4().makeTranslation(direction.multiplyScalar(all[name]));
  };
  const worlds = [];
  for (const { parent, matrix, joints } of frames) {
    const world = (worlds[parent] ?? new Matrix4()).clone().multiply(matrix);
    for (const joint of joints) world.multiply(jointMatrix(joint));
    worlds.push(world);
  }
  return worlds;
}

export function orientationOf(matrix) {
  const turn = new Quaternion();
  matrix.decompose(new Vector3(), turn, new Vector3());
  return turn;
}

/** The rotation vector from one matrix's orientation to another's, in the world. */
export function turnBetween(from, to) {
  const { x, y, z, w } = orientationOf(to).multiply(orientationOf(from).conjugate());
  const sine = Math.hypot(x, y, z);
  const factor = sine === 0 ? 0 : 2 * Math.atan2(sine, Math.abs(w)) / sine * (w < 0 ? -1 : 1);
  return [x * factor, y * factor, z * factor];
}

export function isInRanges(scene, pose) {
  const values = pose.coordinates;
  return scene.coordinates.every(({ name, range }) => !range || (values[name] >= range[0] && values[name] <= range[1]));
}

/** Reaches for the poses that random coordinates give a frame. Returns how many it meets, and the time of one. */
export function reachRandomPoses(scene, path, count) {
  const random = seededRandom(7);
  const draw = ({ range: [lower, upper] = [-Math.PI, Math.PI] }) => lower + (upper - lower) * random();
  const targets = Array.from({ length: count }, () => scene.pose(scene.coordinates.map(draw)).world(path));
  const start = performance.now();
  const poses = targets.map((target) => scene.clone().reach(path, target).at(0));
  const milliseconds = (performance.now() - start) / count;
  const reached = poses.filter((pose, i) => {
    const distance = pose.position(path).distanceTo(new Vector3().setFromMatrixPosition(targets[i]));
    return distance < 1e-5 && Math.hypot(...turnBetween(pose.world(path), targets[i])) < 1e-4 &&
      isInRanges(scene, pose);
  });
  return { reached: reached.length, milliseconds };
}
