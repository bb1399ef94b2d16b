// The options of pictures and videos.
import {
  BOOLEAN,
  checkedInUse,
  oneOf,
  PATH,
  POSITIVE,
  SECONDS,
  textList,
  textRule,
  XYZ,
} from "../base/option_rules.ts";
import { optionTable } from "../base/options.ts";
import { DEGREE } from "../math/units.ts";
import {
  EXACT_CAMERA_RULE,
  FOV_RULE,
  FRAME_RANGE_RULE,
  GHOSTS_RULE,
  SHARD_RULE,
  SHEET_RULE,
  SIZE_RULE,
  TIMES_RULE,
  VIEW_RULE,
} from "./option_rules.ts";

export const TOGGLES = optionTable({
  type: { name: "Toggles", help: "What a picture shows besides the meshes." },
  options: {
    grid: { rule: BOOLEAN, default: true, help: "The ground grid.", flag: "--no-grid" },
    shadow: { rule: BOOLEAN, default: true, help: "Shadows on the model and on the ground.", flag: "--no-shadow" },
    points: { rule: BOOLEAN, default: true, help: "Named points and their lines.", flag: "--no-points" },
    labels: { rule: BOOLEAN, default: true, help: "The labels of frames and points.", flag: "--no-labels" },
    title: { rule: textRule("a text"), help: "A line of text at the top.", flag: "--title <text>" },
    timestamp: { rule: BOOLEAN, default: false, help: "The time in seconds, in a corner.", flag: "--timestamp" },
    forces: { rule: BOOLEAN, default: true, help: "Force and torque arrows.", flag: "--no-forces" },
    antialias: { rule: BOOLEAN, default: true, help: "Smooth edges.", flag: "--no-antialias" },
    axes: { rule: BOOLEAN, default: false, help: "Each frame's x, y and z in red, green and blue.", flag: "--axes" },
    wireframe: { rule: BOOLEAN, default: false, help: "The edges of the triangles.", flag: "--wireframe" },
    skeleton: {
      rule: BOOLEAN,
      help: "A stick for every frame, over the meshes. By default only frames with no visuals get one.",
      flag: { usage: "--skeleton", negation: "no sticks, even for frames that have no visuals" },
    },
    trails: {
      rule: textList("a list of paths"),
      default: [],
      help: "Paths, or names of points, whose tracks are drawn.",
      flag: { usage: "--trail <path>", help: "the track of a frame or a point; may repeat" },
    },
    ghosts: {
      rule: GHOSTS_RULE,
      default: 0,
      help: "How many earlier poses are drawn faintly.",
      flag: "--ghosts <count>",
    },
    ghostStep: {
      rule: POSITIVE,
      help: "Seconds between those poses. By default they span the motion.",
      flag: "--ghost-step <seconds>",
    },
  },
});

export const CAMERA_OPTIONS = optionTable({
  type: {
    name: "CameraOptions",
    help: "Where a picture is taken from. With none of these set, a motion's own camera is used if it has one.",
  },
  options: {
    view: {
      rule: VIEW_RULE,
      default: "default",
      defaultInWords: "a view that suits the motion",
      help: "A side, or azimuth and elevation in radians. Azimuth turns from the model's front towards its left.",
      flag: { usage: "--view <side>", help: VIEW_RULE.expectedInFlag },
    },
    eye: {
      rule: XYZ,
      help: "The camera's position, in place of a view.",
      flag: { usage: "--eye <x,y,z>", conflicts: "view" },
    },
    target: { rule: XYZ, help: "The point in the middle of the picture.", flag: "--target <x,y,z>" },
    orthographic: { rule: BOOLEAN, help: "A parallel projection, in place of perspective.", flag: "--ortho" },
    fov: {
      rule: FOV_RULE,
      default: 30 * DEGREE,
      defaultInWords: "30 degrees",
      help: "The vertical angle of view, in radians.",
      flag: { usage: "--fov <degrees>", help: "the vertical angle of view" },
    },
    zoom: { rule: POSITIVE, default: 1, help: "Magnifies the picture.", flag: "--zoom <factor>" },
    follow: {
      rule: PATH,
      help: "A frame or a point. The camera travels with it, and keeps its direction.",
      flag: "--follow <path>",
    },
    fit: {
      rule: oneOf("motion", "pose"),
      default: "motion",
      help: "What fills the picture: the whole motion, or the pose that is drawn.",
      flag: "--fit <what>",
    },
  },
});

export const BACKGROUND_OPTIONS = optionTable({
  options: {
    background: {
      rule: checkedInUse("Color"),
      default: "white",
      help: "The colour behind the scene, such as a name or #rrggbb.",
      flag: "--background <colour>",
    },
  },
});

export const SIZE_OPTIONS = optionTable({
  options: {
    size: { rule: SIZE_RULE, default: "1280x720", help: "Width and height in pixels.", flag: "--size <WxH>" },
  },
});

export const PICTURE_OPTIONS = optionTable({
  type: { name: "PictureOptions", help: "How a scene looks, in a picture or in the window." },
  includes: [SIZE_OPTIONS, CAMERA_OPTIONS, BACKGROUND_OPTIONS, TOGGLES],
  options: {
    transparent: {
      rule: BOOLEAN,
      help: "Leaves the background clear, in a PNG, a GIF or a WebM.",
      flag: "--transparent",
    },
  },
});

export const RENDER_OPTIONS = optionTable({
  type: { name: "RenderOptions", help: "What `render` draws, and how." },
  includes: [PICTURE_OPTIONS],
  options: {
    time: {
      rule: TIMES_RULE,
      help: "The time to draw in seconds, or several. Several in one PNG make a contact sheet.",
    },
    fps: {
      rule: POSITIVE,
      help: "Video frames a second. By default an rt script gives its own, and any other motion gets 30.",
      flag: "--fps <rate>",
    },
    duration: { rule: SECONDS, help: "Seconds to play, in place of the whole motion.", flag: "--duration <seconds>" },
    frames: {
      rule: FRAME_RANGE_RULE,
      help: "The first and the last video frame to draw, both included.",
      flag: { usage: "--frames <A:B>", conflicts: "frame" },
    },
    shard: {
      rule: SHARD_RULE,
      help: "Part I of N: every Nth picture of a numbered series. Parts count from 1, and 0 stands for N.",
      flag: "--shard <I/N>",
    },
    sheet: {
      rule: SHEET_RULE,
      help: "Makes a contact sheet of evenly spaced poses: their number, columns and rows, or true for 12.",
      flag: { usage: "--sheet [poses]", help: "a contact sheet: a number of poses, or COLUMNSxROWS; 12 if left out" },
    },
    force: {
      rule: BOOLEAN,
      help: "Draws every picture of a numbered series again, even one that is up to date.",
      flag: "--force",
    },
    quiet: { rule: BOOLEAN, help: "Shows no progress and no notes." },
    camera: { rule: EXACT_CAMERA_RULE, help: "An exact camera, such as the window's.", unlisted: true },
  },
});
