import type { Rgba } from "../../model/geometry.ts";
import { FONT, glyphsOf } from "../../render/font.ts";

export type Rectangle = [x: number, y: number, width: number, height: number];

/** Numbers for each shape: rectangle, place in the atlas, colour, kind and parameter, as overlay.wgsl reads them. */
export const SHAPE_SIZE = 14;

const BOX = 0, GLYPH = 1, TRIANGLE = 2;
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
    const unit = size / FONT.info.size, { scaleW, scaleH, base } = FONT.common;
    const baseline = Math.round((y + size * 0.36) * this.scale) / this.scale, top = baseline - base * unit;
    for (const glyph of glyphsOf(text)) {
      this.#add(
        [x + glyph.xoffset * unit, top + glyph.yoffset * unit, glyph.width * unit, glyph.height * unit],
        [glyph.x / scaleW, glyph.y / scaleH, glyph.width / scaleW, glyph.height / scaleH],
        color,
        GLYPH,
        Math.max(FONT.distanceField.distanceRange * unit, 1 / this.scale),
      );
      x += glyph.xadvance * unit;
    }
  }

  #add(rectangle: Rectangle, source: number[], color: Rgba, kind: number, length: number): void {
    this.numbers.push(...rectangle.map((side) => side * this.scale), ...source, ...color, kind, length * this.scale);
  }
}
