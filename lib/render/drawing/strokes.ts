// Strokes: lines and dots whose width is in pixels. shaders/strokes.wgsl draws them.
import type { Vec3 } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import { type DrawingSpace, toDrawingSpace } from "./space.ts";

export interface StrokeStyle {
  color: Rgba;
  /** Pixels, in a picture of 720 rows. */
  width: number;
  /** The share of its opacity that it keeps where a mesh hides it, from 0 to 1. */
  hiddenOpacity: number;
}

/** Two ends in drawing space (3 + 3), width, hidden opacity, RGBA (4), and 1 for a dot or 0 for a line. */
export const STROKE_FLOATS = 13;

/** Collects the strokes of one picture. Its methods take points in the world. */
export class Strokes {
  readonly values: number[] = [];

  constructor(readonly space: DrawingSpace) {}

  line(from: Vec3, to: Vec3, style: StrokeStyle): void {
    this.#add(from, to, style, 0);
  }

  dot(at: Vec3, style: StrokeStyle): void {
    this.#add(at, at, style, 1);
  }

  #add(from: Vec3, to: Vec3, { color, width, hiddenOpacity }: StrokeStyle, isDot: 0 | 1): void {
    const ends = [...toDrawingSpace(from, this.space), ...toDrawingSpace(to, this.space)];
    if (ends.every(Number.isFinite)) this.values.push(...ends, width, hiddenOpacity, ...color, isDot);
  }
}
