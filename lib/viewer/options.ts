// The options of the window.
import { POSITIVE, SECONDS, TRUTH_VALUE } from "../base/option_rules.ts";
import { optionTable } from "../base/options.ts";
import { BACKGROUND_OPTIONS, CAMERA_OPTIONS, SIZE_OPTIONS, TOGGLES } from "../render/options.ts";

export const PLAYBACK_OPTIONS = optionTable({
  options: {
    time: { rule: SECONDS, default: 0, help: "The time to show, in seconds." },
    play: { rule: TRUTH_VALUE, help: "Starts playing at once. By default the window opens paused.", flag: "--play" },
    speed: { rule: POSITIVE, default: 1, help: "Seconds of motion to a second.", flag: "--speed <factor>" },
    loop: {
      rule: TRUTH_VALUE,
      default: true,
      help: "Starts again at the end.",
      flag: { usage: "--no-loop", help: "stop at the end" },
    },
  },
});

/** What `Viewer.show` takes. */
export const SHOW_OPTIONS = optionTable({ includes: [TOGGLES, BACKGROUND_OPTIONS], options: {} });

export const VIEW_OPTIONS = optionTable({
  type: { name: "ViewOptions", help: "How a window starts." },
  includes: [SIZE_OPTIONS, PLAYBACK_OPTIONS, CAMERA_OPTIONS, SHOW_OPTIONS],
  options: {},
});
