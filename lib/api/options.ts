// The options of the calls that build and edit a scene, and of rt's tools.
import {
  ANY_NUMBER,
  AXIS,
  BOOLEAN,
  checkedInUse,
  isNumber,
  isText,
  isTuple,
  numberRule,
  ON_WARNING,
  oneOf,
  PATH,
  POSITIVE,
  textRule,
} from "../base/option_rules.ts";
import { optionTable } from "../base/options.ts";
import { DEFAULT_COLOR } from "../model/model.ts";
import { DEFAULT_FPS } from "../model/timeline.ts";

const MATRIX_ARGUMENT = checkedInUse("MatrixArgument");

export const SCENE_OPTIONS = optionTable({
  type: { name: "SceneOptions", help: "Settings for a new `Scene`." },
  options: { up: { rule: AXIS, default: "z", help: "Which way is up, for cameras and writers." } },
});

export const FROM_THREE_OPTIONS = optionTable({
  type: { name: "FromThreeOptions", help: "Settings for `Scene.fromThree`." },
  options: {
    clips: {
      rule: {
        type: "AnimationClip[]",
        expected: "a list of three.js AnimationClips",
        holds: (value) => Array.isArray(value) && value.every((clip) => Array.isArray(clip?.tracks)),
      },
      help: "The clips to take. By default they are the object's `animations`.",
    },
  },
});

export const FRAME_OPTIONS = optionTable({
  type: { name: "FrameOptions", help: "Settings for `Scene.frame`." },
  options: {
    matrix: {
      rule: MATRIX_ARGUMENT,
      help: "The arc from its parent, before any keys or operations.",
      defaultInWords: "the identity",
    },
    visual: {
      rule: checkedInUse("Shape | Shape[] | null"),
      help: "What to draw on it, besides what it has. `null` removes its visuals.",
      nullable: true,
    },
    joint: {
      rule: checkedInUse("JointOptions | JointOptions[] | null"),
      help:
        "Its joint, or several in order, in place of any that it has. They come after `matrix`. `null` removes them.",
      nullable: true,
    },
    mass: { rule: numberRule("0 or more", (mass) => mass >= 0), help: "The mass that it carries." },
    centerOfMass: {
      rule: checkedInUse("Vec3 | Vector3"),
      help: "Where that mass is, in the frame's coordinates.",
      defaultInWords: "its origin",
    },
  },
});

export const JOINT_OPTIONS = optionTable({
  type: { name: "JointOptions", help: "A joint, for `Scene.frame`." },
  options: {
    name: {
      rule: { ...textRule("a name"), holds: (name) => isText(name) && name !== "" },
      help: "The name of the joint, and of its coordinate.",
      defaultInWords: "the frame's name and the axis, such as `arm.rz`",
    },
    type: { rule: oneOf("hinge", "slide", "ball", "free"), default: "hinge", help: "How it moves." },
    axis: { rule: AXIS, default: "z", help: "The axis of a hinge or a slide, in the frame's coordinates." },
    range: {
      rule: {
        type: "[lower: number, upper: number]",
        expected: "two numbers, the lower one first",
        holds: (range) =>
          isTuple(range, 2, (end) => typeof end === "number") && range[0] <= range[1] && range[0] < Infinity &&
          range[1] > -Infinity,
      },
      help: "The limits of a hinge in radians, or of a slide.",
    },
    default: { rule: ANY_NUMBER, help: "The value of a hinge or a slide at rest.", defaultInWords: "0" },
    locked: { rule: BOOLEAN, help: "Keeps `reach` from moving it." },
    follows: { rule: textRule("the name of a coordinate"), help: "The coordinate that a hinge or a slide follows." },
    multiplier: { rule: ANY_NUMBER, default: 1, help: "A follower's value is this times its leader's, plus `offset`." },
    offset: { rule: ANY_NUMBER, default: 0, help: "A follower's value when its leader's is 0." },
    polynomial: {
      rule: {
        type: "number[]",
        expected: "a list of numbers",
        holds: (list) => Array.isArray(list) && list.length > 0 && list.every(isNumber),
      },
      help: "A follower's value as a polynomial of its leader's: the coefficients, the constant one first.",
    },
  },
});

export const REACH_OPTIONS = optionTable({
  type: { name: "ReachOptions", help: "Settings for `Scene.reach`." },
  options: {
    from: {
      rule: PATH,
      help: "The top of the chain: the highest frame whose joint may move.",
      defaultInWords: "the first joint below any floating base",
    },
    lock: {
      rule: {
        type: "string | string[]",
        expected: "names of coordinates or frames",
        holds: (names) => [names].flat().every(isText),
      },
      help: "Coordinates, or whole frames, that must not move. A name may have `*`.",
    },
  },
});

export const REPARENT_OPTIONS = optionTable({
  type: { name: "ReparentOptions", help: "Settings for `Scene.reparent`." },
  options: {
    keep: {
      rule: oneOf("world", "local"),
      default: "world",
      help: "What stays: the frame's place in the world, or its arc.",
    },
    time: { rule: ANY_NUMBER, default: 0, help: "The time at which its place stays the same, in seconds." },
  },
});

export const POINT_OPTIONS = optionTable({
  type: { name: "PointOptions", help: "How a point looks." },
  options: { color: { rule: checkedInUse("Color"), default: "crimson", help: "Its colour." } },
});

