type NumberArray = Float32Array | Float64Array | Uint32Array | Int32Array;

/** A typed array that doubles as a reader fills it, for counts that a file does not state or cannot be trusted on. */
export class Growing<T extends NumberArray> {
  values: T;
  length = 0;

  constructor(readonly type: new (length: number) => T, capacity = 256) {
    this.values = new type(capacity);
  }

  /** Makes room for `count` more, and returns the array to write them to, from `length` on. */
  reserve(count: number): T {
    if (this.length + count > this.values.length) {
      const larger = new this.type(Math.max(this.length + count, this.values.length * 2));
      larger.set(this.values);
      this.values = larger;
    }
    return this.values;
  }

  push(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  /** The values so far, in an array of just that length. */
  finish(): T {
    return (this.length === this.values.length ? this.values : this.values.slice(0, this.length)) as T;
  }
}
