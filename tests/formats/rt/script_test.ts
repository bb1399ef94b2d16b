import assert from "node:assert/strict";
import { Matrix4 } from "../../../lib/deps/three.ts";
import { loadModel } from "../../../lib/formats/load.ts";
import { withAnim } from "../../../lib/formats/rt/anim_flag.ts";
import { ScriptSource } from "../../../lib/formats/rt/commands.ts";
import { commandsOf } from "../../../lib/formats/rt/splitter.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { originOf } from "../../../lib/math/matrix.ts";
import { cameraAt, instantAt, isShown, materialsAt, worldOf } from "../../../lib/pose/instant.ts";
import { extentOf } from "../../../lib/render/camera/extent.ts";
import { cameraOverTime } from "../../../lib/render/camera/framing.ts";
import { buildDrawing } from "../../../lib/render/drawing/drawing.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { fuzz } from "../../support/fuzz.ts";
import { ball, group, leaf, nodeAt, open, region, ROBOT, shift, union } from "../../support/rt.ts";
import { ROOT } from "../../support/run.ts";

const HAND = "/body/left/arm/hand";
const OTHER_HAND = "/body/right/arm/hand";
const frame = (commands, number = 0) => `start ${number}; clean; ${commands} end;\n`;
const robot = (commands) => open(ROBOT, frame(commands));
const product = (...matrices) =>
  matrices.reduce((all, rows) => all.multiply(new Matrix4().set(...rows)), new Matrix4()).transpose().elements;
const warned = ({ warnings }, pattern) => assert.match(warnings.join("\n"), pattern);

Deno.test("any list of operations on an arc gives three's product", async () => {
  const operation = fc.tuple(
    fc.constantFrom("rmul", "lmul", "rarc", "rstack", "rboth"),
    fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 16, maxLength: 16 }),
  );
  await fc.assert(fc.asyncProperty(fc.array(operation, { maxLength: 4 }), async (operations) => {
    let stack = shift(1, 0, 0);
    let arc = shift(0, 2, 0);
    for (const [name, m] of operations) {
      if (name === "rstack" || name === "rboth") stack = m;
      arc = { rmul: product(arc, m), lmul: product(m, arc), rarc: m, rstack: arc, rboth: shift(0, 0, 0) }[name];
    }
    const { world } = await robot(
      operations.map(([name, m]) => `anim left/arm matrix ${name} ${m.join(" ")};`).join(""),
    );
    assertClose(world(HAND), product(stack, arc, shift(0, 0, 3)));
    assertClose(world(OTHER_HAND), shift(0, -2, 3));
  }));
});

Deno.test("each form of matrix", async () => {
  const forms = {
    "translate 1 2 3": shift(1, 2, 3),
    "xlate 1D0 2e0 +3.": shift(1, 2, 3),
    "rot 90 0 90": [0, -1, 0, 0, 0, 0, -1, 0, 1, 0, 0, 0, 0, 0, 0, 1],
    "scale 4": shift(0, 0, 0).with(15, 0.25),
    "scale_about 1 2 3 0.5": shift(1, 2, 3).with(15, 2),
  };
  for (const [form, matrix] of Object.entries(forms)) {
    const { world, warnings } = await robot(`anim hand matrix rboth ${form};`);
    assertClose(world(HAND), matrix, 1e-12, form);
    assert.deepEqual(warnings, []);
  }
});

Deno.test("paths match as rt's do", async () => {
  const moved = async (path, objects) => {
    const { model, at } = await open(ROBOT, frame(`anim ${path} matrix rboth xlate 9 9 9;`), { objects });
    return model.tree.paths.filter((_, node) => originOf(worldOf(at(), node)).join() === "9,9,9")
      .filter((path) => !path.endsWith("cube"));
  };
  assert.deepEqual(await moved("hand"), [HAND, OTHER_HAND]);
  assert.deepEqual(await moved("/left/arm/"), ["/body/left/arm"]);
  assert.deepEqual(await moved("body/left/arm", ["left"]), ["/left/arm"]);
  assert.deepEqual(await moved("/left", ["left"]), ["/left"]);
  assert.deepEqual(await moved("body"), []);
  assert.deepEqual(await moved("/hand"), []);
});

