import assert from "node:assert/strict";
import { assertClose, assertRefused } from "../support/assert.ts";
import {
  cloth,
  distance,
  FLOOR,
  G,
  H,
  lastStep,
  mean,
  objText,
  rows,
  scene,
  sheet,
  steps,
} from "../support/cloth_scenes.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";

const TRIANGLE = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], triangles: [0, 1, 2] };
const N = 100;
const TRAVEL = H * H * N * (N + 1) / 2;

Deno.test("free fall follows implicit Euler", async () => {
  const { x, v } = await lastStep(scene(cloth(sheet(5, 5))));
  for (const i of x.keys()) assertClose([v[i][2], x[i][2]], [-N * H * G, -G * TRAVEL], 1e-11);
  assertClose([v[0][2], x[0][2]], [-4.905, -1.23851], 5e-6);
});

Deno.test("a damped fall follows its recurrence, for few iterations too", async () => {
  for (const [airDamping, localGlobal] of [[0.5, 20], [20, 2], [20, 3]]) {
    const beta = H * airDamping * 6;
    let speed = 0;
    let drop = 0;
    for (let n = 0; n < N; n++) drop += H * (speed = (speed + H * G) * (1 - (-beta) ** (localGlobal + 1)) / (1 + beta));
    const { x, v } = await lastStep(scene(cloth(TRIANGLE), { airDamping, localGlobal }));
    assertClose([v[1][2], x[1][2]], [-speed, -drop], 1e-11);
    if (localGlobal === 20) {
      assertClose([speed, drop, speed], [2.53219, 0.790936, G / 3 * (1 - (1 + beta) ** -N)], 5e-6);
    }
  }
});

Deno.test("damping past the mass diverges: the run stops, and names the step and the setting", async () => {
  const run = () => steps(scene(cloth(TRIANGLE), { airDamping: 40 }));
  await assertRefused(run, /diverged in step \d+.*Lower "Air damping" below 33\.3/);
});

Deno.test("a patch on a slope sticks below the friction angle and slides above it", async () => {
  for (const [degrees, expected] of [[16.5, 0], [16.9, 0.0179431], [30, 1.17814]]) {
    const sin = Math.sin(degrees * Math.PI / 180);
    const cos = Math.cos(degrees * Math.PI / 180);
    const patch = sheet(2, 2, (u, v) => [u * cos, v, -u * sin]);
    const a = Math.max(0, G * (sin - 0.3 * cos));
    const { x, v } = await lastStep(scene(cloth(patch), { obstacles: [{ ...FLOOR, normal: [sin, 0, cos] }] }));
    assertClose(v[0], [N * H * a * cos, 0, -N * H * a * sin], 1e-7);
    assertClose(Math.hypot(...v[0]), expected, 5e-6);
    assertClose(Math.hypot(...x[0]), a * TRAVEL, 1e-7);
  }
});

Deno.test("a square falls on a 45 degree slope and slides, as in the paper", async () => {
  const s = Math.SQRT1_2;
  const landing = Math.sqrt(0.4 / G);
  const a = G * s * (1 - 0.1);
  using folder = tempFolder({ "slope.obj": objText(sheet(2, 2, (u, v) => [8 * u - 4, 8 * v - 4, 4 - 8 * v - 0.2])) });
  const square = sheet(2, 2, (u, v) => [2 * u - 1, (2 * v - 1) * s, (1 - 2 * v) * s]);
  const states = await steps(scene(cloth(square, { stretching: 2e-4, bending: 2e-4 }), {
    timestep: 1e-3,
    frameNumber: 800,
    friction: [[0.1]],
    obstacles: [{ type: "Mesh", path: folder.path("slope.obj"), threshold: 1e-3 }],
  }));
  for (const { time, v } of states.filter(({ time }) => Math.abs(time - landing) > 2e-3)) {
    assertClose(Math.hypot(...v[0]), time * (time < landing ? G : a), 1e-6);
  }
  const { x, v } = states.at(-1);
  assertClose(Math.hypot(...v[0]), 4.99444, 5e-6);
  // Implicit Euler is first order: its height is within a step's travel of the exact one.
  assertClose(mean(x)[2] + 0.2, -a * s / 2 * (0.8 ** 2 - landing ** 2), 1e-3 * 4.99444 * s);
});

