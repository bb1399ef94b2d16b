// A scene in the terms that glTF and three share: nodes with translation, rotation and scale, one index for all of a
// vertex's attributes, and keys. Colours are linear.
import { IDENTITY, type Mat4, matrixAt } from "../../../math/matrix.ts";
import { hasShear, splitShear, toTrs, type Trs, TRS_PARTS, type TrsPart } from "../../../math/trs.ts";
import type { Keys } from "../../../model/keys.ts";
import type { Material } from "../../../model/material.ts";
import type { Take } from "../takes.ts";

export interface TrsMesh {
  /** The file's vertices in their order, then the copies that seams need. */
  positions: Float32Array;
  triangles: Uint32Array;
  normals?: Float32Array;
  /** The sets of texture coordinates. */
  uvSets: Float32Array[];
  /** Four for each vertex: a unit vector, then 1 or -1. */
  tangents?: Float32Array;
  colors?: Float32Array;
  /** Sets of four for each vertex, heaviest first. */
  influences: { joints: Uint16Array; weights: Float32Array }[];
  groups: { start: number; count: number; material: number }[];
  targets: { name: string; positions: Float32Array; normals?: Float32Array; tangents?: Float32Array }[];
}

/** Its `color` is linear, and its mesh has the texture coordinates for all of its pictures. */
export type TrsMaterial = Material;

export interface TrsVisual {
  mesh: TrsMesh;
  materials: TrsMaterial[];
  weights: number[];
  skin?: { joints: number[]; inverseBinds: Float32Array };
}

/** Looks along its node's -z. `height` is a full angle for perspective, and a length otherwise. */
export interface TrsCamera {
  projection: "perspective" | "orthographic";
  height: number;
  aspect?: number;
  near: number;
  far: number;
}

export interface TrsNode {
  name: string;
  /** Another node, or -1. */
  parent: number;
  trs: Trs;
  visual?: TrsVisual;
  camera?: TrsCamera;
}

/** Its values have 64 bits or, to save memory, 32. */
export type TrsKeys = Omit<Keys, "values"> & { values: Float64Array | Float32Array };

export interface TrsChannel {
  node: number;
  part: TrsPart | "weights";
  keys: TrsKeys;
}

export interface Sampled {
  times: Float64Array;
  /** Affine, sixteen numbers for each time. */
  matrices: Float64Array;
  interpolation: "step" | "linear";
}

/** How a node moves in one take: by keys that are ready, or by matrices. */
export type Placement = Record<TrsPart, Keys> | Sampled;

function partsOf({ times, interpolation }: Sampled, matrices: Mat4[], rest: Trs): Record<TrsPart, Keys> {
  let previous = rest;
  const rows = matrices.map((matrix) => previous = toTrs(matrix, previous));
  const keys = (part: TrsPart): Keys => {
    const [from, to] = TRS_PARTS[part];
    const values = new Float64Array(rows.length * (to - from));
    rows.forEach((row, i) => values.set(row.subarray(from, to), i * (to - from)));
    return { times, values, interpolation };
  };
  return { translation: keys("translation"), rotation: keys("rotation"), scale: keys("scale") };
}

function matricesOf({ times, matrices }: Sampled): Mat4[] {
  return Array.from(times, (_, i) => matrixAt(matrices, i));
}

function isSampled(placement?: Placement): placement is Sampled {
  return placement !== undefined && "matrices" in placement;
}

function staysAt({ values, interpolation }: TrsKeys, rest: ArrayLike<number>): boolean {
  const size = Math.hypot(...Array.from(rest));
  return interpolation !== "cubic" &&
    values.every((value, i) => Math.abs(value - rest[i % rest.length]) <= 1e-12 * size);
}

export class TrsScene {
  readonly nodes: TrsNode[] = [];
  /** For each take. */
  readonly channels: TrsChannel[][];
  /** What had to be left out. */
  readonly losses = new Set<string>();

  constructor(readonly takes: Take[]) {
    this.channels = takes.map(() => []);
  }

  /** Adds a node and returns its index. If it is ever sheared, it gets a parent that holds half of its matrix. */
  add(name: string, parent: number, rest: Mat4 = IDENTITY, placements: (Placement | undefined)[] = []): number {
    if (!hasShear(rest) && !placements.some((one) => isSampled(one) && matricesOf(one).some(hasShear))) {
      const node = this.#push(name, parent, rest);
      placements.forEach((one, take) => one && this.#move(take, node, one));
      return node;
    }
    const atRest = splitShear(rest);
    const outer = this.#push(`${name} (shear)`, parent, atRest.outer);
    const inner = this.#push(name, outer, atRest.inner);
    placements.forEach((one, take) => {
      if (isSampled(one)) {
        let previous = atRest;
        const pairs = matricesOf(one).map((matrix) => previous = splitShear(matrix, previous.inner));
        this.#move(take, outer, partsOf(one, pairs.map((pair) => pair.outer), this.nodes[outer].trs));
        this.#move(take, inner, partsOf(one, pairs.map((pair) => pair.inner), this.nodes[inner].trs));
      } else if (one) {
        this.#move(take, outer, one);
        this.#move(take, inner, { times: Float64Array.of(0), matrices: IDENTITY, interpolation: "step" });
      }
    });
    return inner;
  }

  /** Keys that only repeat the node's own value are dropped. */
  animate(take: number, channel: TrsChannel): void {
    const { trs, visual } = this.nodes[channel.node];
    const rest = channel.part === "weights" ? visual!.weights : trs.subarray(...TRS_PARTS[channel.part]);
    if (!staysAt(channel.keys, rest)) this.channels[take].push(channel);
  }

  #push(name: string, parent: number, matrix: Mat4): number {
    return this.nodes.push({ name, parent, trs: toTrs(matrix) }) - 1;
  }

  #move(take: number, node: number, placement: Placement): void {
    const parts = isSampled(placement) ? partsOf(placement, matricesOf(placement), this.nodes[node].trs) : placement;
    for (const part of Object.keys(TRS_PARTS) as TrsPart[]) this.animate(take, { node, part, keys: parts[part] });
  }
}

/**
 * Key times in 32 bits, strictly rising. They are rounded down, so that a step has been taken at its exact time; but
 * of equal times, the earlier key must still hold then.
 */
export function storedTimes(times: Float64Array): Float32Array<ArrayBuffer> {
  const stored = Float32Array.from(times, (time) => time + 0);
  const bits = new Int32Array(stored.buffer);
  times.forEach((time, i) => {
    if (times[i + 1] === time) bits[i] += stored[i] < time ? 1 : 0;
    else if (stored[i] > time) bits[i]--;
    if (i > 0 && bits[i] <= bits[i - 1]) bits[i] = bits[i - 1] + 1;
  });
  return stored;
}
