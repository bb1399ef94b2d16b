import assert from "node:assert/strict";
import { Matrix4 } from "../../lib/deps/three.ts";
import { box, deg, rotateZ, scale, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

const OPERATORS = ["rmul", "lmul", "rarc", "rstack", "rboth"];
const entry = fc.integer({ min: -100, max: 100 }).map((value) => value / 100);
const rows = fc.tuple(
  fc.array(entry, { minLength: 12, maxLength: 12 }),
  fc.oneof(fc.constant([0, 0, 0, 1]), fc.constant([0, 0, 0, 0.5]), fc.array(entry, { minLength: 4, maxLength: 4 })),
).map((parts) => parts.flat());
const matrixOf = (numbers) => new Matrix4().set(...numbers);

function robot() {
  return new Scene()
    .frame("/body", { visual: box([0.4, 0.4, 1]) })
    .frame("/body/arm", { matrix: translate(0, 0, 1) })
    .frame("/body/arm/hand", { matrix: translate(1, 0, 0) });
}

Deno.test("the five operations on random trees agree with a recursive evaluation on three's Matrix4", async () => {
  const nodes = fc.array(fc.record({ parent: fc.nat(), arc: rows, slides: fc.boolean() }), {
    minLength: 1,
    maxLength: 12,
  });
  const operations = fc.array(
    fc.record({ operator: fc.constantFrom(...OPERATORS), node: fc.nat(), rows, timed: fc.boolean() }),
  );
  await fc.assert(
    fc.property(nodes, operations, fc.array(entry, { minLength: 1 }), (nodes, operations, times) => {
      const scene = new Scene();
      const parentOf = (node) => nodes[node].parent % (node + 1) - 1;
      nodes.forEach(({ arc, slides }, node) => {
        scene.frame(parentOf(node) < 0 ? `/n${node}` : `n${parentOf(node)}/n${node}`, { matrix: arc });
        if (slides) scene.animate(`n${node}`, { times: [-1, 1], translation: [[-2, 0, 0], [2, 0, 0]] });
      });
      const argument = ({ rows, timed }, time) =>
        matrixOf(rows).multiply(new Matrix4().makeRotationY(timed ? time : 0));
      for (const operation of operations) {
        const matrix = operation.timed ? (time) => argument(operation, time) : operation.rows;
        scene[operation.operator](`n${operation.node % nodes.length}`, matrix);
      }
      const world = (node, time) => {
        let stack = parentOf(node) < 0 ? new Matrix4() : world(parentOf(node), time);
        let arc = matrixOf(nodes[node].arc).multiply(
          new Matrix4().makeTranslation(nodes[node].slides ? 2 * time : 0, 0, 0),
        );
        for (const operation of operations.filter((operation) => operation.node % nodes.length === node)) {
          const M = argument(operation, time);
          if (operation.operator === "rmul") arc.multiply(M);
          if (operation.operator === "lmul") arc.premultiply(M);
          if (operation.operator === "rarc") arc = M;
          if (operation.operator === "rstack") stack = M;
          if (operation.operator === "rboth") [stack, arc] = [M, new Matrix4()];
        }
        return stack.multiply(arc);
      };
      const pose = scene.at(0);
      for (const time of times) {
        assertClose(scene.at(time, pose).matrices, nodes.flatMap((_, node) => world(node, time).elements), 1e-9);
      }
    }),
    { numRuns: 200 },
  );
});

Deno.test("points are divided by w, and products are not normalised", () => {
  const pose = robot().rmul("arm", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0.5]).at(0);
  assert.equal(pose.world("hand").elements[15], 0.5);
  assertClose(pose.position("hand"), [2, 0, 1]);
});

Deno.test("undo takes back edits of every kind, one at a time", () => {
  const scene = robot();
  const before = String(scene);
  scene.frame("hand/finger").rmul("arm", rotateZ(deg(90))).hide("body").clean();
  assertClose(scene.at(0).position("hand"), [1, 0, 1]);
  assertClose(scene.undo().at(0).position("hand"), [0, 1, 1]);
  assert.equal(scene.at(0).bounds(), undefined);
  assertClose(scene.undo().at(0).bounds().max, [0.2, 0.2, 0.5], 1e-7);
  assert.equal(String(scene.undo().undo()), before);
  assert.deepEqual(scene.undo().undo().undo().undo().paths, []);
});

Deno.test("a clone, an earlier pose and the caller's matrix are all independent of later changes", () => {
  const matrix = scale(2);
  const scene = robot().rmul("arm", matrix);
  const clone = scene.clone();
  const pose = scene.at(0);
  matrix.makeScale(9, 9, 9);
  scene.frame("/body/arm", { matrix: translate(0, 0, 5) }).frame("/other").animate("hand", { times: [3], angle: [1] });
  assertClose(scene.at(0).position("hand"), [2, 0, 5]);
  assertClose(pose.position("hand"), [2, 0, 1]);
  assertClose(clone.at(0).position("hand"), [2, 0, 1]);
  assert.deepEqual([clone.paths.length, clone.duration], [3, 0]);
  assertClose(clone.undo().at(0).position("hand"), [1, 0, 1]);
  assert.equal(scene.at(0, pose).matrices.length, 4 * 16);
});

