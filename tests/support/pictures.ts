import { decodeImage } from "../../lib/codecs/image/image.ts";
import { IDENTITY } from "../../lib/math/matrix.ts";
import { createModel, createVisual } from "../../lib/model/model.ts";
import { WORLD } from "../../lib/model/tree.ts";
import { instantAt } from "../../lib/pose/instant.ts";
import { MESHES_ONLY } from "../../lib/render/drawing/display.ts";
import { renderPictures } from "../../lib/render/gpu/offscreen.ts";

export const RED = [1, 0, 0, 1];
export const GREEN = [0, 1, 0, 1];
export const BLUE = [0, 0, 1, 1];

/** Sees x and y from -2 to 2, so at 64 pixels a unit is 16 and the origin is at 32, 32. */
export const FRONT = {
  eye: [0, 0, 10],
  target: [0, 0, 0],
  up: [0, 1, 0],
  projection: "orthographic",
  extent: 4,
  across: "height",
};

/** From -1 to 1 in x and y. */
export const SQUARE = {
  positions: new Float32Array([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]),
  triangles: new Uint32Array([0, 1, 2, 0, 2, 3]),
};

/** A Y-up model with a top frame, named by its index, for each part. */
export function modelOf(...parts) {
  const model = createModel();
  for (const { mesh, arc = IDENTITY, color = RED, texture, ...rest } of parts) {
    const node = model.tree.add(`part${model.tree.size}`, WORLD, arc);
    model.visuals.push(createVisual(node, mesh, { materials: [{ color, texture }], ...rest }));
  }
  return model;
}

export async function draw(model, { camera = FRONT, width = 64, height = 64, time = 0, ...display } = {}) {
  const shot = {
    instant: instantAt(model, time),
    camera,
    width,
    height,
    display: { ...MESHES_ONLY, antialias: false, ...display },
  };
  return (await Array.fromAsync(renderPictures([shot])))[0];
}

export function pixel({ width, data }, x, y) {
  const at = (Math.floor(y) * width + Math.floor(x)) * 4;
  return [...data.subarray(at, at + 4)];
}

export const isWhite = (color) => color.every((value) => value === 255);

/** "red", "green" or "blue" if that channel stands out, else "white" or "grey". */
export function hue(color) {
  const [first, second] = color.slice(0, 3).sort((a, b) => b - a);
  return first - second > 40 ? ["red", "green", "blue"][color.indexOf(first)] : isWhite(color) ? "white" : "grey";
}

/** The count, the centre and the box (left, top, right, bottom) of the pixels that pass a test. */
export function region(image, passes = (color) => !isWhite(color)) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  const sum = [0, 0];
  let count = 0;
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      if (!passes(pixel(image, x, y))) continue;
      count++;
      [x, y].forEach((at, i) => {
        sum[i] += at + 0.5;
        box[i] = Math.min(box[i], at);
        box[i + 2] = Math.max(box[i + 2], at + 1);
      });
    }
  }
  return { count, box, centre: sum.map((total) => total / count) };
}

export const regionOf = (image, name) => region(image, (color) => hue(color) === name);

export const readPng = (file) =>
  decodeImage({ bytes: typeof file === "string" ? Deno.readFileSync(file) : file, mimeType: "image/png" });

export function keys(times, values) {
  return { times: new Float64Array(times), values: new Float64Array(values.flat()), interpolation: "linear" };
}
