import { Growing } from "../../base/growing.ts";
import { addBvhJoints } from "./joints.ts";
import { located, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { warnOfCutNumber } from "../../codecs/text/cut_number.ts";
import { ADDRESS, append, kernel, memoryFor, TextWindow } from "../../codecs/text/parse_kernel.ts";
import { type Clip, type CoordinateColumn, createClip } from "../../model/clip.ts";
import { addClip, createModel } from "../../model/model.ts";
import type { ModelReader } from "../shared/reading.ts";
import { type BvhJoint, BvhScanner, readHierarchy } from "./hierarchy.ts";
import { JointKeys } from "./joint_keys.ts";

const LF = 10;

function refuseFrame(scanner: BvhScanner, start: number, width: number): never {
  scanner.at = start;
  const found = scanner.restOfLine().split(/\s+/).length;
  throw scanner.error(`expected ${width} values in a frame, one for each channel, found ${found}.`, start);
}

/** Reads a frame in any spelling. A long one may be wrapped, but must end where a line does. */
function readFrame(scanner: BvhScanner, row: Float64Array): void {
  const start = scanner.at;
  const width = row.length;
  for (let column = 0; column < width; column++) {
    if (!scanner.skipSpace()) {
      throw scanner.error(`the last frame has ${column} of ${width} values. Is the file cut short?`, start);
    }
    row[column] = scanner.value();
  }
  if (scanner.skipBlanks() !== LF) refuseFrame(scanner, start, width);
}

/** Where the frames go: into each joint's keys, and as they are into `rows`. */
interface FrameLists {
  joints: JointKeys[];
  rows: Growing<Float64Array>;
}

/** Turns the frames into keys a few at a time, while they are in the processor's cache, and returns their number. */
function readFrames(scanner: BvhScanner, width: number, { joints, rows }: FrameLists, declared: number): number {
  // A value takes at least two bytes of text. Rotations are made in pairs, so one frame more may be read.
  const tableBytes = TextWindow.SIZE * 4 + width * 16;
  const window = new TextWindow(scanner);
  const { words, doubles } = memoryFor(tableBytes + (TextWindow.SIZE / 2 + 2) * 32);
  const table = ADDRESS.results;
  let total = 0;
  let firstWrapped: number | undefined;
  while (scanner.skipSpace()) {
    const start = scanner.at;
    const isUsual = window.readLines((at, end) => kernel.bvhRows(at, end, width, table, ADDRESS.state));
    if (!isUsual) {
      readFrame(scanner, doubles.subarray(table / 8, table / 8 + width));
      if (scanner.bytes.subarray(start, scanner.at).includes(LF)) firstWrapped ??= start;
    }
    const frames = isUsual ? words[ADDRESS.state / 4] : 1;
    checkLimit("frames", total += frames, scanner);
    append(rows, doubles.subarray(table / 8, table / 8 + frames * width));
    for (const joint of joints) joint.add({ doubles, table, frames, width, scratch: table + tableBytes });
  }
  // Lines that lack values may add up to whole frames. Only the header tells them from frames that are wrapped.
  if (firstWrapped !== undefined && total < declared) refuseFrame(scanner, firstWrapped, width);
  return total;
}

/** What the columns of the MOTION block mean. */
interface Channels {
  joints: BvhJoint[];
  width: number;
  columns: CoordinateColumn[];
}

function readMotion(
  scanner: BvhScanner,
  { joints, width, columns }: Channels,
  warn: Warn,
): Required<Pick<Clip, "frames" | "motions" | "coordinates">> {
  scanner.label("Frames");
  const countAt = scanner.at;
  const declared = scanner.count("the number of frames");
  checkLimit("frames", declared, scanner.place());
  scanner.label("Frame");
  scanner.label("Time");
  const stepAt = scanner.at;
  const step = scanner.value();
  // Some exporters count one frame too few. The header is believed only as far as the file could hold it.
  const room = Math.min(declared + 1, Math.floor(scanner.bytes.length / 2 / width));
  const keys = joints.filter(({ positions, rotations, scales }) => positions.length + rotations.length + scales.length)
    .map((joint) => new JointKeys(joint, room));
  const rows = new Growing(Float64Array, width > 0 ? room * width : 0);
  const frames = width > 0 ? readFrames(scanner, width, { joints: keys, rows }, declared) : declared;
  if (frames > 1 && !(step > 0 && step * frames < Infinity)) {
    throw scanner.error(`the Frame Time must be more than 0 seconds, found ${step}.`, stepAt);
  }
  if (frames !== declared) {
    const hint = frames < declared ? " Is it cut short?" : "";
    warn(located(`the header says ${declared} frames, but the file holds ${frames}.${hint}`, scanner.place(countAt)));
  }
  const times = new Float64Array(frames).map((_, frame) => frame * step);
  const table = { times, values: rows.values.subarray(0, rows.length), interpolation: "linear" as const };
  return {
    frames: { times },
    motions: keys.map((joint) => joint.motion(times)),
    coordinates: columns.length > 0 ? [{ keys: table, columns, blend: "short way" }] : [],
  };
}

export const readBvh: ModelReader = async (file, { warn }) => {
  const scanner = new BvhScanner(await file.plainBytes(), file.name);
  const model = createModel();
  const { joints, columns: width, hasMotion } = readHierarchy(scanner, model.tree);
  const columns = addBvhJoints(model, joints);
  if (!hasMotion) {
    warn(`${file.name}: there is no MOTION block, so the skeleton is at rest. Is the file cut short?`);
    return model;
  }
  const tracks = readMotion(scanner, { joints, width, columns }, warn);
  warnOfCutNumber(scanner.bytes, { file: file.name, warn });
  if (tracks.frames.times.length > 0) addClip(model, createClip(file.stem, tracks));
  return model;
};
