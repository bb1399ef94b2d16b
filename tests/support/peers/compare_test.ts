// The comparison with other programs must be able to fail.
import assert from "node:assert/strict";
import { Matrix4 } from "../../../lib/deps/three.ts";
import { box, Scene, translate } from "../../../mod.ts";
import { modelOf } from "../moving_scenes.ts";
import { errorsAgainst } from "./compare.ts";

const CORNERS = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [x, y, z])));

/** A box that stands still, and a bare joint that slides from its centre to `end` along x. */
function slider(end) {
  const scene = new Scene();
  scene.frame("/base", { visual: box([2, 2, 2]) });
  scene.frame("/base/joint", { matrix: translate(0, 0, 0) });
  scene.animate("joint", { times: [0, 1], translation: [[0, 0, 0], [end, 0, 0]] });
  return modelOf(scene);
}

/** A peer in which the joint slides by 1. */
function peer(jointName) {
  return (_clip, time) => ({
    frames: [
      { name: "base", matrix: new Matrix4() },
      { name: jointName, matrix: new Matrix4().makeTranslation(time, 0, 0) },
    ],
    vertices: CORNERS,
  });
}

Deno.test("a joint that stands still differs from a peer's that moves, though it lies on another frame", () => {
  assert.ok(errorsAgainst(slider(1), peer("joint")).joints < 1e-12);
  assert.ok(errorsAgainst(slider(0), peer("joint")).joints > 0.2);
});

Deno.test("a moving joint that the peer lacks fails the comparison", () => {
  assert.throws(() => errorsAgainst(slider(1), peer("other")), /the peer has no \/base\/joint/);
});
