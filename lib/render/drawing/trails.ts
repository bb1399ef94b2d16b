import { cached } from "../../base/cached.ts";
import type { Vec3 } from "../../math/vector.ts";
import { parseColor } from "../../model/color.ts";
import type { Rgba } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";
import { playTime } from "../../model/timeline.ts";
import { type Anchor, findAnchors } from "../../pose/anchor.ts";
import { type Instant, instantAt } from "../../pose/instant.ts";
import type { Strokes } from "./strokes.ts";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLORS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"].map((hex) => parseColor(hex));
const STEPS_A_SECOND = 60, FEWEST_STEPS = 240, MOST_STEPS = 4000;

interface Track {
  anchor: Anchor;
  /** Evenly spaced over the whole motion. */
  places: Vec3[];
}

const knownTracks = cached((_: Model) => new Map<string, Track[]>());

function tracksOf(model: Model, path: string): Track[] {
  let tracks = knownTracks(model).get(path);
  if (tracks) return tracks;
  tracks = findAnchors(model, path).map((anchor) => ({ anchor, places: [] }));
  const duration = playTime(model);
  const steps = duration && Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, Math.ceil(duration * STEPS_A_SECOND)));
  for (let step = 0, instant: Instant | undefined; step <= steps; step++) {
    instant = instantAt(model, duration * step / (steps || 1), instant);
    for (const { anchor, places } of tracks) places.push(anchor(instant));
  }
  knownTracks(model).set(path, tracks);
  return tracks;
}

/** The way so far is drawn strongly, and the way to come faintly. */
export function addTrails(strokes: Strokes, instant: Instant, paths: string[]): void {
  const { model, time } = instant;
  paths.flatMap((path) => tracksOf(model, path)).forEach(({ anchor, places }, i) => {
    const color = COLORS[i % COLORS.length], now = anchor(instant);
    const past = { color, width: 2.6, hidden: 0.3 };
    const future = { color: color.with(3, 0.35) as Rgba, width: 1.5, hidden: 0.3 };
    const passed = Math.max(0, Math.min(places.length, Math.ceil(time / (playTime(model) || 1) * (places.length - 1))));
    const way = places.toSpliced(passed, 0, now);
    for (let at = 1; at < way.length; at++) strokes.line(way[at - 1], way[at], at <= passed ? past : future);
    strokes.dot(now, { color, width: 8, hidden: 0.6 });
  });
}
