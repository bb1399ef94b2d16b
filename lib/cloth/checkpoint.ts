// What lets a run go on: the solver's state as bytes, sealed with a digest of the scene that it belongs to.
import { verticesAt } from "../mesh/vertices.ts";
import { instantAt, isShown } from "../pose/instant.ts";
import type { Actors } from "./scene/actors.ts";
import type { Simulation } from "./scene/assemble.ts";
import type { SolverState } from "./solver/solver.ts";

// The layout: the scene's digest, the digest of the rest, then 64-bit numbers (three counters, x, v).
const DIGEST = 32;
const COUNTERS = 3;

/** Keys that change no frame. The frame count is one, so a finished run can be made longer. */
const IDLE_KEYS = ["frameNumber", "log", "color"];

/** Edits to an actor are in no file; its poses at these times stand for them. */
const SAMPLE_TIMES = [0, 0.37, 1.91];

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array<ArrayBuffer> {
  return new Uint8Array(buffer as ArrayBuffer, byteOffset, byteLength);
}

async function digestOf(data: ArrayBufferView | string): Promise<Uint8Array> {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : bytesOf(data);
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

/** How the actors move, and what of them touches cloth. */
function* actorData({ model, obstacles }: Actors): Generator<ArrayBufferView | string> {
  for (const { material, tolerance } of obstacles.values()) yield `${material} ${tolerance}`;
  for (const time of SAMPLE_TIMES) {
    const instant = instantAt(model, time);
    yield instant.matrices;
    for (const visual of [...obstacles.values()].flatMap(({ visuals }) => visuals)) {
      if (isShown(instant, model.visuals[visual].node)) yield verticesAt(instant, visual);
    }
  }
}

/** A digest of all that decides the frames. */
export async function sceneDigest({ settings, model, cloths, actors, scenePath }: Simulation): Promise<Uint8Array> {
  const keys = JSON.stringify(settings, (key, value) => IDLE_KEYS.includes(key) ? undefined : value);
  const digests = [await digestOf(keys)];
  for (const path of model.sources) {
    if (path !== scenePath) digests.push(await digestOf(await Deno.readFile(path).catch(() => "")));
  }
  for (const { start, rest } of cloths) digests.push(await digestOf(start), await digestOf(rest.positions));
  for (const data of actorData(actors)) digests.push(await digestOf(data));
  return digestOf(digests.join("\n"));
}

export async function packState(state: SolverState, digest: Uint8Array): Promise<Uint8Array[]> {
  const { positions, velocities } = state;
  const numbers = new Float64Array(COUNTERS + 2 * positions.length);
  numbers.set([state.steps, state.time, state.drivingSpeed]);
  numbers.set(positions, COUNTERS);
  numbers.set(velocities, COUNTERS + positions.length);
  return [digest, await digestOf(numbers), bytesOf(numbers)];
}

export async function unpackState(
  bytes: Uint8Array,
  digest: Uint8Array,
): Promise<SolverState | "damaged" | "another scene"> {
  const body = bytes.slice(2 * DIGEST);
  if (!sameBytes(await digestOf(body), bytes.subarray(DIGEST, 2 * DIGEST))) return "damaged";
  if (!sameBytes(digest, bytes.subarray(0, DIGEST))) return "another scene";
  const numbers = new Float64Array(body.buffer);
  const [steps, time, drivingSpeed] = numbers;
  const middle = COUNTERS + (numbers.length - COUNTERS) / 2;
  return { steps, time, drivingSpeed, positions: numbers.slice(COUNTERS, middle), velocities: numbers.slice(middle) };
}
