// The options of the calls that build and edit a scene, and of rt's tools.
import { ANY_NUMBER, AXIS, checkedInUse, ON_WARNING, oneOf, PATH, POSITIVE, textRule } from "../base/option_rules.ts";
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
    visual: { rule: checkedInUse("Shape | Shape[]"), help: "What to draw on it." },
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

export const POSE_OPTIONS = optionTable({
  type: { name: "PoseOptions", help: "Settings for `Pose.world`, `Pose.position` and `Pose.point`." },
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