Deno.test("root anims compose on the right, whatever their operator", async () => {
  const { world } = await robot("anim /body matrix lmul rot 0 0 90; anim /body matrix rarc xlate 1 0 0;");
  assertClose(world("/body"), [0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1]);
});

Deno.test("an anim that moves nothing says why, once", async () => {
  const push = "anim hand matrix rmul xlate 1 0 0;";
  const stale = await open(ROBOT, `${frame(push)} start 1;\n${push} end; start 2; ${push} end;`);
  assertClose(stale.world(HAND, 2), shift(2, 2, 3));
  assert.equal(stale.warnings.length, 1);
  warned(stale, /script.rt:3: anim hand: this moves nothing.*"clean"/);
  warned(await robot(`${push} clean;`), /discards/);
  warned(await robot("anim body matrix rmul scale 2;"), /Write "\/body"/);
  warned(await robot("anim /hand matrix rmul scale 2;"), /without the slash/);
  warned(await robot("anim hand matrix rmul 1 1 0 0  0 1 0 0  0 0 1 0  0 0 0 1;"), /shears/);
});

Deno.test("a last element of 0 hides the subtree, with a warning", async () => {
  const scene = await robot("anim left/arm matrix rmul 1 0 0 1 0 1 0 2 0 0 1 0 0 0 0 0;");
  warned(scene, /last element \(15\) is 0/);
  assert.deepEqual([HAND, OTHER_HAND].map((path) => isShown(scene.at(), nodeAt(scene.model, path))), [false, true]);
});

Deno.test("frames keep their numbers, and follow each other at the given rate", async () => {
  const script = [7, 42, 3].map((number) => frame(`anim /body matrix rarc xlate ${number} 0 0;`, number)).join("");
  const { model, world } = await open(ROBOT, script, { fps: 10 });
  assertClose(world("/body", 42), shift(42, 0, 0));
  assertClose(model.clips[0].frames.times, [0, 0.1, 0.2]);
  assert.equal(instantAt(model, 0.19).matrices[12], 42);
});

Deno.test("a script as people save it reads as the clean one", async () => {
  const clean = "start 0;\nclean;\nanim arm/hand matrix rmul\n xlate 1 2 3;\nend;\n";
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${clean}`, (character) => character.charCodeAt(0)).buffer);
  const variants = [
    utf16,
    `\ufeff${clean}`,
    clean.replaceAll("\n", "\r\n"),
    clean.replaceAll("\n", "\r"),
    clean.replaceAll(";", " ;"),
    clean.replaceAll(" ", "\t"),
    clean.replaceAll("\n", " # note; café\n\n"),
    clean.replace("rmul\n", "rmul \\\n").replace("arm/hand", '"arm"/h\\and'),
    clean.replace(/start|clean|anim|matrix|rmul|xlate|end/g, (word) => word.toUpperCase()),
    clean.slice(0, -2),
    `#!/bin/sh\nrt -M -p0 \\\n model.g body \\\n <<EOF\n${clean}\nEOF\n`,
  ];
  for (const variant of variants) {
    const { world, warnings } = await open(ROBOT, variant);
    assertClose(world(HAND), shift(2, 4, 6));
    assert.deepEqual(warnings, []);
  }
});

Deno.test("what rt passes over in silence gets a warning", async () => {
  const junk = await robot("anim hand matrix rboth xlate 1,5 x 3mm;");
  assertClose(junk.world(HAND), shift(1, 0, 3));
  warned(junk, /"1,5" is not a number/);
  warned(await robot("anim hand matrix rmul scale 2\nanim hand matrix rmul scale 2;"), /left over.*";" missing/);
  warned(await robot(";"), /empty command/);
  warned(await robot("! touch x;"), /never run/);
  warned(await robot("viewsize 1#\n0;"), /joins the words/);
  warned(await open(ROBOT, `${frame("")}start 1; clean;`), /:2: start: no "end" follows/);
});

