import { CONTACT_SIZE, type Contacts } from "../collision/contacts.ts";
import type { Graph } from "../sparse/matrix.ts";
import type { Iterate } from "./dynamics.ts";
import type { Fabric } from "./fabric.ts";

/**
 * The Signorini-Coulomb law. Turns `d`, a relative motion without contact, into the impulse that takes off, sticks or
 * slips against the normal at `at`. Returns false for take-off.
 */
function applyLaw(d: Float64Array, normals: Float64Array, at: number, friction: number): boolean {
  const nx = normals[at], ny = normals[at + 1], nz = normals[at + 2];
  const normal = d[0] * nx + d[1] * ny + d[2] * nz;
  if (normal > 0) {
    d[0] = d[1] = d[2] = 0;
    return false;
  }
  const x = d[0] - normal * nx, y = d[1] - normal * ny, z = d[2] - normal * nz;
  const sliding = Math.sqrt(x * x + y * y + z * z), grip = -friction * normal;
  const share = sliding <= grip ? 1 : grip / sliding;
  d[0] = -normal * nx - share * x, d[1] = -normal * ny - share * y, d[2] = -normal * nz - share * z;
  return true;
}

/** The contact impulses of one step, worked out again in each iteration. */
export class Friction {
  readonly #fabric: Fabric;
  readonly #table: number[][];
  readonly #slots: Int32Array;
  /** 0 for a held vertex, which no impulse moves. */
  readonly #inverseMasses: Float64Array;
  /** The sum of the self-contact impulses on each slot. */
  readonly #sums: Float64Array;
  readonly #d = new Float64Array(3);

  constructor(fabric: Fabric, table: number[][], held: Uint8Array, layout: { slots: Int32Array; slotCount: number }) {
    this.#fabric = fabric;
    this.#table = table;
    this.#slots = layout.slots;
    this.#inverseMasses = fabric.masses.map((mass, i) => held[i] ? 0 : 1 / mass);
    this.#sums = new Float64Array(4 * layout.slotCount);
  }

  /** Returns what adds the impulses to the residual. */
  begin(state: Iterate, contacts: Contacts, pairs: Contacts, levels: Graph | undefined): () => void {
    this.#sums.fill(0);
    const touching = this.#packContacts(contacts), paired = levels && this.#packPairs(pairs, levels);
    return () => {
      this.#pushFromObstacles(state, touching, paired !== undefined);
      if (paired) this.#pushApart(state, paired);
    };
  }

