import { coordinateTracksOf } from "./column_coordinates.ts";
import { ArcstackError, located, quote, type Warn } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { findLayout, type TableLayout } from "../../codecs/table/layout.ts";
import { scanTable, type Table, timeColumn } from "../../codecs/table/read.ts";
import type { InputFile } from "../../io/input.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import type { ReadContext } from "../shared/reading.ts";
import { secondsOfFirstColumn } from "../shared/row_times.ts";
import { type MeshUpChannel, motionTracks, translations } from "./channels.ts";
import { type AnimationHeader, namesColumns, parseColumn, readHeader } from "./header.ts";
import { jointChannels } from "./joints.ts";
import { frameName, isRootName } from "./names.ts";
import { meshUpSettingsOf } from "./settings.ts";

/** What the columns drive. The `node` of a channel in `points` is the index of a point. */
interface Binding {
  frames: MeshUpChannel[];
  points: MeshUpChannel[];
  columns: number;
  reason: string;
}

function bindByName(columns: NonNullable<AnimationHeader["columns"]>, model: Model, warn: Warn): Binding {
  const binding: Binding = {
    frames: [],
    points: [],
    columns: Math.max(1, columns.length),
    reason: "one for each entry of COLUMNS:",
  };
  const pointNames = model.points.map(({ name }) => name);
  const unknown = new Set<string>();
  columns.forEach(({ text, place }, column) => {
    if (column === 0 && /:.*:/.test(text)) {
      warn(located(`column 1 is the time, whatever its label: ${quote(text)} drives nothing.`, place));
    }
    if (column > 0 && /^time$/i.test(text) && !/^t(ime)?$/i.test(columns[0].text)) {
      warn(located(`column 1 is the time, whatever its label: "time" in column ${column + 1} is ignored.`, place));
    }
    const parsed = column > 0 && parseColumn(text, place, warn);
    if (!parsed) return;
    const { name, ...channel } = parsed;
    const point = pointNames.indexOf(name);
    const node = model.tree.named(name).at(-1) ?? model.tree.named(frameName(name)).at(-1) ??
      (isRootName(name) ? WORLD : undefined);
    if (node !== undefined) {
      binding.frames.push({ ...channel, node, column });
    } else if (point >= 0) {
      if (channel.kind === "translation") binding.points.push({ ...channel, node: point, column });
      else warn(located(`${quote(text)} is ignored: a point can only be translated.`, place));
    } else if (!unknown.has(name)) {
      // These warnings are gathered into one line, which has room for one suggestion.
      const advice = unknown.size === 0 ? suggestion(name, [...model.tree.names, ...pointNames]) : "";
      unknown.add(name);
      warn(located(`no frame is named ${quote(name)}, so its columns are ignored.${advice}`, place));
    }
  });
  return binding;
}

/** MeshUp skips the names above the rows. Where they promise something else than the joints do, the user must know. */
function misleadingName(
  { names = [], upperNames = [], columns }: TableLayout,
  channels: MeshUpChannel[],
  model: Model,
): string | undefined {
  for (const row of [names, upperNames].filter(({ length }) => length === columns)) {
    const hasUnit = (column: number, unit: string): boolean =>
      new RegExp(`(^|[\\s_([/:])(${unit})[)\\]]?$`, "i").test(row[column] ?? "");
    if (hasUnit(0, "ms|msec")) return `${quote(row[0])} is read in seconds`;
    const time = row.findIndex((name) => /^t(ime)?\b/i.test(name));
    if (time > 0 && /^time/i.test(row[time])) return `column 1 is read as the time, not ${quote(row[time])}`;
    for (const { column, kind, node } of channels) {
      if (kind === "rotation" && hasUnit(column, "deg|degrees?|°")) return `${quote(row[column])} is read in radians`;
      const named = model.tree.named(row[column] ?? "");
      if (named.length > 0 && !named.includes(node)) {
        return `${quote(row[column])} moves ${quote(model.tree.names[node])}`;
      }
    }
  }
  return undefined;
}

