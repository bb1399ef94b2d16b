// Writes numbers on an image, with a pen: there is no canvas to draw text with.
import type { Image } from "../../codecs/image/image.ts";
import type { Rgba } from "../../model/geometry.ts";

/** Each character as lines through points "xy" of a grid 4 wide and 8 high, y downwards. */
const GLYPHS: Record<string, string> = {
  "0": "10 30 41 47 38 18 07 01 10",
  "1": "11 20 28",
  "2": "01 10 30 41 43 08 48",
  "3": "01 10 30 41 43 34 24 34 45 47 38 18 07",
  "4": "38 30 06 46",
  "5": "40 00 03 33 44 47 38 18 07",
  "6": "30 20 02 07 18 38 47 44 33 03",
  "7": "00 40 18",
  "8": "14 03 01 10 30 41 43 34 14 05 07 18 38 47 45 34",
  "9": "18 28 46 41 30 10 01 04 15 45",
  ".": "08 08",
  "-": "05 35",
  "s": "33 13 04 15 25 36 37 28 08",
};

function distanceToLine(x: number, y: number, [ax, ay]: number[], [bx, by]: number[]): number {
  const dx = bx - ax, dy = by - ay, along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
  const t = Math.max(0, Math.min(1, along));
  return Math.hypot(x - ax - t * dx, y - ay - t * dy);
}

function blend({ data }: Image, pixel: number, color: Rgba, cover: number): void {
  const at = pixel * 4, below = data[at + 3] / 255 * (1 - cover), alpha = cover + below;
  for (let i = 0; i < 3; i++) data[at + i] = (255 * color[i] * cover + data[at + i] * below) / alpha + 0.5;
  data[at + 3] = 255 * alpha + 0.5;
}

/** Writes in the top left corner. Characters other than digits, ".", "-" and "s" are spaces. */
export function writeLabel(image: Image, text: string, color: Rgba): void {
  const unit = Math.max(1, Math.min(image.width, image.height) / 190);
  let left = 6;
  for (const character of text) {
    const points = GLYPHS[character]?.split(" ").map(([x, y]) => [(left + +x) * unit, (6 + +y) * unit]) ?? [];
    for (let y = Math.floor(4 * unit); y < Math.min(16 * unit, image.height); y++) {
      for (let x = Math.floor((left - 2) * unit); x < Math.min((left + 6) * unit, image.width); x++) {
        const distance = Math.min(...points.slice(1).map((point, i) => distanceToLine(x, y, points[i], point)));
        const cover = Math.min(1, 0.5 * unit + 0.5 - distance);
        if (cover > 0) blend(image, y * image.width + x, color, cover);
      }
    }
    left += character === "." || character === " " ? 3 : 7;
  }
}
