// The text in a picture: labels, the title and the time. It is laid out here in pixels, and written over the picture.
import { quote } from "../../base/errors.ts";
import type { Size } from "../../codecs/image/image.ts";
import { clamp } from "../../math/clamp.ts";
import { originOf, transformPoint } from "../../math/matrix.ts";
import { dot, subtract } from "../../math/vector.ts";
import type { Camera } from "../../model/camera.ts";
import type { Rgba } from "../../model/color.ts";
import type { Model } from "../../model/model.ts";
import { type Instant, isShown, pointAt, worldOf } from "../../pose/instant.ts";
import { cameraAxes, clipMatrix } from "../camera/projection.ts";
import { hasGlyphs, textWidth } from "../font.ts";
import { contrastColor, type Display, DISPLAY_DEFAULTS } from "./display.ts";

/** One line of text on a box. */
export interface Caption {
  text: string;
  /** The font's size in pixels. */
  size: number;
  /** The box, in pixels from the picture's top left: left, top, width and height. The text is in its middle. */
  box: [number, number, number, number];
  color: Rgba;
  boxColor: Rgba;
}

/** Font sizes, as shares of the picture's shorter side, and the least size in pixels. */
const LABEL_SIZE = 0.028;
const TITLE_SIZE = 0.045;
const LEAST_SIZE = 11;
/** The room beside the text in its box, and the box's height, as shares of the font's size. */
const PADDING = 0.35;
const BOX_HEIGHT = 1.4;
const BOX_OPACITY = 0.75;
/** A label that would cover another moves down, but by no more than this many lines. */
const MOST_SHIFTS = 4;

/** A caption at the picture's top left. If it is too wide for the picture, it is made smaller. */
function captionOf(text: string, share: number, { width, height }: Size, background: Rgba): Caption {
  const wanted = Math.max(LEAST_SIZE, share * Math.min(width, height));
  const size = Math.min(wanted, width / (textWidth(text, 1) + 2 * PADDING));
  const box: Caption["box"] = [0, 0, textWidth(text, size) + 2 * PADDING * size, BOX_HEIGHT * size];
  const boxColor = background.with(3, BOX_OPACITY * background[3]) as Rgba;
  return { text, size, box, color: contrastColor(background), boxColor };
}

/** Moves a caption as near to a place as the picture has room for. */
function placed(caption: Caption, left: number, top: number, { width, height }: Size): Caption {
  const [, , boxWidth, boxHeight] = caption.box;
  const corner = [clamp(left, 0, Math.max(0, width - boxWidth)), clamp(top, 0, Math.max(0, height - boxHeight))];
  return { ...caption, box: [Math.round(corner[0]), Math.round(corner[1]), boxWidth, boxHeight] };
}

function overlap({ box: a }: Caption, { box: b }: Caption): boolean {
  return a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] - 1 && b[1] < a[1] + a[3] - 1;
}

export function titleCaption(title: string, size: Size, background: Rgba): Caption {
  const caption = captionOf(title, TITLE_SIZE, size, background);
  return placed(caption, (size.width - caption.box[2]) / 2, caption.size / 2, size);
}

function labelCaptions(instant: Instant, camera: Camera, size: Size, background: Rgba): Caption[] {
  const toClip = clipMatrix(camera, { ...size, near: 1, far: 1, offset: [0, 0] });
  const { back } = cameraAxes(camera);
  const captions: Caption[] = [];
  for (const { node, point, text, color } of instant.model.labels) {
    if (!isShown(instant, node) || text === "") continue;

    // Leave out a label whose place is behind the camera or outside the picture.
    const place = point === undefined ? originOf(worldOf(instant, node)) : pointAt(instant, point);
    const [x, y] = transformPoint(toClip, place);
    const isBehind = camera.projection === "perspective" && dot(subtract(place, camera.eye), back) >= 0;
    if (isBehind || !(Math.abs(x) <= 1 && Math.abs(y) <= 1)) continue;

    // Put it above and to the right, and then lower for as long as it covers an earlier one.
    const plain = captionOf(text, LABEL_SIZE, size, background);
    const left = (1 + x) / 2 * size.width + plain.size / 2;
    const top = (1 - y) / 2 * size.height - plain.box[3];
    let caption = placed(plain, left, top, size);
    for (let shifts = 1; shifts <= MOST_SHIFTS && captions.some((other) => overlap(caption, other)); shifts++) {
      caption = placed(plain, left, top + shifts * plain.box[3], size);
    }
    captions.push({ ...caption, color: color ?? caption.color });
  }
  return captions;
}

export function captionsOf(
  instant: Instant,
  camera: Camera,
  { width, height }: Size,
  display: Display = {},
): Caption[] {
  const { labels = true, title, timestamp, background = DISPLAY_DEFAULTS.background } = display;
  const size = { width, height };
  const captions = labels && instant.model.labels.length > 0 ? labelCaptions(instant, camera, size, background) : [];
  if (title) captions.push(titleCaption(title, size, background));
  if (timestamp) {
    // It goes in the top left corner, or below the title if that is in the way.
    const clock = captionOf(`${instant.time.toFixed(3)} s`, LABEL_SIZE, size, background);
    const margin = clock.size / 2;
    const inCorner = placed(clock, margin, margin, size);
    const heading = title ? captions[captions.length - 1] : undefined;
    const isCovered = heading && overlap(inCorner, heading);
    captions.push(isCovered ? placed(clock, margin, heading.box[1] + heading.box[3], size) : inCorner);
  }
  return captions;
}

/** A warning, if a label or the title has a character that the font lacks. */
export function missingGlyphsWarning(model: Model, { labels = true, title = "" }: Display): string | undefined {
  const texts = [title, ...labels ? model.labels.map(({ text }) => text) : []];
  const unwritable = texts.find((text) => !hasGlyphs(text));
  if (unwritable === undefined) return undefined;
  return `the font lacks some characters of ${quote(unwritable)}. They lose their accents, or are drawn as "?".`;
}