export const LABEL_OPTIONS = optionTable({
  type: { name: "LabelOptions", help: "How a label looks." },
  options: {
    color: { rule: checkedInUse("Color"), help: "Its colour.", defaultInWords: "one that shows on the background" },
  },
});

export const LINE_OPTIONS = optionTable({
  type: { name: "LineOptions", help: "How a line looks." },
  options: {
    color: LABEL_OPTIONS.all.color,
    width: { rule: POSITIVE, default: 2, help: "Its width in pixels, in a picture of 720 rows." },
  },
});

export const ADD_OPTIONS = optionTable({
  type: { name: "AddOptions", help: "Settings for `Scene.add`." },
  options: {
    name: {
      rule: textRule("a name"),
      help:
        "A new frame to hang the other scene under. Without a name or a matrix, its top frames are added as they are.",
    },
    matrix: { rule: MATRIX_ARGUMENT, help: "The new frame's arc." },
    parent: { rule: PATH, help: "The path of the frame to attach to.", defaultInWords: "the world" },
  },
});

export const SHAPE_OPTIONS = optionTable({
  type: { name: "ShapeOptions", help: "How a shape looks and where it sits." },
  options: {
    color: { rule: checkedInUse("Color"), help: "Its colour.", default: DEFAULT_COLOR, defaultInWords: "light grey" },
    matrix: { rule: checkedInUse("Matrix"), help: "Places it in its frame. By default it is centred on the origin." },
  },
});

export const KEYFRAMES = optionTable({
  type: {
    name: "Keyframes",
    help: "Keys for `Scene.animate`: the times, and one value for each time in any of the other lists.",
  },
  options: {
    times: { rule: checkedInUse("ArrayLike<number>"), required: true, help: "Seconds, increasing." },
    translation: { rule: checkedInUse("Vec3[]"), help: "Moves the frame along its own axes." },
    rotation: {
      rule: checkedInUse("Matrix[]"),
      help: "Turns it about its origin, the short way between keys: rotation matrices, or quaternions as x, y, z, w.",
    },
    angle: {
      rule: checkedInUse("number[]"),
      help: "Turns it about `axis`, in place of `rotation`. Angles may be any number of turns apart.",
    },
    axis: { rule: AXIS, default: "z", help: "The axis of `angle`." },
    scale: { rule: checkedInUse("(number | Vec3)[]"), help: "Scales it by one factor, or by one for each axis." },
    color: { rule: checkedInUse("Color[]"), help: "Colours its visuals." },
    weights: { rule: checkedInUse("Record<string, number[]>"), help: "Morph weights by target name." },
    interpolation: {
      rule: oneOf("step", "linear", "cubic"),
      default: "linear",
      help: "How values are found between keys. `cubic` passes smoothly through them.",
    },
    clip: {
      rule: textRule("a name"),
      help: "The clip to put the keys in. It is made if it is new.",
      defaultInWords: "the clip that plays",
    },
  },
});

export const COORDINATE_KEYS = optionTable({
  type: { name: "CoordinateKeys", help: "Keys for `Scene.keys`: the times, and the coordinates at each." },
  options: {
    times: KEYFRAMES.all.times,
    values: {
      rule: checkedInUse("Record<string, ArrayLike<number>> | ArrayLike<number>[]"),
      required: true,
      help: "A list for each named coordinate. Or a row for each time, with a number for each of `Scene.coordinates`.",
    },
    interpolation: KEYFRAMES.all.interpolation,
    clip: {
      rule: textRule("a name"),
      help: "The clip to put the keys in. It is made if it is new, and then plays.",
      defaultInWords: '"keys"',
    },
  },
});

export const POSE_OPTIONS = optionTable({
  type: {
    name: "PoseOptions",
    help: "Settings for `Pose.world`, `Pose.position`, `Pose.point` and `Pose.centerOfMass`.",
  },
  options: {
    relativeTo: {
      rule: PATH,
      help: "A frame or a point to measure from, in that frame's axes.",
      defaultInWords: "the world",
    },
  },
});

export const INTERPOLATE_OPTIONS = optionTable({
  type: { name: "InterpolateOptions", help: "Settings for `interpolateKeys`." },
  options: {
    kind: { rule: checkedInUse("KeyInterpolation"), default: "spline", help: "How values are found between keys." },
    from: {
      rule: ANY_NUMBER,
      help: "The time of the first row.",
      defaultInWords: "that of the first key",
      flag: "--from <seconds>",
    },
    to: {
      rule: ANY_NUMBER,
      help: "The time that the last row reaches.",
      defaultInWords: "that of the last key",
      flag: "--to <seconds>",
    },
    fps: { rule: POSITIVE, default: DEFAULT_FPS, help: "Rows a second.", flag: "--fps <rate>" },
    onWarning: ON_WARNING,
  },
});

export const MERGE_OPTIONS = optionTable({
  type: { name: "MergeOptions", help: "Settings for `mergeScripts`." },
  options: {
    fps: {
      rule: POSITIVE,
      default: DEFAULT_FPS,
      help: "Script frames a second, for a file of timed view keys.",
      flag: "--fps <rate>",
    },
    onWarning: ON_WARNING,
  },
});
