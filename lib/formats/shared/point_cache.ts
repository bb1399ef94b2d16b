// Binary vertex caches: a header, then x y z as 32-bit floats, frame after frame.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { ByteSource } from "../../io/byte_source.ts";
import type { VertexCache } from "../../model/geometry.ts";
import { checkFinite } from "./checks.ts";

/** A larger cache plays from disk. */
export const RESIDENT_BYTES = 32 * 2 ** 20;

export interface CacheLayout {
  /** Where the positions begin. */
  offset: number;
  frames: number;
  vertices: number;
  isBigEndian?: boolean;
}

export function cacheHeader(source: ByteSource, size: number, magic = ""): DataView {
  const bytes = source.read(0, new Uint8Array(Math.min(size, source.size)));
  const file = source.name;
  const found = String.fromCharCode(...bytes.subarray(0, magic.length));
  if (!magic.startsWith(found)) {
    const hint = /\.bin$/i.test(file) ? " If it is a glTF's buffer, name only the .gltf." : "";
    throw new ArcstackError(`expected it to begin with ${magic}, found ${quote(found)}.${hint}`, { file });
  }
  if (bytes.length < size) throw new ArcstackError(`the file is cut short: it has ${bytes.length} bytes.`, { file });
  return new DataView(bytes.buffer);
}

export function checkLayout(
  { name: file, size }: ByteSource,
  { offset, frames, vertices }: CacheLayout,
  warn: Warn,
): void {
  const needed = offset + frames * vertices * 12;
  const claim = `${frames} frames of ${vertices} vertices take ${needed} bytes`;
  checkLimit("vertices", vertices, { file });
  checkLimit("frames", frames, { file });
  if (size < needed) throw new ArcstackError(`${claim}, but the file has ${size}. Is it cut short?`, { file });
  if (size > needed) warn(`${file}: ${claim}; the ${size - needed} after them are ignored.`);
}

export function readFloats(source: ByteSource, offset: number, count: number, isBigEndian?: boolean): Float32Array {
  const { buffer } = source.read(offset, new Uint8Array(count * 4));
  const view = new DataView(buffer);
  if (isBigEndian) {
    for (let at = 0; at < count * 4; at += 4) view.setInt32(at, view.getInt32(at), true);
  }
  return new Float32Array(buffer);
}

/** Frames that lie one after another in an array. */
export function packedFrames(values: Float32Array, vertices: number): VertexCache["frame"] {
  return (index) => values.subarray(index * vertices * 3, (index + 1) * vertices * 3);
}

/** Reads each frame when it is asked for, and keeps the latest two. */
export function framesOnDemand(read: VertexCache["frame"]): VertexCache["frame"] {
  const latest = new Map<number, Float32Array>();
  return (index) => {
    const frame = latest.get(index) ?? read(index);
    latest.delete(index);
    latest.set(index, frame);
    if (latest.size > 2) latest.delete(latest.keys().next().value!);
    return frame;
  };
}

export function cacheFrames(source: ByteSource, layout: CacheLayout): VertexCache["frame"] {
  const { offset, frames, vertices, isBigEndian } = layout;
  const read = (first: number, count: number, what: string): Float32Array => {
    const values = readFloats(source, offset + first * vertices * 12, count * vertices * 3, isBigEndian);
    return checkFinite(values, what, source.name);
  };
  if (source.size <= RESIDENT_BYTES) return packedFrames(read(0, frames, "the frames"), vertices);
  return framesOnDemand((index) => read(index, 1, `frame ${index}`));
}

/** A PC2 file's layout, the frame number of its first sample, and the frames from one sample to the next. */
export function readPc2Header(source: ByteSource, warn: Warn): { layout: CacheLayout; start: number; step: number } {
  const view = cacheHeader(source, 32, "POINTCACHE2");
  const file = source.name;
  const version = view.getInt32(12, true);
  const layout = { offset: 32, frames: view.getUint32(28, true), vertices: view.getUint32(16, true) };
  // A step of 0.1 is stored as 0.100000001, which would take every tenth sample off its frame.
  const [start, step] = [20, 24].map((at) => Number(view.getFloat32(at, true).toPrecision(7)));
  if (version !== 1) throw new ArcstackError(`expected PC2 version 1, found ${version}.`, { file });
  if (!Number.isFinite(start + step) || (step <= 0 && layout.frames > 1)) {
    throw new ArcstackError(`expected a start frame and a step above 0, found ${start} and ${step}.`, { file });
  }
  checkLayout(source, layout, warn);
  return { layout, start, step };
}
