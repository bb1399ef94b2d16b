// NGL's binary bake, PC2 and MDD.
import type { Warn } from "../../base/errors.ts";
import { type ByteSource, sourceOf } from "../../io/byte_source.ts";
import { checkTimes } from "../shared/checks.ts";
import {
  cacheFrames,
  cacheHeader,
  type CacheLayout,
  checkLayout,
  readFloats,
  readPc2Header,
} from "../shared/point_cache.ts";
import type { MotionReader } from "../shared/reading.ts";
import { attachBake, type Bake, timesOf } from "./attach.ts";

function reader(parse: (source: ByteSource, warn: Warn, fps?: number) => Bake): MotionReader {
  return async (file, model, { warn, fps }) =>
    attachBake(parse(await sourceOf(file), warn, fps), model, { file, warn });
}

function numberedBake(source: ByteSource, layout: CacheLayout, start: number, step: number, fps?: number): Bake {
  const numbers = new Float64Array(layout.frames).map((_, i) => Number((start + i * step).toFixed(6)));
  return { vertices: layout.vertices, numbers, times: timesOf(numbers, fps), frame: cacheFrames(source, layout) };
}

export const readBakeBinary: MotionReader = reader((source, warn, fps) => {
  const view = cacheHeader(source, 27, "ngl::binpb");
  const layout = { offset: 27, frames: view.getUint32(10, true), vertices: view.getUint32(18, true) };
  checkLayout(source, layout, warn);
  return numberedBake(source, layout, view.getInt32(22, true), 1, fps);
});

export const readPc2: MotionReader = reader((source, warn, fps) => {
  const { layout, start, step } = readPc2Header(source, warn);
  return numberedBake(source, layout, start, step, fps);
});

export const readMdd: MotionReader = reader((source, warn, fps) => {
  const view = cacheHeader(source, 8);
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
  return { vertices: layout.vertices, times, frame: cacheFrames(source, layout) };
});
