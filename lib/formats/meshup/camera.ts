import { ArcstackError, located } from "../../base/errors.ts";
import { readTable } from "../../codecs/table/read.ts";
import type { InputFile } from "../../io/input.ts";
import { transformDirection } from "../../math/matrix.ts";
import { add, length, scaled, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import type { Camera } from "../../model/camera.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import { Cursor } from "../../model/keys.ts";
import type { Model } from "../../model/model.ts";
import { durationOf } from "../../model/timeline.ts";
import { WORLD } from "../../model/tree.ts";
import type { ReadContext } from "../shared/reading.ts";
import { secondsOfFirstColumn } from "../shared/row_times.ts";
import { meshUpSettingsOf } from "./settings.ts";

const FIELD_OF_VIEW = Math.PI / 4;

/** Reads a `.cam` file. A row whose flag is set is reached by a glide; any other by a cut. */
export async function readCamera(file: InputFile, model: Model, context: ReadContext): Promise<Clip> {
  const { warn } = context;
  const { axes } = meshUpSettingsOf(model);
  const table = await readTable(file, warn, { needed: 7, optional: 1, reason: "the time, the target and the eye" });
  const rows = Array.from({ length: table.rows }, (_, index) => {
    const row = table.values.subarray(index * table.columns, (index + 1) * table.columns);
    const [target, eye] = [1, 4].map((at) => transformDirection(axes, vectorAt(row, at)));
    const place = { file: file.name, line: table.lineOf(index) };
    if (length(subtract(target, eye)) === 0) {
      throw new ArcstackError("the eye is at the target. Move one of them.", place);
    }
    return { time: row[0], target, eye, glides: Boolean(row[7]), place };
  });
  const early = rows.find((row, index) => row.time < rows[index - 1]?.time);
  if (early) warn(located(`time ${early.time} is out of order; the rows are sorted by time.`, early.place));
  rows.sort((a, b) => a.time - b.time);

  const settings = { place: { file: file.name }, names: table.names, busyUntil: durationOf(model) };
  const times = secondsOfFirstColumn(Float64Array.from(rows, ({ time }) => time), settings, context);
  const cursor = new Cursor(times);
  const up = vectorAt(axes, 4);
  const at = (time: number): Camera => {
    const { before, after, fraction, held } = cursor.seek(time);
    const blend = (part: "eye" | "target"): Vec3 =>
      rows[after].glides
        ? add(scaled(rows[before][part], 1 - fraction), scaled(rows[after][part], fraction))
        : rows[held][part];
    return {
      eye: blend("eye"),
      target: blend("target"),
      up,
      projection: "perspective",
      extent: FIELD_OF_VIEW,
      across: "height",
    };
  };
  return createClip(file.stem, { cameras: [{ node: WORLD, times, at }] });
}
