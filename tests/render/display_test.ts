import assert from "node:assert/strict";
import { multiply, rotation, scaling, translation } from "../../lib/math/matrix.ts";
import { boxMesh, sphereMesh } from "../../lib/mesh/shapes.ts";
import { bareBones } from "../../lib/model/bones.ts";
import { createClip } from "../../lib/model/clip.ts";
import { addClip, createModel, createVisual } from "../../lib/model/model.ts";
import { WORLD } from "../../lib/model/tree.ts";
import { instantAt } from "../../lib/pose/instant.ts";
import { extentOf } from "../../lib/render/camera/extent.ts";
import { cameraOverTime } from "../../lib/render/camera/framing.ts";
import { project } from "../../lib/render/camera/projection.ts";
import { VIEWS } from "../../lib/render/camera/views.ts";
import { renderPng } from "../../lib/render/render.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import {
  BLUE,
  draw,
  FRONT,
  GREEN,
  hue,
  isWhite,
  keys,
  modelOf,
  pixel,
  readPng,
  region,
  regionOf,
  SQUARE,
} from "../support/pictures.ts";

const SIZE = { width: 160, height: 90 };

/** A red ball that goes from `from` to `to` in a second. */
function traveller(from, to, radius = 0.25, model = createModel()) {
  const node = model.tree.add("ball", WORLD);
  model.visuals.push(createVisual(node, sphereMesh(radius), { materials: [{ color: [1, 0, 0, 1] }] }));
  addClip(model, createClip("go", { motions: [{ node, operator: "rarc", translation: keys([0, 1], [from, to]) }] }));
  return model;
}

Deno.test("the default camera holds the whole motion, tightly and upright", async () => {
  const place = fc.tuple(...Array(3).fill(fc.integer({ min: -20, max: 20 })));
  const up = fc.constantFrom([0, 1, 0], [0, 0, 1], [-1, 0, 0]);
  const view = fc.constantFrom(...Object.keys(VIEWS));
  await fc.assert(fc.property(place, place, up, view, fc.boolean(), (from, to, up, view, orthographic) => {
    const model = traveller(from, to, 1, createModel(up));
    const camera = cameraOverTime(model, 16 / 9, { view, orthographic })(instantAt(model, 0));
    const { positions } = model.visuals[0].mesh;
    let reach = 0;
    for (const centre of [from, to]) {
      for (let at = 0; at < positions.length; at += 3) {
        const [x, y, depth] = project(camera, SIZE, centre.map((value, i) => value + positions[at + i]));
        assert.ok(depth > 0);
        reach = Math.max(reach, Math.abs(x / 80 - 1), Math.abs(y / 45 - 1));
      }
    }
    assert.ok(reach > 0.8 && reach < 0.95, `reach ${reach}`);
    if (view === "top" || view === "bottom") return;
    const [x, y] = project(camera, SIZE, camera.target.map((value, i) => value + up[i] / 10));
    assert.ok(Math.abs(x - 80) < 1e-6 && y < 45);
  }));
});

Deno.test("named views look at the model's own sides", () => {
  const model = traveller([0, 0, 0], [0, 0, 0], 1, createModel([0, 0, 1]));
  const sides = {
    front: [1, 0, 0],
    back: [-1, 0, 0],
    left: [0, 1, 0],
    right: [0, -1, 0],
    top: [0, 0, 1],
    bottom: [0, 0, -1],
  };
  for (const [view, expected] of Object.entries(sides)) {
    const { eye, target } = cameraOverTime(model, 1, { view })(instantAt(model, 0));
    const away = eye.map((value, i) => value - target[i]);
    assertClose(away.map((value) => value / Math.hypot(...away)), expected, 1e-9, view);
  }
});

Deno.test("a followed frame stays put, and a clip's camera yields to the user's", async () => {
  const model = traveller([0, 0, 0], [30, 0, 5]);
  for (const options of [{ follow: "ball" }, { fit: "pose" }]) {
    for (const time of [0, 0.4, 1]) {
      const { centre, box } = regionOf(
        await readPng(await renderPng(model, { size: "64x64", time, ...options })),
        "red",
      );
      assertClose([...centre, box[3] - box[1]], [32, 32, 55], 2);
    }
  }
  model.clips[0].cameras.push({
    node: WORLD,
    times: new Float64Array(1),
    at: (time) => ({ ...FRONT, extent: 4 + time }),
  });
  const instant = instantAt(model, 1);
  assert.deepEqual(cameraOverTime(model, 1)(instant), { ...FRONT, extent: 5 });
  assert.equal(cameraOverTime(model, 1, { zoom: 2 })(instant).extent, 2.5);
  assert.equal(cameraOverTime(model, 1, { view: "front" })(instant).projection, "perspective");
  assert.deepEqual(cameraOverTime(model, 1, { eye: [1, 2, 3], target: [0, 1, 0] })(instant).eye, [1, 2, 3]);
  await assertRefused(() => renderPng(model, { follow: "bal" }), /Did you mean "ball"/);
});

