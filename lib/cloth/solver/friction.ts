// Packs a step's contacts for the kernel, two to a record; lib/kernels/source/cloth/friction.ts has the law.
import * as kernel from "../../kernels/cloth.wasm";
import { CONTACT_SIZE, type Contacts } from "../collision/contacts.ts";
import type { Graph } from "../sparse/matrix.ts";
import { type Impulses, VERTEX_BYTES } from "./dynamics.ts";
import type { Fabric } from "./fabric.ts";
import type { Area } from "./workspace.ts";

// A record's fields, counted in numbers. Each has a lane for either contact; an empty lane has no mass.
const NORMAL = 2;
const FRICTION = 8;
const MASS = 10;
const INVERSE = 12;
const VELOCITY = 20;
const OTHER_INVERSE = 20;
const RECORD = 28;

/** What touches in one step. `levels` lists the pairs in the order of their sweep. */
export interface StepContacts {
  contacts: Contacts;
  pairs: Contacts;
  levels?: Graph;
}

/** The contact impulses of one step, worked out again in each iteration. */
export class Friction {
  /** 0 for a held vertex, which no impulse moves. */
  readonly #inverses: Float64Array;

  constructor(readonly fabric: Fabric, readonly table: number[][], held: Uint8Array, readonly slots: Int32Array) {
    this.#inverses = fabric.masses.map((mass, i) => held[i] ? 0 : 1 / mass);
  }

  /** The impulses of one step, for `Dynamics.run`. */
  impulses({ contacts, pairs, levels }: StepContacts): Impulses<"obstacles" | "pairs" | "rivals" | "sizes"> {
    const count = Math.ceil(contacts.count / 2);
    const rivals = levels ? rivalsAmong(contacts, this.slots.length) : [];
    const sizes = levels
      ? [...levels.starts.slice(1)].map((end, level) => Math.ceil((end - levels.starts[level]) / 2))
      : [];
    const pairRecords = sizes.reduce((sum, size) => sum + size, 0);
    return {
      bytes: {
        obstacles: 8 * RECORD * count,
        pairs: 8 * RECORD * pairRecords,
        rivals: 4 * rivals.length,
        sizes: 4 * sizes.length,
      },
      begin: (areas) => {
        const u = areas.velocities.at;
        const residual = areas.residual.at;
        const obstacles = areas.obstacles.at;
        this.#packContacts(contacts, areas.obstacles);
        if (levels) this.#packPairs(pairs, levels, areas.pairs);
        areas.rivals.integers.set(rivals);
        areas.sizes.integers.set(sizes);
        return () => {
          kernel.addPairImpulses(pairRecords, areas.pairs.at, residual);
          kernel.findObstacleImpulses(count, obstacles, u, residual);
          kernel.overrule(rivals.length / 2, areas.rivals.at, obstacles);
          kernel.addObstacleImpulses(count, obstacles, residual);
          kernel.pushApart(sizes.length, areas.sizes.at, areas.pairs.at, u, residual);
        };
      },
    };
  }

  #packContacts({ count, ends, numbers }: Contacts, { numbers: fields, integers: places }: Area): void {
    const { masses, materials } = this.fabric;
    for (let k = 0; k < count; k++) {
      const vertex = ends[2 * k];
      const record = RECORD * (k >> 1);
      const at = record + (k & 1);
      places[record + at] = VERTEX_BYTES * this.slots[vertex];
      for (let axis = 0; axis < 3; axis++) {
        fields[at + NORMAL + 2 * axis] = numbers[CONTACT_SIZE * k + axis];
        fields[at + VELOCITY + 2 * axis] = numbers[CONTACT_SIZE * k + 3 + axis];
      }
      fields[at + FRICTION] = this.table[materials[vertex]][ends[2 * k + 1]];
      fields[at + MASS] = masses[vertex];
      fields[at + INVERSE] = this.#inverses[vertex];
    }
  }

  #packPairs(
    { ends, numbers }: Contacts,
    { starts, columns }: Graph,
    { numbers: fields, integers: places }: Area,
  ): void {
    const { materials } = this.fabric;
    const inverses = this.#inverses;
    for (let level = 0, lane = 0; level + 1 < starts.length; level++, lane += lane & 1) {
      for (let k = starts[level]; k < starts[level + 1]; k++, lane++) {
        const pair = columns[k];
        const a = ends[2 * pair];
        const b = ends[2 * pair + 1];
        const record = RECORD * (lane >> 1);
        const at = record + (lane & 1);
        const both = inverses[a] + inverses[b];
        places[record + at] = VERTEX_BYTES * this.slots[a];
        places[record + at + 2] = VERTEX_BYTES * this.slots[b];
        for (let axis = 0; axis < 3; axis++) fields[at + NORMAL + 2 * axis] = numbers[CONTACT_SIZE * pair + axis];
        fields[at + FRICTION] = this.table[materials[a]][materials[b]];
        fields[at + MASS] = both > 0 ? 1 / both : 0;
        fields[at + INVERSE] = inverses[a];
        fields[at + OTHER_INVERSE] = inverses[b];
      }
    }
  }
}

/**
 * Every two contacts of one vertex, the earlier first. ProjectiveFriction adds up a vertex's obstacles, but in a step
 * with any self-contact it keeps only the last that is not in take-off.
 */
function rivalsAmong({ count, ends }: Contacts, vertices: number): number[] {
  const latest = new Int32Array(vertices).fill(-1);
  const before = new Int32Array(count);
  const rivals: number[] = [];
  for (let k = 0; k < count; k++) {
    before[k] = latest[ends[2 * k]];
    latest[ends[2 * k]] = k;
    for (let earlier = before[k]; earlier >= 0; earlier = before[earlier]) rivals.push(earlier, k);
  }
  return rivals;
}
