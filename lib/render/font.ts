// The font of the window and of labels: Inter as a distance field, which is sharp at every size.
import { decodeImage, type Image } from "../codecs/image/image.ts";
import { inter } from "../deps/msdfonts.ts";

export const FONT = inter.medium;

/** How far the baseline lies below the middle of a line, as a share of the font's size. */
export const MIDDLE_TO_BASELINE = 0.36;

type Glyph = typeof FONT.chars[number];

const GLYPHS = new Map(FONT.chars.map((glyph) => [glyph.char, glyph]));

/** The atlas holds little more than ASCII: other letters lose their accents, or become question marks. */
function glyphsOf(text: string): Glyph[] {
  const characters = [...text.normalize().replace(/\s/g, " ")];
  return characters.map((character) =>
    GLYPHS.get(character) ?? GLYPHS.get(character.normalize("NFD")[0]) ?? GLYPHS.get("?")!
  );
}

/** Whether the atlas has every character of a text. */
export function hasGlyphs(text: string): boolean {
  return [...text.normalize().replace(/\s/g, " ")].every((character) => GLYPHS.has(character));
}

/** A glyph on a line. `left` and `top` place its rectangle of the atlas, which is drawn `scale` times as large. */
export interface PlacedGlyph {
  glyph: Glyph;
  left: number;
  top: number;
  scale: number;
}

/** Lays out one line of text, from the left end of its baseline. */
export function placeGlyphs(text: string, size: number, [x, baseline]: [number, number]): PlacedGlyph[] {
  const scale = size / FONT.info.size;
  const lineTop = baseline - FONT.common.base * scale;
  const placed: PlacedGlyph[] = [];
  for (const glyph of glyphsOf(text)) {
    placed.push({ glyph, left: x + glyph.xoffset * scale, top: lineTop + glyph.yoffset * scale, scale });
    x += glyph.xadvance * scale;
  }
  return placed;
}

/** The width of one line. Both it and the font's `size` are in pixels. */
export function textWidth(text: string, size: number): number {
  const widthInAtlas = glyphsOf(text).reduce((width, glyph) => width + glyph.xadvance, 0);
  return widthInAtlas * size / FONT.info.size;
}

/** Breaks text into lines no wider than `width`: after a space or a slash if there is one, else anywhere. */
export function wrapText(text: string, size: number, width: number): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), size) <= width;
  const words = text.split(/(?<=[\s/])/);
  const pieces = words.flatMap((word) => fits(word) ? [word] : [...word]);
  const lines = [""];
  for (const piece of pieces) {
    if (lines.at(-1) && !fits(lines.at(-1) + piece)) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trimEnd());
}

async function decodeAtlas(): Promise<Image> {
  // The atlas is a WebP. Deno decodes that, but gives pixels out only as a PNG.
  const [, base64] = FONT.pages[0].split(",");
  const bitmap = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  const context = canvas.getContext("bitmaprenderer") as ImageBitmapRenderingContext;
  context.transferFromImageBitmap(bitmap);
  const png = await canvas.convertToBlob();
  return decodeImage({ bytes: await png.bytes(), mimeType: "image/png" });
}

let atlas: Promise<Image> | undefined;

/** The picture that holds all the glyphs. */
export function fontAtlas(): Promise<Image> {
  atlas ??= decodeAtlas();
  return atlas;
}