  #packContacts({ count, ends, numbers }: Contacts) {
    const { masses, materials } = this.#fabric;
    const places = new Int32Array(count), mass = new Float64Array(count), friction = new Float64Array(count);
    for (let k = 0; k < count; k++) {
      const vertex = ends[2 * k];
      places[k] = 4 * this.#slots[vertex];
      mass[k] = masses[vertex];
      friction[k] = this.#table[materials[vertex]][ends[2 * k + 1]];
    }
    return { numbers, places, mass, friction, impulses: new Float64Array(3 * count), active: new Int32Array(count) };
  }

  #packPairs({ count, ends, numbers }: Contacts, { starts, columns }: Graph) {
    const places = new Int32Array(2 * count), data = new Float64Array(PAIR_SIZE * count), { materials } = this.#fabric;
    for (let k = 0, at = 0; k < count; k++, at += PAIR_SIZE) {
      const pair = columns[k], a = ends[2 * pair], b = ends[2 * pair + 1];
      places[2 * k] = 4 * this.#slots[a], places[2 * k + 1] = 4 * this.#slots[b];
      for (let axis = 0; axis < 3; axis++) data[at + axis] = numbers[CONTACT_SIZE * pair + axis];
      const inverse = (data[at + INVERSE_A] = this.#inverseMasses[a]) + (data[at + INVERSE_B] = this.#inverseMasses[b]);
      data[at + MASS] = inverse > 0 ? 1 / inverse : 0;
      data[at + FRICTION] = this.#table[materials[a]][materials[b]];
    }
    return { starts, places, data };
  }

  #pushFromObstacles({ velocities: u, residual }: Iterate, contacts: PackedContacts, onlyLast: boolean): void {
    const { numbers, places, mass, friction, impulses, active } = contacts, sums = this.#sums, d = this.#d;
    let count = 0;
    for (let k = 0; k < places.length; k++) {
      const i = places[k], at = CONTACT_SIZE * k, m = mass[k];
      d[0] = residual[i] + sums[i] + m * (u[i] - numbers[at + 3]);
      d[1] = residual[i + 1] + sums[i + 1] + m * (u[i + 1] - numbers[at + 4]);
      d[2] = residual[i + 2] + sums[i + 2] + m * (u[i + 2] - numbers[at + 5]);
      if (!applyLaw(d, numbers, at, friction[k])) continue;
      // ProjectiveFriction adds up a vertex's obstacles, but with any self-contact the last one replaces the others.
      // Writing whole values here, and increments otherwise, does both.
      impulses[3 * count] = onlyLast ? residual[i] + d[0] : d[0];
      impulses[3 * count + 1] = onlyLast ? residual[i + 1] + d[1] : d[1];
      impulses[3 * count + 2] = onlyLast ? residual[i + 2] + d[2] : d[2];
      active[count++] = i;
    }
    for (let k = 0, keep = onlyLast ? 0 : 1; k < count; k++) {
      const i = active[k];
      residual[i] = keep * residual[i] + impulses[3 * k];
      residual[i + 1] = keep * residual[i + 1] + impulses[3 * k + 1];
      residual[i + 2] = keep * residual[i + 2] + impulses[3 * k + 2];
    }
  }

  /** One sweep over the levels. The pairs of a level all see the sums from before it. */
  #pushApart({ velocities: u, residual }: Iterate, { starts, places, data }: PackedPairs): void {
    const sums = this.#sums, d = this.#d;
    for (let level = 0; level + 1 < starts.length; level++) {
      for (let k = starts[level]; k < starts[level + 1]; k++) {
        const a = places[2 * k], b = places[2 * k + 1], at = PAIR_SIZE * k;
        const wa = data[at + INVERSE_A], wb = data[at + INVERSE_B], mass = data[at + MASS];
        const x = data[at + IMPULSE], y = data[at + IMPULSE + 1], z = data[at + IMPULSE + 2];
        d[0] = u[a] - u[b] + (residual[a] + sums[a] - x) * wa - (residual[b] + sums[b] + x) * wb;
        d[1] = u[a + 1] - u[b + 1] + (residual[a + 1] + sums[a + 1] - y) * wa -
          (residual[b + 1] + sums[b + 1] + y) * wb;
        d[2] = u[a + 2] - u[b + 2] + (residual[a + 2] + sums[a + 2] - z) * wa -
          (residual[b + 2] + sums[b + 2] + z) * wb;
        applyLaw(d, data, at, data[at + FRICTION]);
        data[at + CHANGE] = (data[at + IMPULSE] = mass * d[0]) - x;
        data[at + CHANGE + 1] = (data[at + IMPULSE + 1] = mass * d[1]) - y;
        data[at + CHANGE + 2] = (data[at + IMPULSE + 2] = mass * d[2]) - z;
      }
      spread(sums, places, data, CHANGE, starts[level], starts[level + 1]);
    }
    spread(residual, places, data, IMPULSE, 0, places.length / 2);
  }
}

// The numbers of a pair, after its normal.
const INVERSE_A = 3, INVERSE_B = 4, MASS = 5, FRICTION = 6, IMPULSE = 7, CHANGE = 10, PAIR_SIZE = 13;

interface PackedContacts {
  numbers: Float64Array;
  places: Int32Array;
  mass: Float64Array;
  friction: Float64Array;
  impulses: Float64Array;
  active: Int32Array;
}

interface PackedPairs {
  starts: Int32Array;
  places: Int32Array;
  data: Float64Array;
}

/** Adds a vector of each pair to its first vertex, and subtracts it from its second. */
function spread(out: Float64Array, places: Int32Array, data: Float64Array, field: number, from: number, to: number) {
  for (let k = from; k < to; k++) {
    const a = places[2 * k], b = places[2 * k + 1], at = PAIR_SIZE * k + field;
    const x = data[at], y = data[at + 1], z = data[at + 2];
    out[a] += x, out[a + 1] += y, out[a + 2] += z;
    out[b] -= x, out[b + 1] -= y, out[b + 2] -= z;
  }
}