Deno.test("a bad script gets its line, the command and the cause", async () => {
  const faults = {
    "strat 1": /:3: strat: there is no such command. Did you mean "start"/,
    "eye_pt 1 2": /:3: eye_pt: expected x y z, found 2 words/,
    "viewsize 1\nend": /:3: viewsize: .*";" missing/,
    "viewsize nan": /finite/,
    "orientation 0 0 0 0": /no rotation/,
    "anim hnad matrix rmul scale 2": /:3: anim hnad: the database has no object "hnad". Did you mean "hand"/,
    "anim body/hand matrix rmul scale 2": /"hand" is not a member of "body"/,
    "anim */hand matrix rmul scale 2": /no wildcards/,
    "anim hand matrix mul scale 2": /expected one of rmul/,
    "anim hand matrix rmul scale 0": /scale must not be 0/,
    "anim hand matrix rmul 1 0 0": /expected 16 numbers after "rmul", found 3/,
    "anim hand matrix rmul turn 1 0 0": /one of translate/,
    "anim hand material rparam x": /replace, rboth or append/,
    "opt -p 200": /from 0 to 179/,
    "opt -s 100000": /limit/,
    "tree leg": /:3: the database has no object "leg"/,
  };
  for (const [command, message] of Object.entries(faults)) {
    await assertRefused(() => open(ROBOT, `start 0;\n# comment\n${command};\nend;`), message);
  }
  await assertRefused(() => open(ROBOT, "start 0; clean;"), /makes no frame/);
  await assertRefused(() => open(ROBOT, ""), /empty/);
});

Deno.test("colours and shaders are handed down before an object's own are read", async () => {
  const database = (inherit) =>
    ball("s") + region("plain", leaf("s")) + region("red", leaf("s")) + "attr set red rgb 255/0/0\n" +
    group("top", union(leaf("plain"), leaf("red"))) + `attr set top color 0/0/255 inherit ${inherit}\n`;
  const script = frame(
    "anim plain color 0 51 0; anim red color 0 51 0; anim /top material replace glass; anim plain material append tr=0.5;",
  ) + frame("", 1);
  const colors = (scene, number) => [0, 1].flatMap((visual) => materialsAt(scene.at(number), visual)[0].color);
  const green = [0.5 / 255, 51.5 / 255, 0.5 / 255];
  const own = await open(database(0), script);
  assertClose(colors(own, 0), [...green, 0.5, 1, 0, 0, 0.35]);
  assertClose(colors(own, 1), [0, 0, 1, 1, 1, 0, 0, 1]);
  warned(own, /anim red: this changes nothing/);
  const inherited = await open(database(1), script);
  assertClose(colors(inherited, 0), [...green, 0.5, ...green, 0.35]);
  assertClose(colors(inherited, 1), [0, 0, 1, 1, 0, 0, 1, 1]);
});

Deno.test("tree, draw, erase and prep choose the objects of a frame", async () => {
  const script = frame("anim hand matrix rmul xlate 5 0 0; tree arm;") + frame("", 1) +
    frame("draw arm; erase body; prep;", 2) + frame("tree body; anim hand matrix rmul xlate 5 0 0; tree arm;", 3);
  const { model, at, world } = await open(ROBOT, script, { objects: ["body"] });
  const shown = (number) => [HAND, "/arm/hand"].map((path) => isShown(at(number), nodeAt(model, path)));
  assert.deepEqual([0, 1, 2, 3].map(shown), [[false, true], [true, false], [false, true], [true, true]]);
  assertClose(world("/arm/hand", 0), shift(5, 0, 3));
  assertClose([...world(HAND, 3), ...world("/arm/hand", 3)], [...shift(1, 2, 3), ...shift(5, 0, 3)]);
});

