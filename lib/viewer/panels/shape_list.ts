import type { Caption } from "../../render/drawing/captions.ts";
import type { Rgba } from "../../model/color.ts";
import { FONT, MIDDLE_TO_BASELINE, placeGlyphs, textWidth } from "../../render/font.ts";

export type Rectangle = [x: number, y: number, width: number, height: number];

/** Numbers for each shape: rectangle, place in the atlas, colour, kind and parameter, as overlay.wgsl reads them. */
export const SHAPE_SIZE = 14;

const BOX = 0;
const GLYPH = 1;
const TRIANGLE = 2;
const NO_SOURCE = [0, 0, 0, 0];

/** Flat shapes to draw over the scene, in order. Lengths are in points, which `scale` turns into pixels. */
export class ShapeList {
  readonly numbers: number[] = [];

  constructor(readonly scale: number) {}

  box(rectangle: Rectangle, color: Rgba, radius = 0): void {
    this.#add(rectangle, NO_SOURCE, color, BOX, radius);
  }

  /** Points to the right. */
  triangle(rectangle: Rectangle, color: Rgba): void {
    this.#add(rectangle, NO_SOURCE, color, TRIANGLE, 0);
  }

  /** `y` is the middle of the line. */
  text(text: string, [x, y]: [number, number], size: number, color: Rgba): void {
    const { scaleW, scaleH } = FONT.common;
    const baseline = Math.round((y + size * MIDDLE_TO_BASELINE) * this.scale) / this.scale;
    for (const { glyph, left, top, scale } of placeGlyphs(text, size, [x, baseline])) {
      this.#add(
        [left, top, glyph.width * scale, glyph.height * scale],
        [glyph.x / scaleW, glyph.y / scaleH, glyph.width / scaleW, glyph.height / scaleH],
        color,
        GLYPH,
        Math.max(FONT.distanceField.distanceRange * scale, 1 / this.scale),
      );
    }
  }

  /** A caption is laid out in pixels. */
  caption({ text, size, box, color, boxColor }: Caption): void {
    const [left, top, width, height] = box.map((side) => side / this.scale);
    const points = size / this.scale;
    this.box([left, top, width, height], boxColor);
    this.text(text, [left + (width - textWidth(text, points)) / 2, top + height / 2], points, color);
  }

  #add(rectangle: Rectangle, source: number[], color: Rgba, kind: number, length: number): void {
    this.numbers.push(...rectangle.map((side) => side * this.scale), ...source, ...color, kind, length * this.scale);
  }
}
