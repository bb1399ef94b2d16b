// The smaller copies of a texture that the GPU reads from afar.
import type { Image } from "../../codecs/image/image.ts";
import { toLinear, toSrgb } from "../../math/srgb.ts";

/** Linear light is counted in this many steps, which is enough to tell every sRGB byte from the next. */
const LINEAR_STEPS = 8191;
const LINEAR_OF_BYTE = new Uint16Array(256).map((_, byte) => Math.round(toLinear(byte / 255) * LINEAR_STEPS));
let byteOfLinear: Uint8Array | undefined;

/** The next mip level: each texel is the rounded mean of a block of two by two. sRGB colours are averaged as light. */
function halved({ width, height, data }: Image, isSrgb: boolean): Image {
  const half = { width: Math.max(1, width >> 1), height: Math.max(1, height >> 1) };
  const out = new Uint8Array(half.width * half.height * 4);
  if (isSrgb) {
    byteOfLinear ??= new Uint8Array(LINEAR_STEPS + 1).map((_, i) => Math.round(toSrgb(i / LINEAR_STEPS) * 255));
  }

  // Bytes to the next texel, and to the next row. A side of one texel is read twice.
  const right = width > 1 ? 4 : 0;
  const down = height > 1 ? width * 4 : 0;
  let to = 0;
  for (let y = 0; y < half.height; y++) {
    for (let x = 0; x < half.width; x++) {
      const block = 2 * (y * down + x * right);
      for (let at = block; at < block + 4; at++) {
        if (isSrgb && at < block + 3) {
          const upper = LINEAR_OF_BYTE[data[at]] + LINEAR_OF_BYTE[data[at + right]];
          const lower = LINEAR_OF_BYTE[data[at + down]] + LINEAR_OF_BYTE[data[at + down + right]];
          out[to] = byteOfLinear![(upper + lower + 2) >> 2];
        } else {
          out[to] = (data[at] + data[at + right] + data[at + down] + data[at + down + right] + 2) >> 2;
        }
        to++;
      }
    }
  }
  return { ...half, data: out };
}

/** An image and its halvings down to one texel, without those that have a side longer than `largestSide`. */
export function mipLevelsOf(image: Image, largestSide: number, isSrgb: boolean): Image[] {
  const levels = [image];
  while (levels.at(-1)!.data.length > 4) levels.push(halved(levels.at(-1)!, isSrgb));
  return levels.filter(({ width, height }) => Math.max(width, height) <= largestSide);
}