Deno.test("the camera commands", async () => {
  const view = async (commands) => {
    const { eye, target, up, extent, mirrored } = cameraAt((await robot(commands)).at());
    return [...eye, ...target, ...up, extent, Number(mirrored)];
  };
  const base = "viewsize 10; eye_pt 9 0 0;";
  const h = Math.SQRT1_2;
  assertClose(await view(`${base} orientation 0 0 0 2;`), [9, 0, 0, 9, 0, -5, 0, 1, 0, 10, 0]);
  assertClose(await view(`${base} orientation .5 .5 .5 .5;`), [9, 0, 0, 4, 0, 0, 0, 0, 1, 10, 0]);
  assertClose(await view(`${base} viewrot 0 1 0 0  0 0 1 0  1 0 0 0  0 0 0 7;`), [9, 0, 0, 4, 0, 0, 0, 0, 1, 10, 0]);
  assertClose(await view(`${base} lookat_pt 0 0 0;`), [9, 0, 0, 4, 0, 0, 0, -1, 0, 10, 0]);
  assertClose(await view(`${base} lookat_pt 9 -1 0;`), [9, 0, 0, 9, -5, 0, 0, 0, -1, 10, 0]);
  assertClose(await view(`${base} lookat_pt 9 -1 0 1; opt -Bp90;`), [9, 0, 0, 9, -5, 0, 0, 0, 1, Math.PI / 2, 1]);
  // The robot's box runs from (-1, -3, 2) to (2, 3, 4), so its diagonal is 7.
  assertClose(await view("tree body; ae 90 0;"), [0.5, 7 * h, 3, 0.5, 7 * h - 3.5, 3, 0, 0, 1, 7, 0]);
  assertClose((await view("opt -a0 -e0 -V2:1;")).slice(0, 3), [0.5 + 14 * h, 0, 3]);
  assertClose((await view("opt -a0 -e0; autoview left;")).slice(0, 3), [1 + Math.sqrt(12) * h, 2, 3]);
  assertClose((await view("viewsize 10; ae 0 0;")).slice(0, 3), [10 * h, 0, 0]);
  const published = await view("viewsize 7; orientation 0.248097 0.476591 0.748097 0.389435;");
  assertClose((await view("set perspective=0;")).slice(6), published.slice(6), 1e-5);
  assert.equal(cameraAt((await robot("")).at()), undefined);
});

Deno.test("multiview makes 16 frames and ends the run", async () => {
  const { model, at } = await open(ROBOT, "start 5; multiview; nonsense;");
  assert.deepEqual([...model.clips[0].frames.numbers], Array.from({ length: 16 }, (_, i) => 5 + i));
  assertClose(cameraAt(at(6)).eye, [0.5, 0, 3 + 7 * Math.SQRT1_2]);
  assertClose(cameraAt(at(15)).eye, [0.5, 3.5 * Math.SQRT1_2, 3 + 3.5 * Math.sqrt(1.5)]);
});

const viewText = (size, x, turn = 0) => {
  const c = Math.cos(turn);
  const s = Math.sin(turn);
  return `${size}\n${x} 0 9\n${c} ${s} 0 0\n${-s} ${c} 0 0\n0 0 1 0\n0 0 0 1\n`;
};

Deno.test("old views and timed keys are told apart, even where both counts fit", async () => {
  const old = await open(ROBOT, Array.from({ length: 21 }, (_, i) => viewText(i + 1, i)).join(""));
  assertClose([cameraAt(old.at(20)).extent, old.model.clips[0].frames.times.length], [21, 21]);
  const { model } = await open(
    ROBOT,
    Array.from({ length: 20 }, (_, i) => `${i * 2}\n${viewText(i + 1, i)}\n`).join(""),
  );
  assertClose([cameraAt(instantAt(model, 3)).extent, model.clips[0].duration], [2.5, 38]);
});

Deno.test("timed keys become a smooth path through them", async () => {
  const { model } = await open(ROBOT, `0 ${viewText(4, 0)}1 ${viewText(4, 1, 2)}2 ${viewText(4, 0, 4)}`);
  const at = (time) => cameraAt(instantAt(model, time));
  assertClose(at(1).up, [-Math.sin(2), Math.cos(2), 0]);
  // The natural spline through 0, 1, 0 is 1.5 t - 0.5 t^3 on its first span.
  assertClose(at(0.5).eye, [0.6875, 0, 9]);
  assertClose(at(1.5).up, [-Math.sin(3), Math.cos(3), 0], 0.15);
});

Deno.test("faults in a view file", async () => {
  warned(await open(ROBOT, `${viewText(1, 0)}2 0 0`), /:7: the last view lacks 17/);
  warned(await open(ROBOT, viewText(1, 0) + viewText(0, 0)), /:7: the view size is 0/);
  await assertRefused(() => open(ROBOT, "1 2 3"), /cut short/);
  await assertRefused(() => open(ROBOT, viewText(1, "NaN")), /:2: .*"NaN"/);
  await assertRefused(() => open(ROBOT, `1 ${viewText(1, 0)}1 ${viewText(1, 0)}`), /:7: times must increase/);
  await assertRefused(() => open(ROBOT, `${viewText(1, 0)}1 ${viewText(1, 0)}`), /only some keys have times/);
});

