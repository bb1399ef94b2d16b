import { simulateScene } from "../../lib/cloth/simulate.ts";
import { createModel } from "../../lib/model/model.ts";

export const G = 9.81;
export const H = 0.005;

/** A grid of `across` by `down` vertices; `place` maps two numbers from 0 to 1 to a point. */
export function sheet(across, down, place = (u, v) => [u, v, 0]) {
  const positions = [];
  const triangles = [];
  for (let j = 0; j < down; j++) {
    for (let i = 0; i < across; i++) {
      const a = j * across + i;
      positions.push(...place(i / (across - 1), j / (down - 1)));
      if (i + 1 < across && j + 1 < down) triangles.push(a, a + 1, a + across + 1, a, a + across + 1, a + across);
    }
  }
  return { positions, triangles };
}

export function rows(values) {
  return Array.from({ length: values.length / 3 }, (_, i) => Array.from(values.slice(3 * i, 3 * i + 3)));
}

export function objText({ positions, triangles }) {
  return rows(positions).map((point) => `v ${point.join(" ")}\n`).join("") +
    rows(triangles).map((face) => `f ${face.map((vertex) => vertex + 1).join(" ")}\n`).join("");
}

export function cloth(geometry, more = {}) {
  return { geometry, areaDensity: 1, stretching: 50, bending: 5e-4, materialIdentifier: 0, ...more };
}

/** A scene of 100 steps, one a frame. Keys that are not named here go into its parameters. */
export function scene(meshes, { obstacles = [], friction = [[0.3]], ...parameters } = {}) {
  return {
    parameters: {
      frameNumber: 100,
      stepsPerFrame: 1,
      timestep: H,
      localGlobal: 20,
      gravity: [0, 0, -G],
      selfCollision: false,
      ...parameters,
    },
    meshes: [meshes].flat(),
    obstacles: obstacles.map((obstacle) => ({ materialIdentifier: 0, ...obstacle })),
    frictionCoefficients: friction,
  };
}

export const FLOOR = { type: "Plane", point: [0, 0, 0], normal: [0, 0, 1] };

/** Runs a scene, and returns the positions `x` and velocities `v` of all vertices after each step, unrounded. */
export async function steps(scene, { model = createModel(), ...options } = {}) {
  const count = scene.meshes.reduce((sum, mesh) => sum + mesh.geometry.positions.length / 3, 0);
  const vertices = Array.from({ length: count }, (_, i) => i);
  const states = [];
  await simulateScene(model, { ...scene, log: [{ type: "position", vertices }, { type: "velocity", vertices }] }, {
    quiet: true,
    onWarning() {},
    onLog: ({ time, entries }) => states.push({ time, x: entries[0].values, v: entries[1].values }),
    ...options,
  });
  return states;
}

export async function lastStep(scene, options) {
  return (await steps(scene, options)).at(-1);
}

export function mean(points) {
  return [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

export function distance(a, b) {
  return Math.hypot(...a.map((value, i) => value - b[i]));
}

/** One iteration whose right-hand side is replaced: a bare solve. */
export function solve(dynamics, right) {
  const solution = new Float64Array(right.length);
  const begin = ({ residual }) => () =>
    dynamics.slots.forEach((slot, i) => residual.numbers.set(right.slice(3 * i, 3 * i + 3), 4 * slot));
  dynamics.run({ positions: new Float64Array(right.length), velocities: solution }, 1, { bytes: {}, begin });
  return solution;
}
