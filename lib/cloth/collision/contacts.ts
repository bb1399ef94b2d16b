/** The numbers of a contact: its unit normal, then the obstacle's velocity. */
export const CONTACT_SIZE = 6;

/** A list of contacts that is refilled in every step and keeps its storage. */
export class Contacts {
  count = 0;
  /** Two a contact: the vertex, then the obstacle's material or the other vertex. */
  ends: Int32Array = new Int32Array(2 * 64);
  numbers: Float64Array = new Float64Array(CONTACT_SIZE * 64);

  add(vertex: number, other: number, nx: number, ny: number, nz: number, wx = 0, wy = 0, wz = 0): void {
    if (2 * this.count === this.ends.length) this.#grow();
    const { ends, numbers } = this;
    const at = CONTACT_SIZE * this.count;
    ends[2 * this.count] = vertex;
    ends[2 * this.count++ + 1] = other;
    numbers[at] = nx, numbers[at + 1] = ny, numbers[at + 2] = nz;
    numbers[at + 3] = wx, numbers[at + 4] = wy, numbers[at + 5] = wz;
  }

  #grow(): void {
    const { ends, numbers } = this;
    (this.ends = new Int32Array(2 * ends.length)).set(ends);
    (this.numbers = new Float64Array(2 * numbers.length)).set(numbers);
  }
}

/** What an obstacle is asked in each step. */
export interface ContactQuery {
  positions: Float64Array;
  /** The vertices that can move, rising. */
  free: Int32Array;
  time: number;
  step: number;
}

/** Something that cloth touches and that the cloth does not move. */
export interface Obstacle {
  /** Adds at most one contact a vertex. */
  touch(probe: ContactQuery, contacts: Contacts): void;
}