Deno.test("a script moves and colours a model of another format", async () => {
  const walker = new InputFile(`${ROOT}examples/walker.lua`);
  const rest = await open(walker);
  const { model, at, world } = await open(
    walker,
    frame("anim /pelvis matrix lmul xlate 2 0 0; anim pelvis/thigh_r color 255 0 0;"),
  );
  assertClose(world("/pelvis/thigh_r"), product(shift(2, 0, 0), rest.world("/pelvis/thigh_r")));
  const foot = model.visuals.findIndex(({ node }) => model.tree.names[node] === "foot_r");
  assertClose(materialsAt(at(), foot)[0].color, [1, 0, 0, 1], 0.01);
  await assertRefused(() => open(walker, frame("anim pelvis/foot_r matrix rmul scale 2;")), /hangs from "shank_r"/);
});

Deno.test("--anim takes rt's syntax with the API's paths", async () => {
  const model = await loadModel([InputFile.of("robot.asc", ROBOT)]);
  const hand = nodeAt(model, HAND);
  const edited = withAnim(
    model,
    "anim /body/l*/arm matrix rmul xlate 0 0 1; body matrix rmul xlate 1 0 0; left color 0 0 255",
  );
  assertClose(originOf(worldOf(instantAt(edited, 0), hand)), [2, 2, 4]);
  assertClose(edited.colors.get(hand), [0, 0, 1, 1], 0.01);
  assert.equal(withAnim(model, "hand material replace plastic tr=0.5").visuals[0].materials[0].color[3], 0.5);
  assert.equal(model.operations.length, 0);
  await assertRefused(() => withAnim(model, "/left/arm matrix rmul scale 2"), /no frame matches/);
  await assertRefused(() => withAnim(model, "hand matrix rmul rot 1"), /^--anim: anim hand: expected 3 numbers/);
});

Deno.test("fuzzed scripts and view files raise only our own error", async () => {
  const read = async (bytes) => {
    const { at, model } = await open(ROBOT, bytes);
    const camera = cameraAt(at());
    if (camera) assert.ok([...camera.eye, ...camera.up, camera.extent].every(Number.isFinite));
    model.visuals.forEach((_, visual) => materialsAt(at(), visual));
  };
  await fuzz(
    frame(
      'viewsize 9; eye_pt 1 2 3; orientation 0 0 1 1;\nanim "arm/hand" matrix rmul rot 1 2 3;\n# note\nanim /body color 1 2 3;\n',
    ) +
      frame(
        `anim hand material append tr=.5;\nanim left matrix rarc ${shift(1, 2, 3).join(" ")};\ntree arm;\nae 1 2;\n`,
        1,
      ) +
      "opt -s64 -V4:3;\nset width=9;\nlookat_pt 0 0 0 1;\ndraw left;\nautoview arm;\nmultiview;",
    read,
    { runs: 400 },
  );
  await fuzz(`0\n${viewText(4, 0)}1\n${viewText(4, 1, 2)}2\n${viewText(4, 0, 4)}`, read);
});

Deno.test("a primitive that moves inside its region stays in the default picture, and leaves a ghost", async () => {
  const frames = [0, 40].map((x, number) => `start ${number}; clean; anim hand/cube matrix rmul xlate ${x} 0 0; end;`);
  const { model } = await open(ROBOT, frames.join(""), { objects: ["hand"] });
  assertClose(extentOf(model).sides.toSorted((a, b) => a - b), [2, 2, 42]);
  const instant = instantAt(model, 1 / 30);
  const camera = cameraOverTime(model, 1)(instant);
  const { batches } = buildDrawing({ instant, camera, width: 8, height: 8, display: { ghosts: 1 } });
  assert.deepEqual(batches.map(({ layer }) => layer), ["solid", "ghost"]);
});

Deno.test("--anim says that a primitive has no colour of its own", async () => {
  const warnings = [];
  withAnim((await open(ROBOT)).model, "cube color 255 0 0; hand color 255 0 0", (message) => warnings.push(message));
  assert.match(warnings.join(), /^--anim: "cube" has no color of its own[^,]*$/);
});

Deno.test("a line break inside quotes is a blank, and loses no letters", () => {
  const [command] = commandsOf('tree "left\narm";', new ScriptSource("script.rt", assert.fail));
  assert.deepEqual(command.words, ["tree", "left arm"]);
});
