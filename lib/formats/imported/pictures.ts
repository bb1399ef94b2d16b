// Models of this age often have TGA textures, which become PNG here so that they can be drawn and exported.
import { ArcstackError, quote, type Warn } from "../../core/errors.ts";
import type { Texture } from "../../core/geometry.ts";
import { checkLimit } from "../../core/limits.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced, textureOf } from "../../io/references.ts";

const TGA_HEADER = 18;

async function pngOfTga(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const header = new DataView(bytes.buffer, bytes.byteOffset, TGA_HEADER);
  checkLimit("imageSide", Math.max(header.getUint16(12, true), header.getUint16(14, true)), { file });
  const [{ decodeTga }, { encodePng }] = await Promise.all([import("../../deps/tga.ts"), import("../../io/image.ts")]);
  return encodePng(decodeTga(bytes));
}

/** The picture that `owner` names: from `content` if it is embedded, else from a file. Or a warning. */
export async function readPicture(
  owner: InputFile,
  name: string,
  { content, warn }: { content?: Uint8Array; warn: Warn },
): Promise<Texture | undefined> {
  const bytes = content ?? await (await findReferenced(owner, name))?.bytes();
  const tell = (message: string): void => warn(`${owner.name}: ${message}`);
  // TGA has no signature, but its second byte is 0 or 1.
  if (!bytes || !/\.tga$/i.test(name) || bytes.length < TGA_HEADER || bytes[1] > 1) return textureOf(bytes, name, tell);
  try {
    return { bytes: await pngOfTga(bytes, owner.name), mimeType: "image/png" };
  } catch (error) {
    if (error instanceof ArcstackError) throw error;
    tell(`the texture ${quote(name)} is left out: it is damaged.`);
  }
}
