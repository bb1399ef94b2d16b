import assert from "node:assert/strict";
import { encodePng } from "../../lib/codecs/image/image.ts";
import { OrthographicCamera, PerspectiveCamera, Vector3 } from "../../lib/deps/three.ts";
import { multiply, rotation, scaling, translation } from "../../lib/math/matrix.ts";
import { add, scaled } from "../../lib/math/vector.ts";
import { isClosed } from "../../lib/mesh/closed.ts";
import { boxMesh, sphereMesh } from "../../lib/mesh/shapes.ts";
import { MATTE } from "../../lib/model/material.ts";
import { instantAt } from "../../lib/pose/instant.ts";
import { project, rayThrough } from "../../lib/render/camera/projection.ts";
import { MESHES_ONLY } from "../../lib/render/drawing/display.ts";
import { gpuDevice, readBuffer } from "../../lib/render/gpu/device.ts";
import { Renderer } from "../../lib/render/gpu/renderer.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { BLUE, draw, FRONT, GREEN, hue, modelOf, pixel, RED, region, regionOf, SQUARE } from "../support/pictures.ts";

const reversed = (mesh) => ({ ...mesh, triangles: mesh.triangles.toReversed() });

Deno.test("a point lands on the pixel where three's camera puts it", async () => {
  const within = (limit) => fc.integer({ min: -100, max: 100 }).map((n) => n * limit / 100);
  const ball = sphereMesh(0.15);
  const size = { width: 160, height: 120 };
  const property = fc.asyncProperty(
    fc.tuple(within(1), within(1), within(1)),
    within(3.1),
    within(1.4),
    fc.boolean(),
    async (point, azimuth, elevation, parallel) => {
      const eye = scaled([
        Math.sin(azimuth) * Math.cos(elevation),
        Math.sin(elevation),
        Math.cos(azimuth) * Math.cos(elevation),
      ], 8);
      const peer = parallel ? new OrthographicCamera(-8 / 3, 8 / 3, 2, -2) : new PerspectiveCamera(30, 4 / 3);
      peer.position.set(...eye);
      peer.lookAt(0, 0, 0);
      peer.updateMatrixWorld();
      const seen = new Vector3(...point).project(peer);
      const expected = [(seen.x + 1) * 80, (1 - seen.y) * 60];
      const camera = parallel ? { ...FRONT, eye } : { ...FRONT, eye, projection: "perspective", extent: Math.PI / 6 };
      const image = await draw(modelOf({ mesh: ball, arc: translation(point) }), { camera, ...size });
      assertClose(region(image).centre, expected, 0.4, "drawn");
      assertClose(project(camera, size, point).slice(0, 2), expected, 1e-9, "projected");
      const { origin, direction } = rayThrough(camera, size, expected);
      assertClose(
        add(origin, scaled(direction, new Vector3(...point).distanceTo(new Vector3(...origin)))),
        point,
        1e-9,
        "ray",
      );
    },
  );
  await fc.assert(property, { numRuns: 20 });
});

Deno.test("the near object hides the far one, in either order and projection", async () => {
  const near = { mesh: SQUARE, arc: multiply(translation([0, 0, 0.001]), scaling([0.5, 0.5, 1])), color: GREEN };
  for (const camera of [FRONT, { ...FRONT, projection: "perspective", extent: 0.4 }]) {
    for (const parts of [[near, { mesh: SQUARE }], [{ mesh: SQUARE }, near]]) {
      const image = await draw(modelOf(...parts), { camera });
      assert.deepEqual([32, 44, 60].map((x) => hue(pixel(image, x, 32))), ["green", "red", "white"]);
    }
  }
});

Deno.test("across, aspect, mirrored and the pixel offset are followed exactly", async () => {
  const model = modelOf({ mesh: SQUARE, arc: multiply(translation([0.5, 0.5, 0]), scaling([0.5, 0.5, 1])) });
  const box = async (camera, rest) =>
    region(await draw(model, { camera: { ...FRONT, ...camera }, width: 128, ...rest })).box;
  assert.deepEqual(await box({}), [64, 16, 80, 32]);
  assert.deepEqual(await box({ across: "width" }), [64, 0, 96, 32]);
  assert.deepEqual(await box({ across: "width", aspect: 1 }), [64, 16, 96, 32]);
  assert.deepEqual(await box({ mirrored: true }), [48, 16, 64, 32]);
  // The edges now lie at 64.25 and 80.25 across, and 15.75 and 31.75 down: between a centre and a lower left corner.
  const nudged = { eye: [-1 / 64, -1 / 64, 10], target: [-1 / 64, -1 / 64, 0] };
  assert.deepEqual(await box(nudged), [64, 16, 80, 32]);
  assert.deepEqual(await box(nudged, { pixelOffset: [-0.5, 0.5] }), [65, 15, 81, 31]);
});

