// The options of a trace and of its plot.
import {
  BOOLEAN,
  checkedInUse,
  isNumber,
  isText,
  isTuple,
  PATH,
  textRule,
  WHOLE_NUMBER,
  XYZ,
} from "../base/option_rules.ts";
import { optionTable } from "../base/options.ts";
import { SAMPLING_OPTIONS } from "../formats/options.ts";
import { QUANTITY_NAMES } from "./quantities.ts";

/** Also three's `Vector3`, or a typed array. */
function isOffset(value: unknown): boolean {
  return Symbol.iterator in Object(value) && isTuple([...value as Iterable<unknown>], 3, isNumber);
}

export const TRACE_OPTIONS = optionTable({
  type: { name: "TraceOptions", help: "Settings for `Scene.trace`." },
  includes: [SAMPLING_OPTIONS],
  options: {
    relativeTo: {
      rule: PATH,
      help: "A frame or a point to measure from, in that frame's axes.",
      defaultInWords: "the world",
      flag: "--relative-to <path>",
    },
    offset: {
      rule: { ...XYZ, expected: "three finite numbers", holds: isOffset },
      help: "A place in the frame's own coordinates, to follow instead of its origin.",
      flag: "--offset <x,y,z>",
    },
    vertex: {
      rule: WHOLE_NUMBER,
      help: "A vertex of the frame's mesh to follow, counted from 0 in the file's order.",
      flag: "--vertex <number>",
    },
  },
});

export const TRACE_SUBJECT = optionTable({
  type: { name: "TraceSubject", help: "What `Scene.trace` follows in place of a path. It may hold the settings too." },
  includes: [TRACE_OPTIONS],
  options: {
    coordinates: {
      rule: {
        type: "string | string[]",
        expected: "one or more names of coordinates",
        holds: (names) => [names].flat().length > 0 && [names].flat().every(isText),
      },
      help: "The names of coordinates. A name may have `*`.",
    },
    centerOfMass: { rule: BOOLEAN, help: "The centre of all the scene's masses." },
  },
});

export const PLOT_OPTIONS = optionTable({
  type: { name: "PlotOptions", help: "Settings for a trace's plot." },
  options: {
    plot: {
      rule: { ...checkedInUse("Quantity[]"), parse: (text) => text.trim().split(/\s*,\s*/) },
      help: "The quantities to plot, each in a panel of its own.",
      default: ["position", "orientation", "speed", "acceleration"],
      flag: { usage: "--plot <quantities>", help: `panels, with commas between: ${QUANTITY_NAMES.join(", ")}` },
    },
    unit: {
      rule: textRule('a name such as "m"'),
      help: "The name of the model's unit of length, such as m. It only labels the axes.",
      defaultInWords: "the unit that the file states",
      flag: "--unit <name>",
    },
  },
});
