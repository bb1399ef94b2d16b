// The edits that choose what plays, and for how long.
import { UsageError } from "../../base/errors.ts";
import { SECONDS } from "../../base/option_rules.ts";
import { withClip } from "../../model/model.ts";
import type { Change } from "./history.ts";

export function playEdit(clip: string | number): Change {
  return (model) => {
    model.playing = withClip(model, clip).playing;
  };
}

export function durationEdit(seconds: number): Change {
  if (!SECONDS.holds(seconds)) throw new UsageError(`a duration is 0 or more seconds, found ${seconds}.`);
  return (model) => {
    model.duration = seconds;
  };
}
