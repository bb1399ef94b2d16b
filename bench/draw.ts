// Both sides draw the same 1,000 turning boxes with 4x multisampling, one sky light and two directional ones, no shadows
// and no ground, and read every frame back. Each reads one frame while it draws the next.
import assert from "node:assert/strict";
// @ts-types="npm:@types/three@0.187.0/webgpu"
import * as three from "npm:three@0.187.0/webgpu";
import type { Camera } from "../lib/model/camera.ts";
import { addClip, createModel, createVisual, type Model } from "../lib/model/model.ts";
import { createClip } from "../lib/model/clip.ts";
import { instantAt } from "../lib/pose/instant.ts";
import { translation } from "../lib/math/matrix.ts";
import { WORLD } from "../lib/model/tree.ts";
import { normalize, type Vec3 } from "../lib/math/vector.ts";
import { boxMesh } from "../lib/mesh/shapes.ts";
import { gpuDevice } from "../lib/render/gpu/device.ts";
import { MESHES_ONLY } from "../lib/render/drawing/display.ts";
import { renderPictures } from "../lib/render/gpu/offscreen.ts";
import { type Contest, report, type Row } from "./harness.ts";

const WIDTH = 1280;
const HEIGHT = 720;
const SIDE = 0.4;
const FOV = 30;
const TIMES = Array.from({ length: 12 }, (_, frame) => frame / 30);
const CAMERA: Camera = {
  eye: [20, 13, 26],
  target: [0, 0, 0],
  up: [0, 1, 0],
  projection: "perspective",
  extent: FOV * Math.PI / 180,
  across: "height",
};
const PARTS = Array.from({ length: 1000 }, (_, i) => {
  const cell = [i % 10, Math.floor(i / 10) % 10, Math.floor(i / 100)];
  return {
    place: cell.map((index) => index - 4.5) as Vec3,
    color: cell.map((index) => 0.2 + index / 15) as Vec3,
    axis: normalize([Math.sin(i), Math.cos(i * 2), 0.5]),
    speed: 1 + i % 7 / 3,
  };
});

function ourModel(): Model {
  const model = createModel();
  const mesh = boxMesh([SIDE, SIDE, SIDE]);
  const times = new Float64Array([0, 1]);
  const motions = PARTS.map(({ place, color, axis, speed }, i) => {
    const node = model.tree.add(`part${i}`, WORLD, translation(place));
    model.visuals.push(createVisual(node, mesh, { materials: [{ color: [...color, 1] }] }));
    const rotation = { times, values: new Float64Array([0, speed]), interpolation: "linear" as const };
    return { node, operator: "rmul" as const, axis, rotation };
  });
  addClip(model, createClip("turn", { motions }));
  return model;
}

async function threeDrawer(): Promise<{ draw(time: number): Promise<ArrayLike<number>>; dispose(): void }> {
  // three expects a browser, but draws only to its render target here.
  Object.assign(globalThis, { requestAnimationFrame: () => 0, cancelAnimationFrame: () => {} });
  const canvas = { width: WIDTH, height: HEIGHT, style: {}, getContext: () => ({ configure() {} }) };
  const renderer = new three.WebGPURenderer({ canvas: canvas as never, device: await gpuDevice() });
  await renderer.init();
  const target = new three.RenderTarget(WIDTH, HEIGHT, { samples: 4 });
  renderer.setRenderTarget(target);
  renderer.setClearColor(0xffffff);
  const scene = new three.Scene();
  const geometry = new three.BoxGeometry(SIDE, SIDE, SIDE);
  const lights = [new three.DirectionalLight(), new three.DirectionalLight()];
  lights[1].position.set(...CAMERA.eye);
  scene.add(new three.HemisphereLight(0xffffff, 0x888888), ...lights);
  const meshes = PARTS.map(({ place, color }) => {
    const mesh = new three.Mesh(geometry, new three.MeshPhongMaterial({ color: new three.Color(...color) }));
    scene.add(mesh);
    mesh.position.set(...place);
    return mesh;
  });
  const camera = new three.PerspectiveCamera(FOV, WIDTH / HEIGHT, 1, 100);
  const axis = new three.Vector3();
  camera.position.set(...CAMERA.eye);
  camera.lookAt(...CAMERA.target);
  return {
    draw(time) {
      PARTS.forEach((part, i) => meshes[i].quaternion.setFromAxisAngle(axis.set(...part.axis), part.speed * time));
      renderer.render(scene, camera);
      return renderer.readRenderTargetPixelsAsync(target, 0, 0, WIDTH, HEIGHT);
    },
    dispose: () => target.dispose(),
  };
}

async function prepare(): Promise<Contest> {
  const model = ourModel();
  const peer = await threeDrawer();
  return {
    rounds: 5,
    async ours() {
      let last;
      const shotAt = (time: number) => ({
        instant: instantAt(model, time),
        camera: CAMERA,
        width: WIDTH,
        height: HEIGHT,
        display: MESHES_ONLY,
      });
      for await (const { data } of renderPictures(TIMES.values().map(shotAt))) last = data;
      return last;
    },
    async theirs() {
      let reading;
      for (const time of TIMES) {
        const earlier = reading;
        reading = peer.draw(time);
        await earlier;
      }
      return reading;
    },
    agree(ours, theirs) {
      const [a, b] = [ours, theirs] as Uint8Array[];
      let both = 0;
      let either = 0;
      for (let at = 0; at < a.length; at += 4) {
        both += +(a[at] < 255 && b[at] < 255);
        either += +(a[at] < 255 || b[at] < 255);
      }
      assert.ok(either > WIDTH * HEIGHT / 10 && both / either > 0.99, `the pictures share ${both} of ${either} pixels`);
    },
    [Symbol.asyncDispose]: () => Promise.resolve(peer.dispose()),
  };
}

export const rows: Row[] = [{
  work: `draw and read back 1,000 moving parts at 1280x720, ${TIMES.length} frames`,
  peer: "WebGPURenderer, a Mesh per part",
  floor: 3,
  goal: 6,
  prepare,
}];

if (import.meta.main) await report(rows);
