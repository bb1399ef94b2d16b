// A plain model of a scene's tree, made of three's matrices, and random edits that go to it and to a scene alike.
import { Matrix4 } from "../../lib/deps/three.ts";
import { rotate, rotateZ, Scene, translate } from "../../mod.ts";
import { fc } from "./fast_check.ts";

// A state maps each frame's name to { parent, fixed, joint, value, left, right, replaced, stack }. Its arc is
// left * (replaced ?? fixed * turn(value)) * right. Frames are never changed, only replaced.

function arcOf({ fixed, joint, value = 0, left, right, replaced }) {
  return left.clone().multiply(replaced ?? fixed.clone().multiply(rotateZ(joint ? value : 0))).multiply(right);
}

export function worldOf(state, name) {
  if (name === undefined) return new Matrix4();
  const frame = state.get(name);
  return (frame.stack?.clone() ?? worldOf(state, frame.parent)).multiply(arcOf(frame));
}

export function pathOf(state, name) {
  return name === undefined ? "" : `${pathOf(state, state.get(name).parent)}/${name}`;
}

const isBelow = (state, name, top) =>
  name !== undefined && (name === top || isBelow(state, state.get(name).parent, top));
const changed = (state, name, fields) => new Map(state).set(name, { ...state.get(name), ...fields });
const plain = () => ({ left: new Matrix4(), right: new Matrix4() });

/** Each makes its edit on the scene, and returns the next state; or undefined if the edit does not apply. */
const EDITS = {
  frame(scene, state, { name, fresh, matrix, flag }) {
    const joint = flag ? `joint_${fresh}` : undefined;
    scene.frame(`${name ?? ""}/${fresh}`, { matrix, joint: joint && { name: joint } });
    return changed(state, fresh, { parent: name, fixed: matrix, joint, ...plain() });
  },
  remove(scene, state, { name }) {
    scene.remove(name);
    return new Map([...state].filter(([other]) => !isBelow(state, other, name)));
  },
  rename(scene, state, { name, fresh }) {
    scene.rename(name, fresh);
    const renamed = (one) => one === name ? fresh : one;
    return new Map([...state].map(([other, frame]) => [renamed(other), { ...frame, parent: renamed(frame.parent) }]));
  },
  reparent(scene, state, { name, other, flag }) {
    if (isBelow(state, other, name)) return undefined;
    scene.reparent(name, other ?? "/", flag ? { keep: "local" } : undefined);
    const { parent, left, stack } = state.get(name);
    const change = flag ? new Matrix4() : worldOf(state, other).invert().multiply(worldOf(state, parent));
    const newStack = stack?.clone().multiply(change.clone().invert());
    return changed(state, name, { parent: other, left: change.multiply(left), stack: newStack });
  },
  set(scene, state, { name, number, flag }) {
    const { joint, replaced } = state.get(name);
    if (!joint || replaced) return undefined;
    scene.set({ [joint]: flag ? number : null });
    return changed(state, name, { value: flag ? number : 0 });
  },
  rmul(scene, state, { name, matrix }) {
    scene.rmul(name, matrix);
    return changed(state, name, { right: state.get(name).right.clone().multiply(matrix) });
  },
  lmul(scene, state, { name, matrix }) {
    scene.lmul(name, matrix);
    return changed(state, name, { left: matrix.clone().multiply(state.get(name).left) });
  },
  rarc(scene, state, { name, matrix }) {
    scene.rarc(name, matrix);
    return changed(state, name, { replaced: matrix, ...plain() });
  },
  rstack(scene, state, { name, matrix }) {
    scene.rstack(name, matrix);
    return changed(state, name, { stack: matrix });
  },
  rboth(scene, state, { name, matrix }) {
    scene.rboth(name, matrix);
    return changed(state, name, { stack: matrix, replaced: new Matrix4(), ...plain() });
  },
};

const number = fc.integer({ min: -20, max: 20 }).map((tenths) => tenths / 10);
const KINDS = [
  ...Object.keys(EDITS),
  "frame",
  "frame",
  "frame",
  "reparent",
  "reparent",
  "set",
  "set",
  "undo",
  "undo",
  "redo",
];

export const editSteps = fc.array(
  fc.record({
    kind: fc.constantFrom(...KINDS),
    picks: fc.tuple(fc.nat(99), fc.nat(99)),
    numbers: fc.tuple(number, number, number),
    flag: fc.boolean(),
  }),
  { minLength: 10, maxLength: 60, size: "max" },
);

/** Makes the steps on a new scene and on a plain model, and calls `check` after each. */
export function runSteps(steps, check = () => {}) {
  const scene = new Scene();
  const done = [new Map()];
  const undone = [];
  let previousKind;
  for (const [i, { kind, picks, numbers: [x, y, angle], flag }] of steps.entries()) {
    const state = done.at(-1);
    if (kind === "undo" || kind === "redo") {
      scene[kind]();
      if (kind === "undo" && done.length > 1) undone.push(done.pop());
      else if (kind === "redo" && undone.length > 0) done.push(undone.pop());
      else continue;
    } else {
      const [name, other] = picks.map((pick) => [...state.keys()][pick % (state.size + 1)]);
      if (name === undefined && kind !== "frame") continue;
      const matrix = translate(x, y, 0).multiply(rotate(flag ? "x" : [1, 2, 3], angle));
      const next = EDITS[kind](scene, state, { name, other, fresh: `n${i}`, matrix, number: angle, flag });
      if (!next) continue;
      if (kind === "set" && previousKind === "set") done.pop();
      done.push(next);
      undone.length = 0;
    }
    previousKind = kind;
    check(scene, done.at(-1));
  }
  return scene;
}
