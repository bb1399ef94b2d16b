import assert from "node:assert/strict";
import { loadModel } from "../../../lib/formats/load.ts";
import { readContext } from "../../../lib/formats/read_context.ts";
import { readScript } from "../../../lib/formats/rt/script.ts";
import { writeScript } from "../../../lib/formats/rt/write.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { multiply, rotation, translation } from "../../../lib/math/matrix.ts";
import { createClip } from "../../../lib/model/clip.ts";
import { addClip, copyModel, createModel } from "../../../lib/model/model.ts";
import { durationOf, evenTimes } from "../../../lib/model/timeline.ts";
import { cameraAt, instantAt, materialsAt } from "../../../lib/pose/instant.ts";
import { assertClose } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { ball, group, leaf, open, ROBOT, shift, union } from "../../support/rt.ts";
import { ROOT } from "../../support/run.ts";

/** Writes a model's motion, and plays the script on the same model at rest. */
async function roundTrip(model, { fps = 30, duration = durationOf(model) } = {}) {
  const warnings = [];
  const times = evenTimes(duration, fps);
  const warn = (message) => warnings.push(message);
  const [{ content }] = writeScript(model, { path: "out.rt", warn, times, fps, resample: fps !== 30 });
  const text = [...content].join("");
  const back = { ...copyModel(model), clips: [], playing: [], operations: [], colors: new Map() };
  addClip(back, await readScript(InputFile.of("out.rt", text), back, readContext({ onWarning: assert.fail })));
  for (const time of times) {
    assertClose(instantAt(back, time).matrices, instantAt(model, time).matrices, 1e-9, `at ${time}`);
  }
  return { text, back, warnings };
}

Deno.test("a walk comes back with the same poses, in words that rt accepts", async () => {
  const walk = await loadModel(["walker.lua", "walk.csv", "walk.ff"].map((name) => `${ROOT}examples/${name}`));
  const { text, warnings } = await roundTrip(walk);
  assert.deepEqual(warnings, ["an rt script cannot hold forces and torques."]);
  // rt stops at an empty command, and a blank before ";" sticks to the last word.
  assert.match(text, /^(start \d+;\nclean;\n(anim [\w/]+ matrix rarc(\n\t\S+ \S+ \S+ [^\s;]+){4};\n)+end;\n)+$/);
  await roundTrip(walk, { fps: 7 });
});

Deno.test("any tree, names and operations come back", async () => {
  const pieces = [
    "a",
    "b",
    " ",
    '"',
    "'",
    "<",
    "&",
    "=",
    "#",
    "#2",
    ";",
    "/",
    "\\",
    "*",
    "!",
    "\t",
    "\n",
    "\u00a0",
    "é",
    "手",
    "ж",
  ];
  const name = fc.oneof(
    fc.constantFrom("a", "b"),
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((parts) => parts.join("")),
  );
  const operator = fc.constantFrom(undefined, "rmul", "lmul", "rarc", "rstack", "rboth");
  const nodes = fc.array(fc.record({ name, parent: fc.nat(), operator, speed: fc.integer({ min: -9, max: 9 }) }), {
    minLength: 1,
    maxLength: 9,
  });
  await fc.assert(
    fc.asyncProperty(nodes, async (records) => {
      const model = createModel();
      records.forEach(({ name, parent, operator, speed }, node) => {
        model.tree.add(name, parent % (node + 1) - 1, translation([node, 1, 0]));
        const matrix = (time) =>
          multiply(translation([0, speed, time]), rotation([0.6, 0, 0.8], speed * time)).fill(2, 15);
        if (operator) model.operations.push({ operator, nodes: [node], matrix });
      });
      await roundTrip(model, { duration: 0.1 });
    }),
    { numRuns: 400 },
  );
});

Deno.test("a member that is listed twice gets one anim where one will do", async () => {
  const twins = ball("s") + group("g", union(leaf("s", shift(1, 0, 0)), leaf("s", shift(2, 0, 0))));
  for (const operator of ["rmul", "lmul", "rarc"]) {
    const { model } = await open(twins, `start 42; anim s matrix ${operator} rot 0 0 30; end;`);
    const { text, warnings } = await roundTrip(model);
    assert.deepEqual([text.match(/start \d+|anim.*/g), warnings], [["start 42", `anim g/s matrix ${operator}`], []]);
  }
  const { model } = await open(twins);
  model.operations.push({ operator: "rmul", nodes: [2], matrix: translation([1, 2, 3]) });
  assert.match((await roundTrip(model)).warnings[0], /cannot tell "\/g\/s#2"/);
});

Deno.test("cameras and colours come back", async () => {
  const { model } = await open(ROBOT);
  const h = Math.SQRT1_2;
  const lenses = [
    { projection: "perspective", extent: 0.7, across: "height", aspect: undefined, mirrored: false },
    { projection: "orthographic", extent: 8, across: "width", aspect: 2, mirrored: true },
  ];
  const at = (time) => ({ eye: [4, 0, 4], target: [0, 0, 0], up: [0, 0, 1], ...lenses[time > 0 ? 1 : 0] });
  addClip(model, createClip("shot", { cameras: [{ node: -1, times: new Float64Array([0, 1 / 30]), at }] }));
  model.colors.set(model.visuals[1].node, [1, 0.2, 0, 0.5]);
  const { back } = await roundTrip(model);
  lenses.forEach((lens, frame) => {
    const { eye, target, up, extent, ...rest } = cameraAt(instantAt(back, frame / 30));
    assertClose([...eye, ...up, extent, target[0] - target[2]], [4, 0, 4, -h, 0, h, lens.extent, 0]);
    assert.deepEqual({ ...rest, extent: lens.extent }, lens);
  });
  assertClose([0, 1].flatMap((visual) => materialsAt(instantAt(back, 0), visual)[0].color), [
    1,
    1,
    1,
    1,
    1,
    0.2,
    0,
    0.5,
  ], 0.002);
});