Deno.test("momentum grows by h g m a step, whatever the springs and self-contacts do", async () => {
  const speed = fc.double({ min: 0.5, max: 1.5, noNaN: true });
  await fc.assert(
    fc.asyncProperty(speed, speed, async (down, aside) => {
      const lower = sheet(6, 6, (u, v) => [u, v, 0.01 * Math.sin(7 * u * v)]);
      const upper = sheet(4, 4, (u, v) => [0.23 + u / 2, 0.31 + v / 2, 0.06]);
      const meshes = [cloth(lower), cloth(upper, { areaDensity: 3, initialVelocity: [aside, 0, -down] })];
      const masses = [];
      for (const { geometry, areaDensity } of meshes) {
        const points = rows(geometry.positions.map(Math.fround));
        const own = points.map(() => 0);
        for (const face of rows(geometry.triangles)) {
          const [a, b, c] = face.map((i, k) => distance(points[i], points[face[(k + 1) % 3]]));
          const p = (a + b + c) / 2;
          for (const i of face) own[i] += areaDensity * Math.sqrt(p * (p - a) * (p - b) * (p - c)) / 3;
        }
        masses.push(...own);
      }
      const total = masses.reduce((sum, mass) => sum + mass);
      const states = await steps(scene(meshes, { frameNumber: 30, selfCollision: true, selfCollisionTolerance: 0.03 }));
      for (const { time, v } of states) {
        const momentum = [0, 1, 2].map((axis) => masses.reduce((sum, mass, i) => sum + mass * v[i][axis], 0));
        assertClose(momentum, [0.75 * aside, 0, -0.75 * down - time * G * total], 2e-7);
      }
      const { time, v } = states.at(-1);
      assert.ok(mean(v.slice(0, 36))[2] < -time * G - 0.05, "the upper cloth hit the lower one");
    }),
    { numRuns: 8 },
  );
});

Deno.test("a spring hangs from its pins at m g / k", async () => {
  // Two springs at 45 degrees, each of stiffness k, hold the tip with stiffness k to first order.
  const wedge = { positions: [-1, 0, 0, 1, 0, 0, 0, 0, -1], triangles: [0, 1, 2] };
  const hanging = cloth(wedge, { stretching: 1e4, pins: [{ vertices: [0, 1] }] });
  const { x } = await lastStep(scene(hanging, { timestep: 0.05 }));
  assert.deepEqual(x.slice(0, 2), [[-1, 0, 0], [1, 0, 0]]);
  assertClose(x[2], [0, 0, -1 - G / 3 / 1e4], 1e-7);
});

Deno.test("a thrown patch slows by μ g, with μ from its row and the floor's column", async () => {
  const meshes = [0, 1].map((i) => cloth(sheet(3, 3), { initialVelocity: [3, 0, 0], materialIdentifier: i }));
  const friction = [[9, 9, 0.2], [9, 9, 0.5], [9, 9, 9]];
  const { v } = await lastStep(scene(meshes, { friction, obstacles: [{ ...FLOOR, materialIdentifier: 2 }] }));
  assertClose([v[4][0], v[13][0]], [3 - 0.2 * G * N * H, 3 - 0.5 * G * N * H], 1e-6);
});

Deno.test("a layer on a layer slides by the friction between their materials", async () => {
  const lower = cloth(sheet(2, 2), { pins: [{ box: [[0, 0, 0], [1, 1, 0]] }] });
  // Far apart, so that each vertex pairs with another corner of the lower triangle.
  const small = { positions: [0.1, 0.02, 0.01, 0.8, 0.05, 0.01, 0.85, 0.8, 0.01], triangles: [0, 1, 2] };
  const upper = cloth(small, { materialIdentifier: 1, initialVelocity: [0.2, 0, 0] });
  const settings = { frameNumber: 10, selfCollision: true, selfCollisionTolerance: 0.02, friction: [[9, 9], [0.1, 9]] };
  const { v } = await lastStep(scene([lower, upper], settings));
  for (const i of [4, 5, 6]) assertClose(v[i], [0.2 - 0.1 * G * 10 * H, 0, 0], 1e-8);
});