Deno.test("a huge floor and a stray arrow do not set the framing", () => {
  const floor = { mesh: SQUARE, arc: multiply(rotation([1, 0, 0], Math.PI / 2), scaling([100, 100, 1])) };
  const model = modelOf({ mesh: boxMesh([1, 1, 1]), arc: translation([0, 0.5, 0]) }, floor);
  const arrow = {
    kind: "force",
    node: WORLD,
    keys: keys([0], [[50, 0, 0, 0, 1, 0]]),
    scale: 1,
    threshold: 0,
    color: BLUE,
  };
  addClip(model, createClip("forces", { arrows: [arrow] }));
  assertClose(extentOf(model).sides, [1, 1, 1]);
});

Deno.test("a sky does not set the framing, but a large box or a ball with little in it does", () => {
  const sidesWith = (mesh, count) => {
    const cubes = Array.from({ length: count }, (_, i) => ({ mesh: boxMesh([1, 1, 1]), arc: translation([i, 0, 0]) }));
    return extentOf(modelOf({ mesh }, ...cubes)).sides;
  };
  assertClose(sidesWith(sphereMesh(50), 4), [4, 1, 1]);
  assertClose(sidesWith(sphereMesh(50), 1), [100, 100, 100], 1);
  assertClose(sidesWith(boxMesh([100, 100, 100]), 4), [100, 100, 100]);
});

Deno.test("the shadow lies on the ground, away from the light", async () => {
  const model = traveller([0, 1, 0], [0, 0.25, 0]);
  const camera = { ...FRONT, eye: [0, 10, 0], up: [0, 0, -1] };
  const grey = async (time, shadow) =>
    regionOf(await draw(model, { camera, time, shadow, width: 128, height: 128 }), "grey");
  assert.equal((await grey(0, false)).count, 0);
  // The light comes from (-0.42, 1, 0.45), and a unit is 32 pixels.
  const { centre, count } = await grey(0, true);
  const area = Math.PI * 8 ** 2 * Math.hypot(0.42, 1, 0.45);
  assertClose(centre, [64 + 32 * 0.42, 64 - 32 * 0.45], 1);
  assertClose(count / area, 1, 0.2);
  assert.ok((await grey(1, true)).count < count * 0.7, "the ball covers its shadow when it lands");
});

Deno.test("grid lines pass through the origin at round distances", async () => {
  const model = modelOf({ mesh: boxMesh([0.1, 7.5, 0.1]), arc: translation([0, 3.75, 0]) });
  const image = await draw(model, {
    camera: { ...FRONT, eye: [0, 20, 0], up: [0, 0, -1] },
    grid: true,
    pixelOffset: [-0.5, 0],
  });
  const row = Array.from({ length: 63 }, (_, x) => pixel(image, x + 1, 24)[0]);
  const plain = row[22];
  assert.deepEqual(row.flatMap((value, x) => value < plain - 8 ? [x + 1] : []), [16, 32, 48]);
});

Deno.test("frames with no visuals are a stick figure, but groups and a free root are not", async () => {
  const model = createModel();
  const { tree } = model;
  const hips = tree.add("hips", tree.add("root", WORLD, translation([-1, -1, 0])));
  tree.add("head", hips, translation([0, 1, 0]));
  addClip(
    model,
    createClip("go", { motions: [{ node: hips, operator: "rarc", translation: keys([0], [[2, 1, 0]]) }] }),
  );
  const { box } = region(await draw(model, { skeleton: undefined, width: 256, height: 256 }));
  assertClose(box, [192, 64, 192, 128], 2);
  assert.equal(region(await draw(model, { skeleton: false })).count, 0);

  const grouped = modelOf();
  const group = grouped.tree.add("group", WORLD);
  grouped.tree.add("camera", group, translation([5, 0, 0]));
  grouped.visuals.push(createVisual(grouped.tree.add("mesh", group, translation([0, 1, 0])), boxMesh([3, 3, 3])));
  assert.deepEqual(bareBones(grouped).ends, []);
  const [plain, boned] = [
    await draw(grouped, { width: 256, height: 256 }),
    await draw(grouped, { skeleton: true, width: 256, height: 256 }),
  ];
  assert.notDeepEqual(pixel(boned, 128, 96), pixel(plain, 128, 96), "on request it shows through the mesh");
});

Deno.test("a stick figure keeps its limbs when it holds a prop, and a mesh on a leaf needs no stick", () => {
  const bonesOf = (parents, turning, holder) => {
    const model = createModel();
    const rotation = keys([0], [[0, 0, 0, 1]]);
    parents.forEach((parent, node) => model.tree.add(`n${node}`, parent, translation([0, 1, 0])));
    model.visuals.push(createVisual(holder, boxMesh([1, 1, 1])));
    addClip(model, createClip("go", { motions: turning.map((node) => ({ node, operator: "rmul", rotation })) }));
    return bareBones(model).ends;
  };
  assert.deepEqual(bonesOf([WORLD, 0, 1, 0, 3], [0, 1, 3], 4), [1, 2, 3, 4]);
  assert.deepEqual(bonesOf([WORLD, 0], [0], 1), []);
});

