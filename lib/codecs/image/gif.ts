// One palette serves the whole GIF, so nothing flickers, and a frame stores only the pixels that changed.
import { GIFEncoder, quantize } from "../../deps/gif.ts";
import type { Image } from "./image.ts";

const CLEAR = 255;
const KEEP_PREVIOUS = 1;
const RESTORE_BACKGROUND = 2;

function pixelsOf({ data }: Image): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

/** At most 255 colours for pictures like these. */
export function paletteFor(samples: Image[]): number[][] {
  const counts = new Map<number, number>();
  for (const pixels of samples.map(pixelsOf)) {
    for (let at = 0; at < pixels.length; at += 3) {
      const color = pixels[at] & 0xffffff;
      counts.set(color, (counts.get(color) ?? 0) + 1);
    }
  }
  // The quantiser works in steps of 8 and would band the background and the ground, so the commonest colours are kept
  // exactly. It sees the others by the root of their counts, so that small bright things get their share.
  const ranked = [...counts].sort((a, b) => b[1] - a[1]);
  const exact = ranked.length <= CLEAR ? CLEAR : 40;
  const others = ranked.slice(exact).flatMap(([color, count]) => Array(Math.ceil(Math.sqrt(count))).fill(color));
  return [
    ...ranked.slice(0, exact).map(([color]) => [color & 255, color >> 8 & 255, color >> 16]),
    ...others.length > 0 ? quantize(new Uint8Array(new Uint32Array(others).buffer), CLEAR - exact) : [],
  ];
}

function nearestIndex(palette: number[][], color: number): number {
  let best = 0;
  let least = Infinity;
  for (let i = 0; i < palette.length; i++) {
    const red = palette[i][0] - (color & 255);
    const green = palette[i][1] - (color >> 8 & 255);
    const blue = palette[i][2] - (color >> 16);
    const distance = 3 * red * red + 4 * green * green + 2 * blue * blue;
    if (distance < least) [best, least] = [i, distance];
  }
  return best;
}

export async function* encodeGif(
  images: AsyncIterable<Image>,
  { palette, fps, transparent }: { palette: number[][]; fps: number; transparent: boolean },
): AsyncGenerator<Uint8Array> {
  const encoder = GIFEncoder({ auto: false });
  const known = new Uint8Array(2 ** 24).fill(CLEAR);
  const table = Array.from({ length: 256 }, (_, i) => palette[i] ?? [0, 0, 0]);
  let shown: Uint8Array | undefined;
  let frame = 0;
  encoder.writeHeader();
  for await (const image of images) {
    const pixels = pixelsOf(image);
    const indices = new Uint8Array(pixels.length);
    shown ??= new Uint8Array(pixels.length).fill(CLEAR);
    for (let at = 0; at < pixels.length; at++) {
      const color = pixels[at] & 0xffffff;
      if (known[color] === CLEAR) known[color] = nearestIndex(palette, color);
      if (transparent) indices[at] = pixels[at] >>> 31 ? known[color] : CLEAR;
      else indices[at] = known[color] === shown[at] ? CLEAR : shown[at] = known[color];
    }
    // Delays are whole hundredths of a second. Rounding each frame's end keeps the length right.
    const delay = 10 * (Math.round(100 * (frame + 1) / fps) - Math.round(100 * frame / fps));
    const first = frame++ === 0;
    encoder.writeFrame(indices, image.width, image.height, {
      first,
      palette: first ? table : undefined,
      delay,
      transparent: transparent || !first,
      transparentIndex: CLEAR,
      dispose: transparent ? RESTORE_BACKGROUND : KEEP_PREVIOUS,
    });
    yield encoder.bytes();
    encoder.reset();
  }
  encoder.finish();
  yield encoder.bytes();
}
