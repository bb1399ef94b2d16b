import type { Cursor } from "../../model/keys.ts";
import { arena } from "./arena.ts";

/**
 * The tracks that share key times. Their keys are copied into the kernel's memory as they are first needed, a row for
 * each time. The rows are a cache with a fixed number of slots.
 */
export class KeyRows {
  /** `offset` is the track's place in a row. */
  readonly #tracks: { values: Float64Array; width: number; offset: number }[] = [];
  /** Numbers in a row. */
  width = 0;
  /** The address of the record that tells the kernel which two rows to blend. */
  address = 0;
  #rowsAddress = 0;
  /** The key whose row each slot holds, or -1. A key's slot is its low bits. */
  #keyInSlot = new Int32Array(0);

  constructor(readonly cursor: Cursor) {}

  /** Adds a track of `width` numbers to a key, and returns its offset in a row. */
  add(values: Float64Array, width: number): number {
    const offset = this.width;
    this.#tracks.push({ values, width, offset });
    this.width += width;
    return offset;
  }

  /** How many rows to keep in so many numbers: a power of two. */
  slotsWithin(budget: number): number {
    const neededBits = Math.ceil(Math.log2(this.cursor.times.length));
    const allowedBits = Math.floor(Math.log2(budget / this.width));
    return 2 ** Math.max(1, Math.min(neededBits, allowedBits));
  }

  /** Takes a new place in the kernel's memory, with all slots empty. */
  place(address: number, rowsAddress: number, slots: number): void {
    this.address = address;
    this.#rowsAddress = rowsAddress;
    this.#keyInSlot = new Int32Array(slots).fill(-1);
  }

  /** Tells the kernel the two rows around the cursor's time, and the fraction between them. */
  update(): void {
    const { before, after, fraction } = this.cursor;
    arena.words[this.address * 2] = this.#row(before) * 8;
    arena.words[this.address * 2 + 1] = this.#row(after) * 8;
    arena.numbers[this.address + 1] = fraction;
  }

  /** The address of a key's row, which is copied in unless it is there already. */
  #row(key: number): number {
    const slot = key & (this.#keyInSlot.length - 1);
    const row = this.#rowsAddress + slot * this.width;
    if (this.#keyInSlot[slot] === key) return row;

    this.#keyInSlot[slot] = key;
    for (let track = 0; track < this.#tracks.length; track++) {
      const { values, width, offset } = this.#tracks[track];
      for (let i = 0; i < width; i++) arena.numbers[row + offset + i] = values[key * width + i];
    }
    return row;
  }
}
