// The options of loading and saving.
import {
  ANY_NUMBER,
  AXIS,
  BOOLEAN,
  checkedInUse,
  ON_WARNING,
  oneOf,
  parseAssignment,
  POSITIVE,
  textList,
  TRUTH_VALUE,
} from "../base/option_rules.ts";
import { optionTable, type Rule } from "../base/options.ts";
import { METERS_PER_UNIT } from "../math/units.ts";

export const READ_OPTIONS = optionTable({
  type: { name: "ReadOptions", help: "Settings for the readers. Each format takes those that concern it." },
  // `purpose` goes into the warning for an option that none of the files takes.
  options: {
    objects: {
      rule: textList('a list of names, such as ["all.g"]'),
      help: "The top objects to take from a BRL-CAD database.",
      flag: { usage: "--object <name>", help: "a top object of a BRL-CAD database; may repeat" },
      purpose: "picks the top objects of a BRL-CAD database",
    },
    fps: {
      rule: POSITIVE,
      help: "Samples a second, for a file that states no rate, such as a point bake or an rt script.",
      flag: "--input-fps <rate>",
      purpose: "sets the rate of a file that states none",
    },
    bindPose: {
      rule: oneOf("first-key", "identity"),
      help: "The bind pose of an Animated OBJ that has none.",
      defaultInWords: "first-key",
      flag: "--bind-pose <which>",
      purpose: "is for an Animated OBJ",
    },
    meshAxes: {
      rule: oneOf("viewer", "file", "model"),
      help: "How a URDF or a Lua model turns its mesh files: as RViz or MeshUp does, by the up axis that each file " +
        "states, or not at all.",
      defaultInWords: "viewer",
      flag: { usage: "--mesh-axes <rule>", help: "how a URDF or a Lua model turns its mesh files" },
      purpose: "is for a URDF or a Lua model",
    },
    timeOrigin: {
      rule: ANY_NUMBER,
      help: "The time in a table's rows, in seconds, that becomes time 0.",
      flag: "--time-origin <seconds>",
      purpose: "is for a table with a column of times",
    },
    packages: {
      rule: {
        type: "Record<string, string>",
        expected: 'a folder for each package, such as { robot: "meshes" }',
        expectedInFlag: "NAME=VALUE",
        holds: (value) => typeof value === "object",
        parse(text, earlier) {
          const assignment = parseAssignment(text);
          return assignment && { ...earlier as object, [assignment[0]]: assignment[1] };
        },
      },
      help: "The folder of each package that a URDF names with `package://`.",
      flag: { usage: "--package <name=folder>", help: "where a URDF's package:// lies; may repeat" },
      purpose: "is for a URDF",
    },
  },
});

const UNIT_RULE: Rule = { ...oneOf(...Object.keys(METERS_PER_UNIT)), type: "LengthUnit" };

export const LOAD_OPTIONS = optionTable({
  type: { name: "LoadOptions", help: "Settings for `load`." },
  includes: [READ_OPTIONS],
  options: {
    up: {
      rule: AXIS,
      help: "Which way is up in the models, in place of what their files say.",
      flag: "--up <axis>",
    },
    arrange: {
      rule: oneOf("side-by-side", "overlay"),
      help: "Gives several models one up axis and one unit. Then it sets them in a row, or tints them in one place. " +
        "A model with several motions is repeated for each.",
      flag: { usage: "--arrange <how>", help: "how to place several models" },
    },
    units: {
      rule: UNIT_RULE,
      help: "Converts every model, with its motions, to this unit of length.",
      flag: "--units <unit>",
    },
    inputUnits: {
      rule: UNIT_RULE,
      help: "The unit of length of the models whose files state none, such as OBJ and BVH.",
      flag: "--input-units <unit>",
    },
    onWarning: ON_WARNING,
  },
});

export const SAMPLING_OPTIONS = optionTable({
  type: {
    name: "SamplingOptions",
    help: "When to sample a motion. By default at its own keys or rows if it has them, else 30 times a second.",
  },
  options: {
    fps: {
      rule: POSITIVE,
      help: "Samples a second, from 0 to the end, in place of the motion's own keys.",
      flag: "--fps <rate>",
    },
    times: { rule: checkedInUse("ArrayLike<number>"), help: "Exactly these times, in seconds, in place of a rate." },
  },
});

/** Apart from the rest of `SAVE_OPTIONS`, because `simulate` has these flags and takes its rate from elsewhere. */
export const COORDINATE_OPTIONS = optionTable({
  options: {
    yUp: {
      rule: TRUTH_VALUE,
      help: "Turns the saved scene so that Y is up. By default only glTF and BVH are turned.",
      flag: { usage: "--y-up", negation: "keep the saved scene's own axes" },
    },
    keepUnits: {
      rule: BOOLEAN,
      help:
        "Writes glTF in the scene's own unit of length. By default it is converted to metres, if the unit is known.",
      flag: "--keep-units",
    },
  },
});

export const SAVE_OPTIONS = optionTable({
  type: { name: "SaveOptions", help: "Settings for `Scene.save`." },
  includes: [SAMPLING_OPTIONS, COORDINATE_OPTIONS],
  options: {
    time: { rule: ANY_NUMBER, help: "Writes only the pose at this time, in seconds." },
    clip: {
      rule: checkedInUse("string | number"),
      help: "Writes only this clip. By default a format that holds several gets all, with the one that plays first.",
    },
    onWarning: ON_WARNING,
  },
});