Deno.test("add brings another scene's frames, keys and operations", () => {
  const other = robot().animate("arm", { times: [0, 2], angle: [0, Math.PI] }).rmul("hand", translate(1, 0, 0));
  const scene = robot().add(other, { name: "twin", matrix: translate(0, 0, 10), parent: "hand" });
  assert.equal(scene.duration, 2);
  assertClose(scene.at(1).position("twin/**/hand"), [1, 2, 12]);
  assertClose(scene.at(1).position("/body/arm/hand"), [1, 0, 1]);
  assert.deepEqual(robot().add(robot()).find("hand"), ["/body/arm/hand", "/body#2/arm/hand"]);
});

Deno.test("a bad argument is refused at once, and changes nothing", async () => {
  const scene = robot();
  const before = String(scene);
  await assertRefused(() => scene.rmul("arm", [1, 2, 3]), /rmul\("arm"\): expected a Matrix4 or 16 finite numbers/);
  await assertRefused(() => scene.lmul("arm", translate(1, 2)), /16 finite numbers/);
  await assertRefused(() => scene.rarc("amr", scale(1)), /Did you mean "arm"/);
  await assertRefused(() => scene.color("arm", "rde"), /not a colour/);
  await assertRefused(() => scene.frame("/bdy/leg"), /Did you mean "body"/);
  await assertRefused(() => scene.at(NaN), /finite/);
  assert.equal(String(scene), before);
  await assertRefused(() => scene.rmul("arm", () => null.x).at(2), /rmul\("arm"\) failed at time 2/);
  assertClose(scene.undo().at(2).position("hand"), [1, 0, 1]);
});

Deno.test("a chain 100,000 deep is built, matched, edited and posed", () => {
  const scene = new Scene().frame("/n0");
  const step = translate(1, 0, 0);
  for (let node = 1; node < 100_000; node++) scene.frame(`n${node - 1}/n${node}`, { matrix: step });
  assertClose(scene.rmul("n50000", rotateZ(deg(90))).at(0).position("/n0/**/n99999"), [50_000, 49_999, 0], 1e-6);
  assert.equal(scene.paths.length, 100_000);
  assert.match(Deno.inspect(scene), /99940 more frames/);
});

Deno.test("at(time, pose) allocates nothing", () => {
  const quaternions = [[0, 0, 0, 1], [0, 1, 0, 1], [1, 0, 0, 1]];
  const times = [0, 1, 3];
  const scene = robot().animate("arm", { times, rotation: quaternions }).animate("hand", { times, angle: times })
    .lmul("hand", scale(2)).rstack("arm", scale(3));
  const pose = scene.at(0);
  const calls = 20_000;
  const moments = [0.25, 2.5, "boxed"].slice(0, 2);
  const growth = () => {
    const before = Deno.memoryUsage().heapUsed;
    for (let call = 0; call < calls; call++) scene.at(moments[call & 1], pose);
    return Math.abs(Deno.memoryUsage().heapUsed - before);
  };
  // Early rounds run before the compiler has removed the boxed numbers. One object a call would be 12 bytes or more.
  let rounds = 0;
  while (growth() > calls) assert.ok(++rounds < 500, "every round allocated");
});

Deno.test("a frame's matrix may be a function of time, which keys and operations follow and clean keeps", () => {
  const turn = (t) => rotateZ(deg(90) * t);
  const handAt = (scene) => scene.at(1).position("hand").toArray();
  const scene = robot().rmul("arm", translate(1, 0, 0)).frame("arm", { matrix: turn });
  assertClose(handAt(scene), [0, 2, 0]);
  assertClose(handAt(scene.clone().clean()), [0, 1, 0]);
  assertClose(handAt(scene.clone().animate("arm", { times: [0], translation: [[3, 0, 0]] })), [0, 5, 0]);
  assertClose(handAt(scene.clone().frame("arm", { matrix: (t) => turn(-t) })), [0, -2, 0]);
  assertClose(handAt(scene.clone().frame("arm", { matrix: translate(0, 0, 7) })), [2, 0, 7]);
  assertClose(handAt(new Scene().add(scene, { name: "copy" }).clean()), [0, 1, 0]);
  assertClose(handAt(scene.undo()), [2, 0, 1]);
});

Deno.test("the matrix of add may be a function of time, and carries the other scene's rboth along", () => {
  const scene = new Scene().add(robot().rboth("hand", translate(0, 2, 0)), { matrix: (t) => translate(t, 0, 0) });
  assertClose(scene.at(3).position("arm").toArray(), [3, 0, 1]);
  assertClose(scene.at(3).position("hand").toArray(), [3, 2, 0]);
});
