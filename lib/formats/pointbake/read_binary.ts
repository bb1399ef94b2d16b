// NGL's binary bake, PC2 and MDD: a header, then x y z as 32-bit floats, frame after frame.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { type ByteSource, sourceOf } from "../../io/byte_source.ts";
import type { VertexCache } from "../../model/geometry.ts";
import { checkFinite, checkTimes } from "../shared/checks.ts";
import type { MotionReader } from "../shared/reading.ts";
import { attachBake, type Bake, packedFrames, timesOf } from "./attach.ts";

/** A larger cache plays from disk. */
const RESIDENT_BYTES = 32 * 2 ** 20;

interface Layout {
  /** Where the positions begin. */
  offset: number;
  frames: number;
  vertices: number;
  isBigEndian?: boolean;
}

function header(source: ByteSource, size: number, magic = ""): DataView {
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

function checkLayout({ name: file, size }: ByteSource, { offset, frames, vertices }: Layout, warn: Warn): void {
  const needed = offset + frames * vertices * 12;
  const claim = `${frames} frames of ${vertices} vertices take ${needed} bytes`;
  checkLimit("vertices", vertices, { file });
  checkLimit("frames", frames, { file });
  if (size < needed) throw new ArcstackError(`${claim}, but the file has ${size}. Is it cut short?`, { file });
  if (size > needed) warn(`${file}: ${claim}; the ${size - needed} after them are ignored.`);
}

function readFloats(source: ByteSource, offset: number, count: number, isBigEndian?: boolean): Float32Array {
  const { buffer } = source.read(offset, new Uint8Array(count * 4));
  const view = new DataView(buffer);
  if (isBigEndian) {
    for (let at = 0; at < count * 4; at += 4) view.setInt32(at, view.getInt32(at), true);
  }
  return new Float32Array(buffer);
}

function framesOf(source: ByteSource, { offset, frames, vertices, isBigEndian }: Layout): VertexCache["frame"] {
  const read = (first: number, count: number, what: string): Float32Array => {
    const values = readFloats(source, offset + first * vertices * 12, count * vertices * 3, isBigEndian);
    return checkFinite(values, what, source.name);
  };
  if (source.size <= RESIDENT_BYTES) return packedFrames(read(0, frames, "the frames"), vertices);
  const latest = new Map<number, Float32Array>();
  return (index) => {
    const frame = latest.get(index) ?? read(index, 1, `frame ${index}`);
    latest.delete(index);
    latest.set(index, frame);
    if (latest.size > 2) latest.delete(latest.keys().next().value!);
    return frame;
  };
}

function reader(parse: (source: ByteSource, warn: Warn, fps?: number) => Bake): MotionReader {
  return async (file, model, { warn, fps }) =>
    attachBake(parse(await sourceOf(file), warn, fps), model, { file, warn });
}

function numberedBake(source: ByteSource, layout: Layout, start: number, step: number, fps?: number): Bake {
  const numbers = new Float64Array(layout.frames).map((_, i) => Number((start + i * step).toFixed(6)));
  return { vertices: layout.vertices, numbers, times: timesOf(numbers, fps), frame: framesOf(source, layout) };
}

export const readBakeBinary: MotionReader = reader((source, warn, fps) => {
  const view = header(source, 27, "ngl::binpb");
  const layout = { offset: 27, frames: view.getUint32(10, true), vertices: view.getUint32(18, true) };
  checkLayout(source, layout, warn);
  return numberedBake(source, layout, view.getInt32(22, true), 1, fps);
});

export const readPc2: MotionReader = reader((source, warn, fps) => {
  const view = header(source, 32, "POINTCACHE2");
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
  return numberedBake(source, layout, start, step, fps);
});

export const readMdd: MotionReader = reader((source, warn, fps) => {
  const view = header(source, 8);
  const layouts = [true, false].map((isBigEndian) => {
    const frames = view.getUint32(0, !isBigEndian);
    return { offset: 8 + frames * 4, frames, vertices: view.getUint32(4, !isBigEndian), isBigEndian };
  });
  // There is no mark to know it by, so the size tells the rare little-endian file.
  const layout = layouts.find((it) => it.offset + it.frames * it.vertices * 12 === source.size) ?? layouts[0];
  checkLayout(source, layout, warn);
  let times = checkTimes(
    Float64Array.from(readFloats(source, 8, layout.frames, layout.isBigEndian)),
    "the frames",
    source.name,
  );
  if (times.length > 1 && times[0] === times.at(-1)) {
    warn(`${source.name}: all frames have the same time, so they are spaced evenly.`);
    times = timesOf(times.map((_, frame) => frame), fps);
  }
  return { vertices: layout.vertices, times, frame: framesOf(source, layout) };
});
