// The memory of the kernel that reads the usual lines of OBJ, BVH, tables and point bakes. All readers share it, so nothing in
// it outlasts an `await`.
import type { Growing } from "../../base/growing.ts";
import * as kernel from "../../kernels/parse.wasm";
import type { Scanner } from "./scanner.ts";

export { kernel };

const PAGE = 65536;
const LF = 10;

/** The kernel's own constants lie in the first page. */
export const ADDRESS = { state: PAGE, text: PAGE + 256, results: 3 * PAGE };

const memory = kernel.memory as WebAssembly.Memory;

function viewsOf(buffer: ArrayBufferLike) {
  return {
    bytes: new Uint8Array(buffer),
    words: new Uint32Array(buffer),
    floats: new Float32Array(buffer),
    doubles: new Float64Array(buffer),
  };
}

let views = viewsOf(memory.buffer);

/** Views of the whole memory, with room for this many bytes of results. Earlier views may be void after this. */
export function memoryFor(resultBytes: number): ReturnType<typeof viewsOf> {
  const missing = ADDRESS.results + resultBytes - views.bytes.length;
  if (missing > 0) {
    memory.grow(Math.ceil(missing / PAGE));
    views = viewsOf(memory.buffer);
  }
  return views;
}

/** Copies results out of the kernel's memory. */
export function append<T extends Float32Array | Float64Array | Uint32Array>(list: Growing<T>, results: T): void {
  list.reserve(results.length).set(results, list.length);
  list.length += results.length;
}

/** Rows of numbers in the kernel's memory. `table` is their address, and `scratch` that of 32 free bytes a row, and 32 more. */
export interface Block {
  doubles: Float64Array;
  table: number;
  frames: number;
  width: number;
  scratch: number;
}

/** A quaternion for each row, in the kernel's memory: the turns about coordinate axes, with the first outermost. */
export function rotationsOf(
  block: Block,
  turns: { axis: number; column: number; degreesPerUnit?: number }[],
): Float64Array {
  const { doubles, table, frames, width, scratch } = block;
  kernel.clearRotations(scratch, frames);
  for (const { axis, column, degreesPerUnit = 1 } of turns) {
    kernel.turn(scratch, frames, axis, table + column * 8, width * 8, degreesPerUnit);
  }
  kernel.finishRotations(scratch, frames);
  return doubles.subarray(scratch / 8, scratch / 8 + frames * 4);
}

/** Reads the text between two addresses, and returns the address where it stopped. */
type KernelReader = (at: number, end: number) => number;

/** A copy, in the kernel's memory, of the piece of text where a scanner stands. */
export class TextWindow {
  static readonly SIZE = PAGE;
  #start = 0;
  #end = 0;
  #linesEnd = 0;

  constructor(readonly scanner: Scanner) {}

  /** Moves the scanner past what the kernel reads. False if that is nothing. */
  read(reader: KernelReader): boolean {
    // An element that is cut off at the window's end must be seen whole.
    if (this.scanner.at + 1024 > this.#end) this.#slide();
    return this.#run(reader, this.#end);
  }

  /** The same, with whole lines only. */
  readLines(reader: KernelReader): boolean {
    if (this.scanner.at >= this.#linesEnd) this.#slide();
    return this.#run(reader, this.#linesEnd);
  }

  #run(reader: KernelReader, end: number): boolean {
    const { scanner } = this;
    const { at } = scanner;
    const shift = ADDRESS.text - this.#start;
    scanner.at = reader(at + shift, end + shift) - shift;
    return scanner.at > at;
  }

  #slide(): void {
    const { bytes, at } = this.scanner;
    if (this.#end === bytes.length) return;
    const piece = bytes.subarray(at, at + TextWindow.SIZE);
    const into = memoryFor(0).bytes;
    into.set(piece, ADDRESS.text);
    into[ADDRESS.text + piece.length] = LF;
    this.#start = at;
    this.#end = at + piece.length;
    this.#linesEnd = at + piece.lastIndexOf(LF) + 1;
  }
}
