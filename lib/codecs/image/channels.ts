// Makes one picture from the channels of several, for formats that keep apart what glTF keeps together.
import type { Image } from "./image.ts";

/** One channel of a picture: 0 for red, up to 3 for alpha. */
export interface ImageChannel {
  image: Image;
  channel: number;
}

/** Red, green, blue and alpha, each stretched to the largest width and height among them. One that is absent is 255. */
export function packChannels(sources: (ImageChannel | undefined)[]): Image {
  const width = Math.max(1, ...sources.map((source) => source?.image.width ?? 1));
  const height = Math.max(1, ...sources.map((source) => source?.image.height ?? 1));
  const data = new Uint8Array(width * height * 4).fill(255);
  for (const [to, source] of sources.entries()) {
    if (!source) continue;
    const { image, channel } = source;
    for (let y = 0; y < height; y++) {
      const row = Math.floor((y + 0.5) * image.height / height) * image.width;
      for (let x = 0; x < width; x++) {
        const texel = row + Math.floor((x + 0.5) * image.width / width);
        data[(y * width + x) * 4 + to] = image.data[texel * 4 + channel];
      }
    }
  }
  return { width, height, data };
}
