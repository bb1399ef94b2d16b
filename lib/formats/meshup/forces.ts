import { ArcstackError, located } from "../../base/errors.ts";
import { readTable, timeColumn } from "../../codecs/table/read.ts";
import type { InputFile } from "../../io/input.ts";
import { type Arrow, type Clip, createClip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import { durationOf } from "../../model/timeline.ts";
import { WORLD } from "../../model/tree.ts";
import type { ReadContext } from "../shared/reading.ts";
import { secondsOfFirstColumn } from "../shared/row_times.ts";
import { meshUpSettingsOf } from "./settings.ts";

const ROW = "a row is the time, then nine numbers for each force: position, force and torque";

/** Reads a `.ff` file. */
export async function readForces(file: InputFile, model: Model, context: ReadContext): Promise<Clip> {
  const { warn } = context;
  const table = await readTable(file, warn);
  const { values, columns, rows } = table;
  const groups = Math.floor((columns - 1) / 9);
  const place = { file: file.name, line: table.lineOf(0) };
  const settings = { place, names: table.names, busyUntil: durationOf(model) };
  const times = secondsOfFirstColumn(timeColumn(table, file, warn), settings, context);
  if (groups === 0) throw new ArcstackError(`the row has ${columns} values, but ${ROW}.`, place);
  if (columns > groups * 9 + 1) warn(located(`the last ${(columns - 1) % 9} columns are not used: ${ROW}.`, place));
  const arrows: Arrow[] = [];
  for (let first = 1; first < groups * 9; first += 9) {
    for (const [kind, skip] of [["force", 0], ["torque", 3]] as const) {
      const keys = new Float64Array(rows * 6).map((_, i) =>
        values[Math.floor(i / 6) * columns + first + i % 6 + (i % 6 < 3 ? 0 : skip)]
      );
      arrows.push({
        kind,
        node: WORLD,
        keys: { times, values: keys, interpolation: "linear" },
        ...meshUpSettingsOf(model).arrows[kind],
      });
    }
  }
  return createClip(file.stem, { arrows });
}
