import type { Vec3 } from "../../math/vector.ts";
import type { Rgba } from "../../model/geometry.ts";
import { type Space, toSpace } from "./parts.ts";

export interface Pen {
  color: Rgba;
  /** Pixels, in a picture of 720 rows. */
  width: number;
  /** The opacity that is left behind a mesh. */
  hidden: number;
}

/** Two ends, width, `hidden`, colour, and whether it is a dot. */
export const STROKE_FLOATS = 13;

/** Lines and dots whose width is in pixels. */
export class Strokes {
  readonly values: number[] = [];

  constructor(readonly space: Space) {}

  line(from: Vec3, to: Vec3, pen: Pen): void {
    this.#add(from, to, pen, 0);
  }

  dot(at: Vec3, pen: Pen): void {
    this.#add(at, at, pen, 1);
  }

  #add(from: Vec3, to: Vec3, { color, width, hidden }: Pen, dot: number): void {
    const ends = [...toSpace(from, this.space), ...toSpace(to, this.space)];
    if (ends.every(Number.isFinite)) this.values.push(...ends, width, hidden, ...color, dot);
  }
}