Deno.test("a parallel camera clips at its eye, and sees the inside of what it is in", async () => {
  const model = modelOf({ mesh: boxMesh([2, 2, 30]) }, { mesh: SQUARE, arc: translation([0, 0, 11]), color: BLUE });
  assert.equal(hue(pixel(await draw(model), 32, 32)), "red");
});

Deno.test("the picture is the same at any scale, far from the origin, and with 1/s in element 15", async () => {
  const mesh = sphereMesh(1);
  const expected = await draw(modelOf({ mesh }));
  for (const [size, far] of [[1e-6, 0], [1e5, 0], [1, 1e8]]) {
    const camera = { ...FRONT, eye: [far, 0, 10 * size], target: [far, 0, 0], extent: 4 * size };
    const arc = multiply(translation([far, 0, 0]), scaling([size, size, size]));
    for (const matrix of [arc, arc.map((value) => value / size)]) {
      assertClose((await draw(modelOf({ mesh, arc: matrix }), { camera })).data, expected.data, 1);
    }
  }
});

Deno.test("normals stay right under unequal scale, mirroring and any winding", async () => {
  const turn = rotation([0, 1, 0], Math.PI / 4);
  const stretch = scaling([1.5, 1, 0.5]);
  // The same slanted square, with its shape in the vertices, has normals that no matrix has touched.
  const corner = [1.5 * Math.SQRT1_2, 0.5 * Math.SQRT1_2];
  const baked = {
    ...SQUARE,
    positions: SQUARE.positions.map((value, i, all) => [value * corner[0], value, -all[i - 2] * corner[1]][i % 3]),
  };
  const expected = await draw(modelOf({ mesh: baked }));
  const mixed = { ...SQUARE, triangles: new Uint32Array([0, 1, 2, 0, 3, 2]) };
  for (const mesh of [SQUARE, reversed(SQUARE), mixed]) {
    for (const mirror of [1, -1]) {
      const image = await draw(modelOf({ mesh, arc: multiply(stretch, turn, scaling([mirror, 1, 1])) }));
      assertClose(image.data, expected.data, 1);
    }
  }
  assert.ok(
    Math.abs(pixel(await draw(modelOf({ mesh: baked, arc: turn })), 32, 32)[0] - pixel(expected, 32, 32)[0]) > 5,
  );
});

Deno.test("back faces are left out only where they are hidden", async () => {
  const box = boxMesh([2, 2, 2]);
  const arc = rotation([0.6, 0.8, 0], 0.7);
  const expected = await draw(modelOf({ mesh: box, arc }));
  const open = { ...box, triangles: box.triangles.subarray(3) };
  assert.deepEqual([box, reversed(box), open, SQUARE].map(isClosed), [true, false, false, false]);
  const insideOut = { positions: box.positions, triangles: box.triangles.toReversed() };
  for (const part of [{ mesh: insideOut, arc }, { mesh: box, arc: multiply(arc, scaling([-1, 1, 1])) }]) {
    assertClose((await draw(modelOf(part))).data, expected.data, 1);
  }
});

Deno.test("textures run from the top left, wrap as asked, and cut out holes", async () => {
  const bytes = encodePng({
    width: 2,
    height: 2,
    data: new Uint8Array([RED, GREEN, BLUE, [0, 0, 0, 0]].flat().map((value) => value * 255)),
  });
  const hues = async (shift, wrap, opaque) => {
    const mesh = {
      ...SQUARE,
      uvs: {
        values: new Float32Array([shift, 0, shift + 1, 0, shift + 1, 1, shift, 1]),
        indices: new Uint32Array([3, 2, 1, 3, 1, 0]),
      },
    };
    const image = await draw(
      modelOf({ mesh, color: [1, 1, 1, 1], texture: { bytes, mimeType: "image/png", wrap, opaque } }),
    );
    return [[24, 24], [40, 24], [24, 40], [40, 40]].map((at) => hue(pixel(image, ...at)));
  };
  assert.deepEqual(await hues(0), ["red", "green", "blue", "white"]);
  assert.deepEqual(await hues(1), ["red", "green", "blue", "white"]);
  assert.deepEqual(await hues(1, ["mirror", "repeat"]), ["green", "red", "white", "blue"]);
  assert.deepEqual(await hues(1, ["clamp", "repeat"]), ["green", "green", "white", "white"]);
  assert.deepEqual(await hues(0, undefined, true), ["red", "green", "blue", "grey"]);
});

