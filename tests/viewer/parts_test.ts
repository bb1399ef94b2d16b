// The parts of the window that need no screen, against closed forms and three's ray caster.
import assert from "node:assert/strict";
import { HISTORY } from "../../lib/api/internal.ts";
import * as three from "../../lib/deps/three.ts";
import { dot, subtract } from "../../lib/math/vector.ts";
import { instantAt } from "../../lib/pose/instant.ts";
import { cameraAxes, project } from "../../lib/render/camera/projection.ts";
import { textWidth, wrapText } from "../../lib/render/font.ts";
import { KEY_LIST } from "../../lib/viewer/input/keys.ts";
import { pick } from "../../lib/viewer/input/pick.ts";
import { asOrthographic, asPerspective, distanceOf, orbited, panned, zoomed } from "../../lib/viewer/orbit.ts";
import { Playback } from "../../lib/viewer/playback.ts";
import { box, Scene, translate } from "../../mod.ts";
import { fc } from "../support/fast_check.ts";

const SIZE = { width: 800, height: 500 };
const UP = [0, 0, 1];
const CAMERA = { eye: [8, 0, 0], target: [0, 0, 0], up: UP, projection: "perspective", extent: 0.6, across: "height" };
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);
const turn = fc.tuple(between(-4, 4), between(-2, 2));
const anyCamera = fc.tuple(turn, fc.boolean(), fc.boolean()).map(([angles, parallel, mirrored]) => {
  const camera = orbited({ ...CAMERA, mirrored }, UP, angles);
  return parallel ? asOrthographic(camera, 0) : camera;
});

function assertNear(actual, expected) {
  assert.ok(expected.every((value, i) => Math.abs(actual[i] - value) < 1e-6), `${actual} is not ${expected}`);
}

Deno.test("orbiting puts the eye where spherical coordinates say, and stops at the pole", async () => {
  await fc.assert(fc.property(fc.array(turn, { maxLength: 8 }), (turns) => {
    const camera = turns.reduce((camera, angles) => orbited(camera, UP, angles), CAMERA);
    const azimuth = turns.reduce((sum, [round]) => sum + round, 0);
    const elevation = turns.reduce((sum, [, up]) => Math.max(-Math.PI / 2, Math.min(Math.PI / 2, sum + up)), 0);
    const level = 8 * Math.cos(elevation);
    assertNear(camera.eye, [level * Math.cos(azimuth), level * Math.sin(azimuth), 8 * Math.sin(elevation)]);
    assertNear(cameraAxes(camera).right, [-Math.sin(azimuth), Math.cos(azimuth), 0]);
  }));
});

Deno.test("panning keeps the target under the mouse", async () => {
  await fc.assert(fc.property(anyCamera, between(-300, 300), between(-300, 300), (camera, x, y) => {
    assertNear(project(panned(camera, SIZE, [x, y]), SIZE, camera.target), [400 + x, 250 + y]);
  }));
});

Deno.test("zooming scales the target's plane, and a change of projection leaves it as it is", async () => {
  await fc.assert(fc.property(anyCamera, between(1, 9), (camera, factor) => {
    const point = cameraAxes(camera).up;
    const rise = (camera) => 250 - project(camera, SIZE, point)[1];
    const flat = asOrthographic(camera, 50);
    const deep = asPerspective(camera, 1);
    assertNear([zoomed(camera, factor), flat, deep].map(rise), [factor * rise(camera), rise(camera), rise(camera)]);
    assertNear([distanceOf(flat), dot(subtract(deep.eye, deep.target), point)], [50, 0]);
  }));
});