Deno.test("points, their lines, arrows and axes are where the model says", async () => {
  const model = modelOf({ mesh: boxMesh([3, 3, 1]), color: [0, 0, 0, 0] });
  const size = { width: 720, height: 720 };
  model.points.push({ name: "tip", node: 0, position: [1, 0, 0], color: GREEN, lineWidth: 4 });
  const arrow = {
    kind: "force",
    node: WORLD,
    keys: keys([0], [[-1, 0, 0, 0, 500, 0]]),
    scale: 0.002,
    threshold: 1,
    color: BLUE,
  };
  addClip(model, createClip("forces", { arrows: [arrow] }));
  const image = await draw(model, { points: true, forces: true, ...size });
  assertClose(regionOf(image, "green").box, [360, 355.5, 544.5, 364.5], 1);
  assert.deepEqual([357, 358, 361, 362].map((y) => hue(pixel(image, 450, y))), ["white", "green", "green", "white"]);
  const { box, centre } = regionOf(image, "blue");
  assertClose([centre[0], box[1], box[3]], [180, 180, 360], 2);

  // Half the light comes through each wall of a half-transparent arrow, so a quarter comes through both.
  const veiled = modelOf({ mesh: boxMesh([3, 3, 1]), color: [0, 0, 0, 0] });
  addClip(veiled, createClip("forces", { arrows: [{ ...arrow, color: [0, 0, 1, 0.5] }] }));
  const [solidRed] = pixel(image, 180, 340);
  const [veiledRed] = pixel(await draw(veiled, { forces: true, ...size }), 180, 340);
  assertClose(veiledRed, 0.75 * solidRed + 0.25 * 255, 4);

  const axes = await draw(model, { axes: true, width: 360, height: 360 });
  assertClose([regionOf(axes, "red").centre[1], regionOf(axes, "green").centre[0]], [180, 180], 0.5);
  assert.ok(regionOf(axes, "red").centre[0] > 185 && regionOf(axes, "green").centre[1] < 175);
  assert.equal(region(await draw(model)).count, 0);
});

Deno.test("trails follow the path, and ghosts fade with age", async () => {
  const model = traveller([-1.5, 0, 0], [1.5, 0, 0]);
  const trail = await draw(model, { time: 0.5, trails: ["ball"], pixelOffset: [0, -0.5] });
  assertClose([region(trail).box[0], region(trail).box[2]], [8, 56], 1);
  assert.ok(pixel(trail, 16, 32)[2] < pixel(trail, 48, 32)[2] - 50, "the past is stronger than the future");

  const ghosts = await draw(model, { time: 1, ghosts: 2 });
  const [oldest, older, now] = [8, 32, 56].map((x) => pixel(ghosts, x, 32)[1]);
  assert.ok(now < older && older < oldest && oldest < 255 && isWhite(pixel(ghosts, 20, 32)));
  assert.ok(isWhite(pixel(await draw(model, { time: 1, ghosts: 1, ghostStep: 0.5 }), 8, 32)));
});

Deno.test("wires, highlights and hiding change only their parts", async () => {
  const model = modelOf(
    ...[-1, 1].map((x) => ({
      mesh: SQUARE,
      color: [0.2, 0.4, 1, 1],
      arc: multiply(translation([x, 0, 0]), scaling([0.5, 0.5, 1])),
    })),
  );
  const [plain, wired, marked] = [
    await draw(model),
    await draw(model, { wireframe: true }),
    await draw(model, { highlight: [1] }),
  ];
  assert.ok(pixel(wired, 12, 35)[2] < pixel(plain, 12, 35)[2] - 40, "the diagonal is dark");
  assert.deepEqual(pixel(wired, 12, 28), pixel(plain, 12, 28));
  assert.deepEqual([12, 44].map((x) => hue(pixel(marked, x, 36))), ["blue", "red"]);
  assert.deepEqual(region(await draw({ ...model, hidden: new Set([0]) })).box, [40, 24, 56, 40]);
});

Deno.test("an empty scene, a lone frame and a part at infinity still give a picture", async () => {
  const lone = createModel();
  lone.tree.add("only", WORLD);
  const vanished = modelOf({ mesh: SQUARE, arc: translation([0, 0, 0]).with(15, 0) }, {
    mesh: SQUARE,
    arc: scaling([NaN, 1, 1]),
  });
  for (const model of [createModel(), lone, vanished]) {
    const image = await readPng(await renderPng(model, { size: [96, 96] }));
    assert.ok(region(image).count > 500 && regionOf(image, "red").count === 0);
  }
});
