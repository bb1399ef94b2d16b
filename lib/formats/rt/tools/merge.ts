// Joins scripts that each move a part, or the camera, into one that moves them all.
import { DEFAULT_FPS } from "../../../core/timeline.ts";
import { checkLimit } from "../../../core/limits.ts";
import { changeOf } from "../anim.ts";
import type { Command, Source } from "../commands.ts";
import { noFrames, scriptCommands, warnOfNoEnd } from "../grammar.ts";
import { viewCommands } from "../view.ts";
import { frameViews, isViewFile, parseViewFile } from "../view_file.ts";

interface Part {
  number: number;
  time?: number;
  commands: string[];
  /** Commands that load the model, which must wait for every script's anims. */
  loads: string[];
}

function* partsOf(text: string, source: Source, fps: number): Generator<Part> {
  if (isViewFile(text)) {
    const views = frameViews(parseViewFile(text, source), fps);
    return yield* views.map((view, number) => ({ number, commands: viewCommands(view), loads: [] }));
  }
  let number = 0, time: number | undefined, pending: Command[] = [], ended = false;
  for (const command of scriptCommands(text, source)) {
    time = command.time ?? time;
    if (command.name === "_closedb") break;
    if (command.name === "multiview") throw command.error("this makes frames of its own, and cannot be merged.");
    if (command.name === "anim") changeOf(command);
    if (command.name === "start") {
      number = Math.trunc(command.number(1));
    } else if (command.name === "clean") {
      pending = pending.filter(({ name }) => !/^(anim|tree|prep)$/.test(name));
    } else if (command.name === "end") {
      const load = pending.findIndex(({ name }) => name === "tree" || name === "prep");
      const late = (other: Command, i: number): boolean => load >= 0 && i >= load && other.name !== "anim";
      const commands = pending.filter((other, i) => !late(other, i)).map(String);
      yield { number, time, commands, loads: pending.filter(late).map(String) };
      pending = [], time = undefined, ended = true;
    } else {
      pending.push(command);
    }
  }
  if (!ended) throw noFrames(text, source);
  warnOfNoEnd(pending[0]);
}

/** The merged script, a frame at a time. Within a frame, commands keep the order of the scripts. */
export function* mergedScript(scripts: { text: string; source: Source }[], fps = DEFAULT_FPS): Generator<string> {
  const frames = new Map<number, Part[]>();
  for (const { text, source } of scripts) {
    for (const part of partsOf(text, source, fps)) {
      if (!frames.get(part.number)?.push(part)) frames.set(part.number, [part]);
      checkLimit("frames", frames.size, { file: source.file });
    }
  }
  const numbers = [...frames.keys()].sort((a, b) => a - b);
  const gap = numbers.find((number, i) => i > 0 && number !== numbers[i - 1] + 1);
  if (gap !== undefined) scripts[0].source.onWarning(`no script has frame ${gap - 1}; the frames after it are kept.`);
  for (const number of numbers) {
    const parts = frames.get(number)!, time = parts.find((part) => part.time !== undefined)?.time;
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