function bindByJoints({ scanner, file }: AnimationHeader, model: Model, warn: Warn): Binding {
  const { joints } = meshUpSettingsOf(model);
  const start = scanner.at;
  const layout = findLayout(scanner);
  const place = scanner.place();
  scanner.at = start;
  const asMeshUp = jointChannels(joints.filter((joint) => !joint.beyondMeshUp));
  const asRbdl = jointChannels(joints);
  const names = layout?.names ?? [];
  const byName = () => bindByName(names.map((text) => ({ text, place })), model, warn);
  if (asRbdl.columns === 1 && layout) {
    if (names.some((name) => /:.*:/.test(name))) return byName();
    throw new ArcstackError(
      "there is no COLUMNS: section, and the model has no `joint` tables to say what the columns drive. Add one or the other.",
      { file: file.name },
    );
  }
  const { channels, columns } = layout?.columns === asRbdl.columns ? asRbdl : asMeshUp;
  if (namesColumns(names)) {
    warn(located("the names above the rows are read as a COLUMNS: section. MeshUp would ignore them.", place));
    return byName();
  }
  const misleading = layout && misleadingName(layout, channels, model);
  if (misleading) {
    const cause = "with no COLUMNS: section, columns follow the model's joints, whatever stands above them";
    warn(located(`${cause}: ${misleading}. Add that section, or change the file.`, place));
  }
  for (const joint of joints.filter(({ beyondMeshUp }) => beyondMeshUp)) {
    const outcome = columns === asRbdl.columns && joint.columns.length > 0
      ? "is read in RBDL's order, which MeshUp cannot do"
      : `gets no columns, as in MeshUp${
        joint.columns.length > 0 ? `; RBDL's order would need ${asRbdl.columns} in all` : ""
      }`;
    warn(
      located(`the ${joint.beyondMeshUp} of ${quote(model.tree.names[joint.node])} ${outcome}.`, { file: file.name }),
    );
  }
  return { frames: channels, points: [], columns, reason: `the time and ${columns - 1} for the model's joints` };
}

function readRows({ scanner, file }: AnimationHeader, { frames, points, columns, reason }: Binding, warn: Warn): Table {
  const ignored = new Set(Array(columns).keys());
  for (const { column } of [{ column: 0 }, ...frames, ...points]) ignored.delete(column);
  const table = scanTable(scanner, warn, { needed: columns, reason, ignored });
  if (table.surplus > 0) {
    warn(
      located(`only ${columns} of the ${columns + table.surplus} columns are used: ${reason}.`, {
        file: file.name,
        line: table.lineOf(0),
      }),
    );
  }
  return table;
}

/**
 * A row that goes back in time lasts no time, but MeshUp still blends from it to the next row by its own time. This
 * moves its values along that blend, to the time that it was given.
 */
function rejoinEarlyRows({ values, columns, rows }: Table, times: Float64Array): void {
  for (let row = 1, at = columns; row + 1 < rows; row++, at += columns) {
    if (values[at] === times[row] || times[row + 1] === times[row]) continue;
    const share = (times[row] - values[at]) / (times[row + 1] - values[at]);
    for (let i = at + 1; i < at + columns; i++) values[i] += share * (values[i + columns] - values[i]);
  }
}

/** Reads a MeshUp animation. With a COLUMNS: section it can drive a model of any format. */
export async function readMeshUpAnimation(file: InputFile, model: Model, context: ReadContext): Promise<Clip> {
  const { warn } = context;
  const header = await readHeader(file, warn);
  const { axes } = meshUpSettingsOf(model);
  const { tree } = model;
  const binding = header.columns ? bindByName(header.columns, model, warn) : bindByJoints(header, model, warn);
  const table = readRows(header, binding, warn);
  const rowTimes = timeColumn(table, header.file, warn);
  rejoinEarlyRows(table, rowTimes);
  const place = { file: header.file.name, line: table.lineOf(0) };
  const times = secondsOfFirstColumn(rowTimes, { place, names: table.names }, context);
  const clip = createClip(file.stem, { frames: { times } });
  for (const [node, channels] of Map.groupBy(binding.frames, ({ node }) => node)) {
    const tracks = motionTracks(table, times, channels, axes);
    if (node !== WORLD) clip.motions.push({ ...tracks, node, operator: "rmul", movesJoints: true });
    // ROOT is the world, not a node, so its motion goes before each top frame.
    for (let top = 0; node === WORLD && top < tree.size; top++) {
      if (tree.parents[top] === WORLD) clip.motions.push({ ...tracks, node: top, operator: "lmul" });
    }
  }
  clip.coordinates = coordinateTracksOf(model, { table, times, channels: binding.frames }, axes);
  for (const [point, channels] of Map.groupBy(binding.points, ({ node }) => node)) {
    clip.points.push({ point, keys: { times, values: translations(table, channels), interpolation: "linear" } });
  }
  return clip;
}
