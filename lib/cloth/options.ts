// The options of a cloth simulation. The keys of a cloth scene are in scene/schema.ts.
import {
  checkedInUse,
  functionRule,
  isText,
  ON_WARNING,
  POSITIVE,
  textList,
  TRUTH_VALUE,
  WHOLE_NUMBER,
} from "../base/option_rules.ts";
import { optionTable } from "../base/options.ts";

/** How the scene that is being dressed touches the cloth. */
export const CONTACT_OPTIONS = optionTable({
  options: {
    material: {
      rule: WHOLE_NUMBER,
      help: "The row of the friction table for the models that are dressed.",
      default: 0,
      flag: "--material <row>",
    },
    tolerance: {
      rule: POSITIVE,
      help: "How far from those models the cloth comes to rest.",
      default: 0.01,
      flag: "--tolerance <distance>",
    },
    parts: {
      rule: { ...textList("a list of paths"), holds: (value) => [value].flat().every(isText) },
      help: "Paths of the frames that touch cloth, with all below them.",
      defaultInWords: "all frames",
      flag: { usage: "--part <path>", help: "only this frame, and those below it, touch cloth; may repeat" },
    },
  },
});

export const SIMULATE_OPTIONS = optionTable({
  type: { name: "SimulateOptions", help: "Settings for `Scene.simulate`." },
  includes: [CONTACT_OPTIONS],
  options: {
    folder: {
      rule: checkedInUse("string | URL"),
      help: "Writes `out_000000.obj`... there as they are made, and plays them from there, in place of memory.",
    },
    resume: { rule: TRUTH_VALUE, help: "Goes on from the last file in the folder.", flag: "--resume" },
    signal: {
      rule: { type: "AbortSignal", expected: "an AbortSignal", holds: (value) => "throwIfAborted" in Object(value) },
      help: "Stops the run after the current step.",
    },
    quiet: { rule: TRUTH_VALUE, help: "Shows no progress bar." },
    onLog: {
      rule: functionRule("(log: ClothLog) => void"),
      help: "Receives what the cloth scene's `log` asks for, after each step.",
    },
    onWarning: ON_WARNING,
  },
});
