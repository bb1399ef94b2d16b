// Key tables from files, and the command files in which tabinterp's users say how to combine them.
import { ArcstackError, located, type Place, quote, type Warn } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import { suggestion } from "../../../base/suggestions.ts";
import { readTable } from "../../../codecs/table/read.ts";
import { firstExisting, type InputFile } from "../../../io/input.ts";
import { type ScriptCommand, ScriptSource, unescaped } from "../commands.ts";
import { commandsOf } from "../splitter.ts";
import { columnsOf, curvesOf, interpolationNamed, type KeyColumn, sampleTimes } from "./channels.ts";
import type { Interpolant } from "./curves.ts";

export interface Sampling {
  channels: (Interpolant | undefined)[];
  times: Float64Array;
}

export async function readColumns(file: InputFile, warn: Warn): Promise<KeyColumn[]> {
  const { names = [], rows, columns, values, lineOf } = await readTable(file, warn);
  const place = { file: file.name };
  // The line above the data may be a title, which has no cell that is just the time's name.
  const time = names.findIndex((name) => /^time\s*([([].*)?$/i.test(name));
  if (time > 0 && names.length === columns) {
    throw new ArcstackError(`the time is in column ${time + 1}. Move it to the first.`, place);
  }
  if (time === 0 && names.length > columns && !/^[([]/.test(names[1])) {
    warn(located(`the column ${quote(names[columns])} has no values, and gives no channel.`, place));
  }
  const table = Array.from({ length: rows }, (_, row) => [...values.subarray(row * columns, (row + 1) * columns)]);
  return columnsOf(table, (key) => ({ file: file.name, line: lineOf(key) }));
}

export function isCommandFile(text: string): boolean {
  return /(^|;)[^\S\n]*(file|times|interp|rate|accel)\s[^;\n]*\d[^\S\n]*(;|$)/im.test(text);
}

const USAGE = new Map<string, [least: number, most: number, usage: string]>([
  ["file", [2, Infinity, "a file, then a channel or - for each column"]],
  ["times", [3, 3, "a start, an end and frames a second"]],
  ["interp", [2, Infinity, "a kind, then channels"]],
  ["rate", [3, 4, "a channel, a value and its change a second"]],
  ["accel", [3, 4, "a channel, a value and its factor a second"]],
  ["next", [2, 3, "a channel, the one it copies, and how many rows later"]],
  ["idump", [0, Infinity, ""]],
]);

class Plan {
  readonly columns = new Map<number, KeyColumn>();
  readonly channels: (Interpolant | undefined)[] = [];
  times?: Float64Array;
  fps = 1;

  constructor(readonly file: InputFile, readonly source: ScriptSource) {}

  readonly warn = (message: string, place: Place): void => this.source.onWarning(located(message, place));

  channel(command: ScriptCommand, index: number): number {
    const channel = command.number(index);
    if (!Number.isInteger(channel) || channel < 0) throw command.error(`expected a channel from 0, found ${channel}.`);
    checkLimit("segments", channel, command.place);
    return channel;
  }

  freeChannel(command: ScriptCommand, index: number): number {
    const channel = this.channel(command, index);
    if (this.columns.has(channel) || this.channels[channel]) {
      throw command.error(`channel ${channel} is already in use.`);
    }
    return channel;
  }

  async load(command: ScriptCommand): Promise<void> {
    // A backslash may be an escape, or part of a Windows path.
    const names = [unescaped(command.words[1]), command.words[1]];
    const { file } = this;
    const found = await firstExisting(names.flatMap((name) => [file.beside(name), file.fromWorkingDirectory(name)]));
    if (!found) {
      throw command.error(`there is no file ${quote(command.words[1])} beside this one or in the working folder.`);
    }
    const columns = await readColumns(found, this.source.onWarning);
    const wanted = command.words.length - 2;
    if (columns.length < wanted) {
      throw command.error(`${quote(found.name)} has ${columns.length} columns after the time, not ${wanted}.`);
    }
    for (let i = 0; i < wanted; i++) {
      if (command.words[i + 2] !== "-") this.columns.set(this.freeChannel(command, i + 2), columns[i]);
    }
  }

  setTimes(command: ScriptCommand): void {
    if (this.times) throw command.error("the times are already set.");
    this.fps = command.number(3);
    this.times = sampleTimes(command.number(1), command.number(2), this.fps, (cause) => command.error(cause));
  }

  interpolate(command: ScriptCommand): void {
    const kind = interpolationNamed(command.words[1], (cause) => command.error(cause));
    const chosen = new Set<number>();
    for (let i = 2; i < command.words.length; i++) {
      const first = this.channel(command, i);
      // A quaternion is named by its first channel, or by all four.
      if (chosen.has(first)) continue;
      for (let part = 0; part < (kind === "quat" ? 4 : 1); part++) chosen.add(first + part);
    }
    const columns = [...chosen].map((channel) => {
      if (this.channels[channel]) throw command.error(`channel ${channel} already has its kind.`);
      if (!this.columns.has(channel)) throw command.error(`no "file" has filled channel ${channel} yet.`);
      return this.columns.get(channel)!;
    });
    const curves = curvesOf(columns, kind, this.warn);
    [...chosen].forEach((channel, i) => this.channels[channel] = curves[i]);
  }

  generate(command: ScriptCommand): void {
    const channel = this.freeChannel(command, 1);
    if (command.name === "next") {
      const from = this.channel(command, 2);
      const curve = this.channels[from];
      const rows = command.words.length > 3 ? Math.trunc(command.number(3)) : 1;
      if (!curve) throw command.error(`channel ${from} has no values yet. Put its "interp" first.`);
      this.channels[channel] = (time) => {
        const times = this.times!;
        const row = Math.round((time - times[0]) * this.fps) + rows;
        return curve(times[Math.max(0, Math.min(times.length - 1, row))]);
      };
      return;
    }
    const [value, change] = command.numbers(2, 2);
    const steady = command.name === "rate";
    if (!steady && change <= 0) throw command.error(`expected a factor above 0, found ${change}.`);
    this.channels[channel] = (time) => steady ? value + change * time : value * change ** (time - this.times![0]);
  }
}

export async function readCommandFile(file: InputFile, warn: Warn): Promise<Sampling> {
  const source = new ScriptSource(file.name, warn);
  const plan = new Plan(file, source);
  for (const command of commandsOf(await file.text(), source)) {
    const { name } = command;
    const usage = USAGE.get(name);
    if (!usage) throw command.error(`there is no such command.${suggestion(name, USAGE.keys())}`);
    command.expect(...usage);
    if (name === "file") await plan.load(command);
    else if (name === "interp") plan.interpolate(command);
    else if (name === "times") plan.setTimes(command);
    else if (name !== "idump") plan.generate(command);
  }
  if (!plan.times) throw new ArcstackError('there is no "times START END FPS;" command.', { file: file.name });
  for (const [channel, column] of plan.columns) {
    if (plan.channels[channel]) continue;
    source.warn(`no "interp" names channel ${channel}, so it is linear.`);
    [plan.channels[channel]] = curvesOf([column], "linear", plan.warn);
  }
  return { channels: plan.channels, times: plan.times };
}