Deno.test("cloth stops at the first step that starts within each obstacle's margin", async () => {
  const tip = { positions: [0, 0, 0.25, 1e-4, 0, 0.25, 0, 1e-4, 0.25], triangles: [0, 1, 2] };
  const box = { type: "Axis Aligned Box", size: [1, 1, 1] };
  const cases = [
    [FLOOR, 0.015],
    [{ type: "Sphere", position: [0, 0, -100], radius: 100 }, 0.01],
    [{ ...box, position: [0, 0, -0.5] }, 0],
    [{ ...box, position: [-0.5, -0.5, -0.9], anchor: "corner" }, 0.1],
  ];
  for (const [obstacle, top] of cases) {
    let height = 0.25;
    for (let n = 1; height >= top; n++) height -= n * H * H * G;
    const { x } = await lastStep(scene(cloth(tip, { stretching: 0 }), { obstacles: [obstacle] }));
    assertClose(x[0], [0, 0, height], 1e-9, obstacle.type);
  }
});

Deno.test("a spinning sphere carries sticking cloth at its surface speed, after its start time", async () => {
  const tip = { positions: [0, 0, 0, 1e-3, 0, 0, 0, 1e-3, 0], triangles: [0, 1, 2] };
  const sphere = { type: "Rotating Sphere", position: [0, 0, -2], radius: 2, rotationAxe: [0, 5, 0] };
  const obstacles = [{ ...sphere, radialSpeed: 0.01, rotationStartTime: 0.052 }];
  const states = await steps(scene(cloth(tip, { stretching: 0 }), { obstacles, friction: [[1]], frameNumber: 12 }));
  assertClose([...states[10].v[0], ...states[11].v[0]], [0, 0, 0, 0.02, 0, 0], 1e-12);
});

Deno.test("a moving mesh carries cloth, and stops after its last file", async () => {
  const table = (x) => objText(sheet(2, 2, (u, v) => [4 * u - 2 + x, 4 * v - 2, -0.01]));
  using folder = tempFolder({ "t00.obj": table(0), "t01.obj": table(1 / 512), "t02.obj": table(3 / 512) });
  const moving = { type: "Moving Mesh", objPrefix: folder.path("t"), suffixSize: 2, numberFrame: 3 };
  const obstacles = [{ ...moving, timeBetweenFrame: 0.101, collisionTolerance: 0.02 }];
  const states = await steps(scene(cloth(sheet(2, 2)), { obstacles, friction: [[2]], frameNumber: 50 }));
  assertClose([10, 30, 49].map((n) => states[n].v[0][0]), [1 / 512 / 0.101, 2 / 512 / 0.101, 0], 1e-9);
});

Deno.test("two equal planes both push, as in ProjectiveFriction", async () => {
  const [{ v }] = await steps(scene(cloth(TRIANGLE), { obstacles: [FLOOR, FLOOR], frameNumber: 1 }));
  assertClose(v[0], [0, 0, H * G], 1e-12);
});

Deno.test("rest curvature keeps a curved shape that otherwise flattens", async () => {
  const arch = sheet(9, 5, (u, v) => [Math.cos(2 * u), v, Math.sin(2 * u)]);
  const moved = async (restCurvature) => {
    const { x } = await lastStep(scene(cloth(arch, { bending: 0.05, restCurvature }), { gravity: [0, 0, 0] }));
    return Math.max(...rows(arch.positions).map((point, i) => distance(point, x[i])));
  };
  assert.ok(await moved(true) < 1e-7);
  assert.ok(await moved(false) > 0.01);
});
