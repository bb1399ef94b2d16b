import type { Cursor } from "../../model/keys.ts";
import { arena } from "./arena.ts";

/** The tracks that share key times. Their keys are copied into rows as they are first needed, a row for each time. */
export class KeyRows {
  readonly #tracks: { values: Float64Array; width: number; offset: number }[] = [];
  width = 0;
  /** The key whose row each slot holds. A key's slot is its low bits. */
  #held = new Int32Array(0);
  #rows = 0;
  address = 0;

  constructor(readonly cursor: Cursor) {}

  /** Returns the track's offset in a row. */
  add(values: Float64Array, width: number): number {
    const offset = this.width;
    this.#tracks.push({ values, width, offset });
    this.width += width;
    return offset;
  }

  /** How many rows to keep in so many numbers: a power of two. */
  slotsWithin(budget: number): number {
    const needed = Math.ceil(Math.log2(this.cursor.times.length)), allowed = Math.floor(Math.log2(budget / this.width));
    return 2 ** Math.max(1, Math.min(needed, allowed));
  }

  place(address: number, rows: number, slots: number): void {
    [this.address, this.#rows, this.#held] = [address, rows, new Int32Array(slots).fill(-1)];
  }

  /** Tells the kernel the two rows around the cursor's time, and the fraction between them. */
  update(): void {
    const { before, after, fraction } = this.cursor;
    arena.words[this.address * 2] = this.#row(before) * 8;
    arena.words[this.address * 2 + 1] = this.#row(after) * 8;
    arena.numbers[this.address + 1] = fraction;
  }

  #row(key: number): number {
    const slot = key & (this.#held.length - 1), row = this.#rows + slot * this.width;
    if (this.#held[slot] === key) return row;
    this.#held[slot] = key;
    for (let track = 0; track < this.#tracks.length; track++) {
      const { values, width, offset } = this.#tracks[track];
      for (let i = 0; i < width; i++) arena.numbers[row + offset + i] = values[key * width + i];
    }
    return row;
  }
}