Deno.test("vertex colours, material groups and the user's colour are drawn", async () => {
  const colored = modelOf({
    mesh: { ...SQUARE, colors: new Float32Array([RED, BLUE, BLUE, RED].flat()) },
    color: [1, 1, 1, 1],
  });
  const sides = (image) => [hue(pixel(image, 17, 30)), hue(pixel(image, 46, 34))];
  assert.deepEqual(sides(await draw(colored)), ["red", "blue"]);
  assert.deepEqual(sides(await draw({ ...colored, colors: new Map([[0, GREEN]]) })), ["green", "green"]);
  const groups = [{ start: 0, count: 1, material: 1 }, { start: 1, count: 1, material: 0 }];
  const grouped = modelOf({ mesh: { ...SQUARE, groups }, materials: [{ color: GREEN }, { color: RED }] });
  assert.deepEqual(sides(await draw(grouped)), ["green", "red"]);
});

Deno.test("glass is blended from back to front, and alpha 0 draws nothing", async () => {
  const pane = (color, z, alpha) => ({ mesh: SQUARE, color: color.with(3, alpha), arc: translation([0, 0, z]) });
  const centre = async (...parts) => pixel(await draw(modelOf(...parts)), 30, 28);
  const [red, blue] = [await centre(pane(RED, 1, 1)), await centre(pane(BLUE, 0, 1))];
  const expected = red.map((value, i) => 0.5 * value + 0.25 * blue[i] + 0.25 * 255);
  assertClose(await centre(pane(RED, 1, 0.5), pane(BLUE, 0, 0.5)), expected, 2);
  assertClose(await centre(pane(BLUE, 0, 0.5), pane(RED, 1, 0.5), pane(GREEN, 2, 0)), expected, 2);
});

Deno.test("edges are smooth on request, with straight alpha on a clear background", async () => {
  const model = modelOf({ mesh: SQUARE, arc: translation([1 / 32, 0, 0]) });
  const image = await draw(model, { antialias: true, background: [1, 1, 1, 0] });
  assertClose(pixel(image, 16, 32), pixel(image, 20, 32).with(3, 128), 2);
  assert.equal(pixel(image, 2, 2)[3], 0);
  assert.deepEqual(pixel(await draw(model, { background: [0, 0, 1 / 255, 1] }), 2, 2), [0, 0, 1, 255]);
});

Deno.test("a mesh with no triangles is drawn as points, and a made mesh may change", async () => {
  const cloud = { positions: new Float32Array([1, 1, 0]), triangles: new Uint32Array() };
  const image = await draw(modelOf({ mesh: cloud }, { mesh: cloud, color: BLUE, arc: translation([-2, 0, 0]) }));
  assertClose([regionOf(image, "red").centre, regionOf(image, "blue").centre].flat(), [48, 16, 16, 16], 0.5);

  const model = modelOf({ mesh: (world, node) => boxMesh([1, world[node * 16 + 14], 1]) });
  model.operations.push({ operator: "rarc", nodes: [0], matrix: (time) => translation([0, 0, time]) });
  for (const time of [1, 2, 3]) {
    assert.deepEqual(region(await draw(model, { time })).box, [24, 32 - 8 * time, 40, 32 + 8 * time]);
  }
});

Deno.test("a window's formats give the same colours", async () => {
  const device = await gpuDevice();
  const metal = { color: [0.9, 0.5, 0.2, 1], pbr: { ...MATTE, metallic: 1, roughness: 0.3 } };
  const model = modelOf(
    { mesh: sphereMesh(1), color: [0.9, 0.5, 0.2, 1] },
    { mesh: sphereMesh(1), arc: translation([1, 0, 0]), materials: [metal] },
  );
  const display = { ...MESHES_ONLY, antialias: false, background: [0.2, 0.4, 0.6, 1] };
  const { data } = await draw(model, display);
  for (const format of ["bgra8unorm", "bgra8unorm-srgb"]) {
    using renderer = new Renderer(device, { format });
    const texture = device.createTexture({
      size: [64, 64],
      format,
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC,
    });
    const buffer = device.createBuffer({ size: data.length, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
    renderer.draw({ view: texture.createView(), width: 64, height: 64 }, instantAt(model, 0), FRONT, display);
    const encoder = device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256 }, [64, 64]);
    device.queue.submit([encoder.finish()]);
    const found = await readBuffer(
      device,
      buffer,
      (bytes) => new Uint8Array(bytes).map((_, i, all) => all[i % 2 ? i : i ^ 2]),
    );
    assertClose(found, data, 1, format);
  }
});
