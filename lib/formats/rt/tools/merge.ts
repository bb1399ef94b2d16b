// Joins scripts that each move a part, or the camera, into one that moves them all.
import { checkLimit } from "../../../base/limits.ts";
import { changeOf } from "../anim.ts";
import type { ScriptCommand, ScriptSource } from "../commands.ts";
import { frameNumber, noFrames, scriptCommands, warnOfNoEnd } from "../grammar.ts";
import { viewCommands } from "../view.ts";
import { frameViews, isViewFile, parseViewFile, type ViewFile } from "../view_file.ts";

interface Part {
  number: number;
  time?: number;
  commands: string[];
  /** Commands that load the model, which must wait for every script's anims. */
  loads: string[];
}

const NO_START = 'this frame has no "start" of its own, so it is merged into the one before. Number each frame.';
const NO_CLEAN = 'with no "clean", rt keeps the earlier anims in this frame, but a merged frame has only its own. ' +
  "Repeat them in each frame.";

function* partsOfViews(file: ViewFile, fps: number): Generator<Part> {
  const lens = file.perspective === undefined ? [] : [`opt -p${file.perspective};`];
  yield* frameViews(file, fps).map((view, number) => ({
    number,
    commands: [...lens, ...viewCommands(view)],
    loads: [],
  }));
}

const isAnim = ({ name }: ScriptCommand): boolean => name === "anim";
const isLoad = ({ name }: ScriptCommand): boolean => name === "tree" || name === "prep";

/** What follows a load may depend on it, as `ae` does, and so waits with it. */
function partOf(pending: ScriptCommand[], number: number, time?: number): Part {
  const firstLoad = pending.findIndex(isLoad);
  const waits = (command: ScriptCommand, i: number): boolean => firstLoad >= 0 && i >= firstLoad && !isAnim(command);
  const commands = pending.filter((command, i) => !waits(command, i)).map(String);
  return { number, time, commands, loads: pending.filter(waits).map(String) };
}

function* partsOfScript(text: string, source: ScriptSource): Generator<Part> {
  let number = 0;
  let time: number | undefined;
  let pending: ScriptCommand[] = [];
  let ended = false;
  let started = false;
  // The frame whose anims no `clean` has dropped yet.
  let animated = Infinity;
  for (const command of scriptCommands(text, source)) {
    time = command.time ?? time;
    if (command.name === "_closedb") break;
    if (command.name === "multiview") throw command.error("this makes frames of its own, and cannot be merged.");
    // Only to refuse a bad one while its line is known.
    if (isAnim(command)) changeOf(command);
    if (command.name === "start") {
      number = frameNumber(command);
      started = true;
    } else if (command.name === "clean") {
      pending = pending.filter((earlier) => !isAnim(earlier) && !isLoad(earlier));
      animated = Infinity;
    } else if (command.name === "end") {
      if (ended && !started) command.warn(NO_START);
      if (pending.some(isAnim)) animated = number;
      else if (number === animated + 1) command.warn(NO_CLEAN);
      yield partOf(pending, number, time);
      [pending, time, ended, started] = [[], undefined, true, false];
    } else {
      pending.push(command);
    }
  }
  if (!ended) throw noFrames(text, source);
  warnOfNoEnd(pending[0]);
}

/** The merged script, a frame at a time. Within a frame, commands keep the order of the scripts. */
export function* mergedScript(scripts: { text: string; source: ScriptSource }[], fps: number): Generator<string> {
  const frames = new Map<number, Part[]>();
  for (const { text, source } of scripts) {
    const parts = isViewFile(text) ? partsOfViews(parseViewFile(text, source), fps) : partsOfScript(text, source);
    for (const part of parts) {
      if (!frames.has(part.number)) frames.set(part.number, []);
      frames.get(part.number)!.push(part);
      checkLimit("frames", frames.size, { file: source.file });
    }
  }
  const numbers = [...frames.keys()].sort((a, b) => a - b);
  const gap = numbers.find((number, i) => i > 0 && number !== numbers[i - 1] + 1);
  if (gap !== undefined) scripts[0].source.onWarning(`no script has frame ${gap - 1}; the frames after it are kept.`);
  for (const number of numbers) {
    const parts = frames.get(number)!;
    const time = parts.find((part) => part.time !== undefined)?.time;
    yield [
      ...time === undefined ? [] : [`# time ${time}`],
      `start ${number};`,
      "clean;",
      ...parts.flatMap((part) => part.commands),
      ...parts.flatMap((part) => part.loads),
      "end;\n",
    ].join("\n");
  }
}
