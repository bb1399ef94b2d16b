// rt's own command line.
import { loadFiles } from "../../api/files.ts";
import { MERGE_OPTIONS } from "../../api/options.ts";
import { UsageError } from "../../base/errors.ts";
import { withDefaults } from "../../base/options.ts";
import { type Command, InvalidArgumentError, Option } from "../../deps/commander.ts";
import { ScriptSource } from "../../formats/rt/commands.ts";
import { assemblyOf } from "../../formats/rt/db/assembly.ts";
import { noFrames, scriptCommands } from "../../formats/rt/grammar.ts";
import { Interpreter, type ScriptFrame } from "../../formats/rt/interpreter.ts";
import { extendHalfSpaces, framesOf } from "../../formats/rt/script.ts";
import { ScriptModel } from "../../formats/rt/script_model.ts";
import {
  checkPictureSize,
  DEFAULT_SETTINGS,
  FLAGS,
  IGNORED_FLAGS,
  type RtSettings,
  WHITE_BACKGROUND,
} from "../../formats/rt/settings.ts";
import { InputFile } from "../../io/input.ts";
import { printNote, printWarning } from "../../io/messages.ts";
import type { Model } from "../../model/model.ts";
import { repeatedFlag, withExamples, withGeneralFlags } from "../flags.ts";
import { applyFlags } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { checkOutputName, writeFrames } from "./rt_frames.ts";

const HELP: Record<keyof typeof FLAGS, [value: string, meaning: string]> = {
  o: [
    "file",
    "a PNG if it ends in .png, else a .pix; frame N > 0 goes to FILE.N, or fills a %04d; - is standard output",
  ],
  s: ["pixels", "width and height (default: 512)"],
  w: ["pixels", "width"],
  n: ["pixels", "height"],
  p: ["degrees", "the angle across a perspective view (default: 0, orthographic)"],
  a: ["degrees", "azimuth, unless the script sets a rotation (default: 35)"],
  e: ["degrees", "elevation, likewise (default: 25)"],
  V: ["ratio", "width over height of the view, such as 4:3 (default: 1)"],
  C: ["r/g/b", "the background (default: 0/0/1)"],
  D: ["frame", "the first frame to draw (default: 0)"],
  K: ["frame", "the last frame to draw"],
};

interface Flags {
  M?: boolean;
  c?: string[];
  fps?: number;
  anim?: string[];
  object?: string[];
}

function* atLeastOne(frames: Iterable<ScriptFrame>, none: () => Error): Generator<ScriptFrame> {
  let made = false;
  for (const frame of frames) {
    made = true;
    yield frame;
  }
  if (!made) throw none();
}

async function loadObjects(location: string, objects: string[]): Promise<Model> {
  try {
    return await loadFiles([location], { objects, isShared: true });
  } catch (error) {
    const script = objects.find((name) => /\.(rt|view|key|anim)$/i.test(name));
    if (script === undefined || !await new InputFile(script).exists()) throw error;
    throw new UsageError(`rt takes its script on standard input. Write -M, and "< ${script}" at the end.`);
  }
}

async function run(location: string, objects: string[], flags: Flags, settings: RtSettings): Promise<void> {
  const { output, first, last } = settings;
  if (output === undefined) throw new UsageError('name the picture with -o. For a window, use "view MODEL SCRIPT".');
  if (first > last) throw new UsageError(`-D ${first} lies after -K ${last}.`);
  checkOutputName(output);
  checkPictureSize(settings);
  const model = await applyFlags(await loadObjects(location, objects), { anim: flags.anim });
  const input = new InputFile("-");
  const scriptModel = new ScriptModel(model, assemblyOf(model) || objects.length === 0 ? undefined : objects);
  const interpreter = new Interpreter(scriptModel, settings, true);
  const source = new ScriptSource(input.name, printWarning);
  extendHalfSpaces(model);
  for (const text of flags.c ?? []) {
    const [frame] = interpreter.run(scriptCommands(text, new ScriptSource("-c", printWarning)));
    if (frame) throw new UsageError("-c sets things up, and cannot make a frame. Use -M and a script.");
  }
  if (flags.M && Deno.stdin.isTerminal()) printNote("Reading the script from the keyboard; Ctrl-D ends it.");
  const text = flags.M ? await input.text() : `start ${first}; end;`;
  const frames = framesOf(text, source, interpreter, withDefaults(MERGE_OPTIONS, flags).fps);
  const ranged = first > 0 || last < Infinity || /\bstart\s+-/.test(text);
  const none = (): Error =>
    ranged && text.trim() !== ""
      ? new UsageError("no frame of the script lies between -D and -K.")
      : noFrames(text, source);
  await writeFrames(model, atLeastOne(frames, none), output);
}

export function define(command: Command): void {
  // Later flags win, as -w does over an earlier -s.
  const settings = { ...DEFAULT_SETTINGS };
  command
    .argument("<model>", "an ASCII database, or a model of any other format")
    .argument("[object...]", "the objects to draw (default: all top objects)")
    .option("-M", "read a script or a view file from standard input");
  for (const [flag, [value, meaning]] of Object.entries(HELP)) {
    command.option(`-${flag} <${value}>`, meaning, (text) => {
      Object.assign(settings, FLAGS[flag](text, (expected) => new InvalidArgumentError(`Expected ${expected}.`)));
    });
  }
  command
    .option("-W", "a white background").on("option:W", () => Object.assign(settings, WHITE_BACKGROUND))
    .option("-c <commands>", "script commands to run first; may repeat", repeatedFlag)
    .option("--anim <edit>", "an edit that follows the script's own in every frame; may repeat", repeatedFlag)
    .option("--object <name>", "one more object to draw; may repeat", repeatedFlag)
    .addHelpText("after", "\nrt's ray-tracing flags, such as -B -H -J -P, are accepted and ignored.")
    .action((model: string, objects: string[], flags: Flags) =>
      run(model, [...objects, ...flags.object ?? []], flags, settings)
    );
  addFlags(command, MERGE_OPTIONS);
  for (const flag of IGNORED_FLAGS.alone) command.addOption(new Option(`-${flag}`).hideHelp());
  for (const flag of IGNORED_FLAGS.withValue.replace(/h|\W/g, "")) {
    command.addOption(new Option(`-${flag} <value>`).hideHelp());
  }
  withExamples(
    withGeneralFlags(command),
    "rt -s512 -a60 -e20 -o crane.png examples/crane.asc site",
    "rt -M -s256 -o frames/crane_%03d.png examples/crane.asc site < examples/crane.rt",
  );
}
