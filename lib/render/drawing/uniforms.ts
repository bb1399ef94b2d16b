// The values that all the shaders of a picture share, laid out as `Frame` in shaders/common.wgsl.
import type { Size } from "../../codecs/image/image.ts";
import type { Mat4 } from "../../math/matrix.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import type { Grid, Lights, Shadow } from "./lighting.ts";

/** Line widths are given for a picture whose shorter side has this many pixels. */
const REFERENCE_SIDE = 720;
/** In a small picture, lines shrink to no less than this share of their width. */
const LEAST_LINE_SCALE = 0.6;

/** Positions and directions are in drawing space. */
export interface Uniforms extends Size {
  /** From drawing space to clip space. */
  toClip: Mat4;
  /** The eye's position with w = 1 or, for an orthographic camera, the direction to it with w = 0. */
  eye: [...Vec3, w: number];
  /** The model's up. */
  up: Vec3;
  lights: Lights;
  grid: Grid;
  gridColor: Rgba;
  shadow: Shadow;
}

function padded(vector: Vec3): number[] {
  return [...vector, 0];
}

export function packUniforms(uniforms: Uniforms): Float32Array {
  const { width, height, toClip, eye, up, lights, grid, gridColor, shadow } = uniforms;
  const lineScale = Math.max(LEAST_LINE_SCALE, Math.min(width, height) / REFERENCE_SIDE);
  const vectors = [
    eye,
    padded(up),
    padded(lights.key),
    padded(lights.fill),
    ...grid.patch.map(padded),
    ...shadow.patch.map(padded),
    grid.cells,
    gridColor,
    [width, height, lineScale, 0],
    [shadow.texel, shadow.blur, 0, 0],
  ];
  return new Float32Array([...toClip, ...shadow.matrix, ...vectors.flat()]);
}
