// Trails: the curves that frames or points trace over a whole motion.
import { cached } from "../../base/cached.ts";
import type { Vec3 } from "../../math/vector.ts";
import { parseColor, type Rgba } from "../../model/color.ts";
import type { Model } from "../../model/model.ts";
import { playTime } from "../../model/timeline.ts";
import { type Anchor, findAnchors } from "../../pose/anchor.ts";
import { type Instant, instantAt } from "../../pose/instant.ts";
import type { Strokes } from "./strokes.ts";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLORS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"].map((hex) => parseColor(hex));
const STEPS_A_SECOND = 60;
const FEWEST_STEPS = 240;
const MOST_STEPS = 4000;

interface Trail {
  anchor: Anchor;
  /** In the world, at evenly spaced times over the whole motion. */
  positions: Vec3[];
}

/** For each model, the trails of each path that has been asked for. */
const knownTrails = cached((_: Model) => new Map<string, Trail[]>());

function sampleTrails(model: Model, path: string): Trail[] {
  const trails = findAnchors(model, path).map((anchor): Trail => ({ anchor, positions: [] }));
  const duration = playTime(model);
  const steps = duration ? Math.min(MOST_STEPS, Math.max(FEWEST_STEPS, Math.ceil(duration * STEPS_A_SECOND))) : 0;
  let instant: Instant | undefined;
  for (let step = 0; step <= steps; step++) {
    instant = instantAt(model, duration * step / (steps || 1), instant);
    for (const { anchor, positions } of trails) positions.push(anchor(instant));
  }
  return trails;
}

function trailsOf(model: Model, path: string): Trail[] {
  const known = knownTrails(model);
  if (!known.has(path)) known.set(path, sampleTrails(model, path));
  return known.get(path)!;
}

/** The way so far is drawn strongly, and the way to come faintly. */
export function addTrails(strokes: Strokes, instant: Instant, paths: string[]): void {
  const { model, time } = instant;
  const trails = paths.flatMap((path) => trailsOf(model, path));
  for (const [i, { anchor, positions }] of trails.entries()) {
    // Put the present position between the samples before it and those after it.
    const progress = time / (playTime(model) || 1);
    const passed = Math.max(0, Math.min(positions.length, Math.ceil(progress * (positions.length - 1))));
    const present = anchor(instant);
    const curve = positions.toSpliced(passed, 0, present);

    const color = COLORS[i % COLORS.length];
    const past = { color, width: 2.6, hiddenOpacity: 0.3 };
    const future = { color: color.with(3, 0.35) as Rgba, width: 1.5, hiddenOpacity: 0.3 };
    for (let at = 1; at < curve.length; at++) strokes.line(curve[at - 1], curve[at], at <= passed ? past : future);
    strokes.dot(present, { color, width: 8, hiddenOpacity: 0.6 });
  }
}