Deno.test("a click picks what three's ray caster hits first", async () => {
  const place = fc.tuple(between(-1, 1), between(-1, 1), between(-1, 1));
  let hits = 0;
  await fc.assert(
    fc.property(fc.array(place, { minLength: 1, maxLength: 5 }), turn, between(300, 500), (places, angles, x) => {
      const scene = new Scene();
      const camera = orbited(CAMERA, UP, angles);
      const cubes = places.map((place, i) => {
        const sides = [1, 1.1, 0.9].map((side) => side + i * 0.0137);
        scene.frame(`/cube${i}`, { matrix: translate(...place), visual: box(sides) });
        const cube = new three.Mesh(new three.BoxGeometry(...sides));
        cube.position.set(...place);
        cube.updateMatrixWorld();
        return cube;
      });
      const theirs = new three.PerspectiveCamera(0.6 * 180 / Math.PI, 1.6);
      const caster = new three.Raycaster();
      theirs.position.set(...camera.eye);
      theirs.up.set(...camera.up);
      theirs.lookAt(0, 0, 0);
      theirs.updateMatrixWorld();
      caster.setFromCamera(new three.Vector2(x / 400 - 1, 1 - 233 / 250), theirs);
      const expected = cubes.indexOf(caster.intersectObjects(cubes)[0]?.object);
      assert.equal(pick(instantAt(scene[HISTORY].model, 0), camera, SIZE, [x, 233])?.node ?? -1, expected);
      hits += Number(expected >= 0);
    }),
  );
  assert.ok(hits > 20);
});

Deno.test("a click picks a bare frame or its stick, and nothing that is hidden", () => {
  const scene = new Scene().frame("/hip").frame("/hip/knee", { matrix: translate(0, 0, -1) })
    .frame("/wall", { matrix: translate(1, 0, 0), visual: box([0.1, 4, 4]) });
  const pathAt = (point) => {
    const [x, y] = project(CAMERA, SIZE, point);
    return scene.paths[pick(instantAt(scene[HISTORY].model, 0), CAMERA, SIZE, [x + 3, y])?.node];
  };
  assert.equal(pathAt([0, 0, -1]), "/wall");
  scene.hide("wall");
  assert.deepEqual([[0, 0, -1], [0, 0, -0.6], [0, 1, 0]].map(pathAt), ["/hip/knee", "/hip", undefined]);
});

Deno.test("the clock loops, stops at the end, or waits there for a simulation", () => {
  const after = (settings) => {
    const playback = Object.assign(new Playback(), { duration: 2, speed: 2, playing: true }, settings);
    playback.advance(1.25);
    return [playback.time, playback.playing];
  };
  assert.deepEqual(after({}), [0.5, true]);
  assert.deepEqual(after({ loop: false }), [2, false]);
  assert.deepEqual(after({ growing: true }), [2, true]);
  assert.deepEqual(after({ held: true }), [0, true]);
  assert.deepEqual(after({ duration: 0 }), [0, true]);
});

Deno.test("steps land on the file's frames, or on thirtieths of a second", () => {
  const walk = (frames, time, directions) => {
    const playback = Object.assign(new Playback(), { duration: 1, frames, time });
    return directions.map((direction) => (playback.step(direction), playback.time));
  };
  assertNear(walk(Float64Array.of(0, 0.3, 1), 0.5, [1, 1, -1, -1, -1]), [1, 1, 0.3, 0, 0]);
  assertNear(walk(undefined, 0.05, [1, 1, -1, -1, -1, -1]), [2 / 30, 3 / 30, 2 / 30, 1 / 30, 0, 0]);
});

Deno.test("the speed moves to the next round value, within its range", () => {
  const playback = Object.assign(new Playback(), { speed: 3 });
  assert.deepEqual([1, 1, 1, 1, -1].map((way) => (playback.changeSpeed(way), playback.speed)), [4, 8, 16, 16, 8]);
});

Deno.test("wrapped text fits its width and loses no letter", async () => {
  await fc.assert(fc.property(fc.string({ unit: "grapheme", maxLength: 120 }), between(60, 300), (text, width) => {
    const lines = wrapText(text, 14, width);
    assert.ok(lines.every((line) => textWidth(line, 14) <= width));
    assert.equal(lines.join("").replace(/\s/g, ""), text.replace(/\s/g, ""));
  }));
});

Deno.test("the manual lists the keys that the window does", () => {
  const page = Deno.readTextFileSync(new URL("../../docs/window.md", import.meta.url));
  const section = page.split("## Mouse and keys")[1].split("\n## ")[0];
  const listed = [...section.matchAll(/^\| (.+?) +\|/gm)].slice(2).map((match) => match[1]);
  assert.deepEqual(listed, KEY_LIST.map(([keys]) => keys));
});
