// Writes text on an image in the window's font. shaders/overlay.wgsl does the same on the GPU.
import { clamp } from "../../math/clamp.ts";
import type { Caption } from "../drawing/captions.ts";
import type { Image } from "../../codecs/image/image.ts";
import type { Rgba } from "../../model/color.ts";
import { FONT, fontAtlas, MIDDLE_TO_BASELINE, type PlacedGlyph, placeGlyphs, textWidth } from "../font.ts";

/** The font's size, as a share of the image's shorter side, and its least size in pixels. */
const RELATIVE_SIZE = 0.06;
const LEAST_SIZE = 11;

/** The signed distance to a glyph's edge at a place in the atlas: from -0.5, far outside, to 0.5, far inside. */
function distanceAt({ width, height, data }: Image, x: number, y: number): number {
  // Blend the four nearest texels, whose centres lie at halves.
  const left = Math.floor(x - 0.5);
  const top = Math.floor(y - 0.5);
  const across = x - 0.5 - left;
  const down = y - 0.5 - top;
  const texel = (column: number, row: number, channel: number): number =>
    data[(clamp(row, 0, height - 1) * width + clamp(column, 0, width - 1)) * 4 + channel];
  const channels = [0, 1, 2].map((channel) => {
    const upper = (1 - across) * texel(left, top, channel) + across * texel(left + 1, top, channel);
    const lower = (1 - across) * texel(left, top + 1, channel) + across * texel(left + 1, top + 1, channel);
    return (1 - down) * upper + down * lower;
  });

  // In a multi-channel distance field, the distance is the median of the three channels.
  return channels.sort((a, b) => a - b)[1] / 255 - 0.5;
}

/** Lays a colour over one pixel, of which it covers a share from 0 to 1. */
function blend({ data }: Image, pixel: number, color: Rgba, coverage: number): void {
  const at = pixel * 4;
  const below = data[at + 3] / 255 * (1 - coverage);
  const alpha = coverage + below;
  for (let i = 0; i < 3; i++) data[at + i] = (255 * color[i] * coverage + data[at + i] * below) / alpha + 0.5;
  data[at + 3] = 255 * alpha + 0.5;
}

function drawGlyph(image: Image, atlas: Image, { glyph, left, top, scale }: PlacedGlyph, color: Rgba): void {
  const right = Math.min(image.width, Math.round(left + glyph.width * scale));
  const bottom = Math.min(image.height, Math.round(top + glyph.height * scale));
  const rangeInPixels = Math.max(1, FONT.distanceField.distanceRange * scale);
  for (let y = Math.max(0, Math.round(top)); y < bottom; y++) {
    for (let x = Math.max(0, Math.round(left)); x < right; x++) {
      const distance = distanceAt(atlas, glyph.x + (x + 0.5 - left) / scale, glyph.y + (y + 0.5 - top) / scale);
      const coverage = Math.min(1, distance * rangeInPixels + 0.5);
      if (coverage * color[3] > 0) blend(image, y * image.width + x, color, coverage * color[3]);
    }
  }
}

/** Writes one line in the top left corner. */
export async function writeLabel(image: Image, text: string, color: Rgba): Promise<void> {
  const atlas = await fontAtlas();
  const size = Math.max(LEAST_SIZE, RELATIVE_SIZE * Math.min(image.width, image.height));
  const baseline = Math.round(1.25 * size);
  for (const placed of placeGlyphs(text, size, [size / 2, baseline])) drawGlyph(image, atlas, placed, color);
}

export async function writeCaptions(image: Image, captions: Caption[]): Promise<void> {
  const atlas = await fontAtlas();
  for (const { text, size, box: [left, top, width, height], color, boxColor } of captions) {
    const right = Math.min(image.width, Math.round(left + width));
    const bottom = boxColor[3] > 0 ? Math.min(image.height, Math.round(top + height)) : top;
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) blend(image, y * image.width + x, boxColor, boxColor[3]);
    }
    const start = left + (width - textWidth(text, size)) / 2;
    const baseline = Math.round(top + height / 2 + MIDDLE_TO_BASELINE * size);
    for (const placed of placeGlyphs(text, size, [start, baseline])) drawGlyph(image, atlas, placed, color);
  }
}
