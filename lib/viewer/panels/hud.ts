// What is written over the scene: the timeline, messages and the list of keys. Lengths are in points.
import type { Caption } from "../../render/drawing/captions.ts";
import type { Rgba } from "../../model/color.ts";
import { textWidth, wrapText } from "../../render/font.ts";
import { type Rectangle, ShapeList } from "./shape_list.ts";

export interface Hud {
  width: number;
  height: number;
  /** Pixels to a point. */
  scale: number;
  time: number;
  duration: number;
  playing: boolean;
  /** Right of the timeline: the clip, the speed. */
  status: string;
  messages: { text: string; kind: "error" | "selection" | "note" }[];
  keys?: [keys: string, action: string][];
  /** The scene's own text, which goes under all the rest. */
  captions?: Caption[];
}

const PANEL: Rgba = [0.11, 0.13, 0.17, 0.92];
const TEXT: Rgba = [1, 1, 1, 1];
const FAINT: Rgba = [0.72, 0.76, 0.82, 1];
const ACCENT: Rgba = [0.38, 0.68, 1, 1];
const TRACK: Rgba = [1, 1, 1, 0.22];
const MESSAGE_PANELS = { error: [0.66, 0.13, 0.13, 0.96], selection: [0.1, 0.33, 0.65, 0.96], note: PANEL } as const;
const SIZE = 14;
const LINE = 21;
const MARGIN = 12;
const BAR = 38;
const BUTTON = 40;
const MESSAGE_LINES = 6;
const STATUS_WIDTH = 250;
const NARROW = 640;

function clockText(time: number, duration: number): string {
  return `${time.toFixed(3)} / ${duration.toFixed(3)} s`;
}

/** Where the timeline's parts lie. It does not depend on the time, so that the track holds still under the mouse. */
export function timelineLayout(
  { width, height, duration }: Pick<Hud, "width" | "height" | "duration">,
): { top: number; button: number; start: number; end: number } {
  const start = BUTTON + textWidth(clockText(duration, duration).replace(/\d/g, "4"), SIZE) + 2 * MARGIN;
  const end = width - (width < NARROW ? 0 : STATUS_WIDTH) - 1.5 * MARGIN;
  return { top: height - BAR, button: BUTTON, start, end: Math.max(start + 1, end) };
}

/** Framing leaves a margin round a scene. In a low window the timeline covers that, and the view must take in more. */
export function roomForTimeline(height: number): number {
  const marginInPicture = 0.07;
  const marginNeeded = Math.min(0.2, (BAR + MARGIN) / height);
  return Math.max(1, (1 - 2 * marginInPicture) / (1 - 2 * marginNeeded));
}

/** Cuts text from the left, as a status ends with what matters most. */
function shortened(text: string, width: number): string {
  if (textWidth(text, SIZE) <= width) return text;
  let kept = text.slice(-80);
  while (kept && textWidth(`...${kept}`, SIZE) > width) kept = kept.slice(1);
  return `...${kept}`;
}

function drawTimeline(shapes: ShapeList, hud: Hud): void {
  const { top, start, end } = timelineLayout(hud);
  const middle = top + BAR / 2;
  shapes.box([0, top, hud.width, BAR], PANEL);
  if (hud.playing) { for (const x of [14, 22]) shapes.box([x, middle - 7, 4, 14], TEXT, 1); }
  else shapes.triangle([15, middle - 7, 12, 14], TEXT);
  shapes.text(clockText(hud.time, hud.duration), [BUTTON, middle], SIZE, TEXT);
  const played = (end - start) * Math.min(1, hud.time / hud.duration);
  shapes.box([start, middle - 2, end - start, 4], TRACK, 2);
  shapes.box([start, middle - 2, played, 4], ACCENT, 2);
  shapes.box([start + played - 7, middle - 7, 14, 14], TEXT, 7);
  if (hud.width < NARROW) return;
  const status = shortened(hud.status, STATUS_WIDTH - MARGIN);
  shapes.text(status, [hud.width - MARGIN - textWidth(status, SIZE), middle], SIZE, FAINT);
}

function drawMessages(shapes: ShapeList, hud: Hud): void {
  let top = MARGIN;
  for (const { text, kind } of hud.messages) {
    const lines = wrapText(text.slice(0, 1000), SIZE, hud.width - 4 * MARGIN).slice(0, MESSAGE_LINES);
    const width = Math.max(...lines.map((line) => textWidth(line, SIZE)));
    const height = lines.length * LINE + 10;
    shapes.box([MARGIN, top, width + 2 * MARGIN, height], [...MESSAGE_PANELS[kind]], 6);
    lines.forEach((line, row) => shapes.text(line, [2 * MARGIN, top + 5 + (row + 0.5) * LINE], SIZE, TEXT));
    top += height + 6;
  }
}

/** In two columns, and smaller where the window is too small for them. */
function drawKeys(shapes: ShapeList, hud: Hud, keys: [string, string][]): void {
  const widest = (side: number): number => Math.max(...keys.map((row) => textWidth(row[side], SIZE))) + 1.5 * MARGIN;
  const rows = Math.ceil(keys.length / 2);
  const column = widest(0) + widest(1);
  const width = 2 * column + 1.5 * MARGIN;
  const height = rows * LINE + 2 * MARGIN;
  const fit = Math.max(0.1, Math.min(1, (hud.width - MARGIN) / width, (hud.height - BAR - MARGIN) / height));
  const panel: Rectangle = [
    (hud.width - width * fit) / 2,
    (hud.height - BAR - height * fit) / 2,
    width * fit,
    height * fit,
  ];
  shapes.box(panel, PANEL, 8);
  keys.forEach(([key, action], index) => {
    const x = panel[0] + (1.5 * MARGIN + Math.floor(index / rows) * column) * fit;
    const y = panel[1] + (MARGIN + (index % rows + 0.5) * LINE) * fit;
    shapes.text(key, [x, y], SIZE * fit, ACCENT);
    shapes.text(action, [x + widest(0) * fit, y], SIZE * fit, TEXT);
  });
}

export function hudShapes(hud: Hud): ShapeList {
  const shapes = new ShapeList(hud.scale);
  for (const caption of hud.captions ?? []) shapes.caption(caption);
  const hint = "? lists the keys";
  if (!hud.keys && !hud.messages.some(({ kind }) => kind === "error")) {
    shapes.text(hint, [hud.width - MARGIN - textWidth(hint, 13), MARGIN + 8], 13, [0.45, 0.48, 0.54, 1]);
  }
  if (hud.duration > 0) drawTimeline(shapes, hud);
  drawMessages(shapes, hud);
  if (hud.keys) drawKeys(shapes, hud, hud.keys);
  return shapes;
}
