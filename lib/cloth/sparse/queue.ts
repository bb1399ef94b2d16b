/** A binary heap of the items 0 to size − 1, whose priorities can change. Of equal ones, the lowest item comes first. */
export class Queue {
  readonly #heap: number[] = [];
  readonly #places: Int32Array;
  readonly #priorities: Float64Array;

  constructor(size: number) {
    this.#places = new Int32Array(size).fill(-1);
    this.#priorities = new Float64Array(size);
  }

  set(item: number, priority: number): void {
    this.#priorities[item] = priority;
    this.#settle(item, this.#places[item] < 0 ? this.#heap.push(item) - 1 : this.#places[item]);
  }

  /** Removes the item with the lowest priority. Returns -1 if there is none. */
  pop(): number {
    const first = this.#heap[0] ?? -1;
    const last = this.#heap.pop()!;
    if (this.#heap.length > 0) this.#settle(last, 0);
    this.#places[first] = -1;
    return first;
  }

  #before(a: number, b: number): boolean {
    return (this.#priorities[a] - this.#priorities[b] || a - b) < 0;
  }

  #settle(item: number, at: number): void {
    const heap = this.#heap;
    const places = this.#places;
    for (; at > 0 && this.#before(item, heap[at - 1 >> 1]); at = at - 1 >> 1) places[heap[at] = heap[at - 1 >> 1]] = at;
    for (let child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && this.#before(heap[child + 1], heap[child])) child++;
      if (!this.#before(heap[child], item)) break;
      places[heap[at] = heap[child]] = at;
    }
    places[heap[at] = item] = at;
  }
}
