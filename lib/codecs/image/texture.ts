// The pictures that models name or hold. Older ones have TGA, which becomes PNG so that it can be drawn and exported.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { InputFile } from "../../io/input.ts";
import { findReferenced, warnIfUnavailable } from "../../io/references.ts";
import type { Texture } from "../../model/material.ts";
import { pictureType } from "./picture_type.ts";

const TGA_HEADER = 18;

/** TGA has no signature, but its second byte is 0 or 1. */
function isTga(bytes: Uint8Array, name: string): boolean {
  return /\.tga$/i.test(name) && bytes.length >= TGA_HEADER && bytes[1] <= 1;
}

async function pngOfTga(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const header = new DataView(bytes.buffer, bytes.byteOffset, TGA_HEADER);
  checkLimit("imageSide", Math.max(header.getUint16(12, true), header.getUint16(14, true)), { file });
  const [{ decodeTga }, { encodePng }] = await Promise.all([import("../../deps/tga.ts"), import("./image.ts")]);
  return encodePng(decodeTga(bytes));
}

/** The picture that `owner` names: from `content` if it is embedded, else from a file. A bad one is only a warning. */
export async function readPicture(
  owner: InputFile,
  name: string,
  { content, warn }: { content?: Uint8Array; warn: Warn },
): Promise<Texture | undefined> {
  const leaveOut = (cause: string): undefined => {
    warn(`${owner.name}: the texture ${quote(name)} is left out: ${cause}.`);
  };
  const bytes = content ??
    await findReferenced(owner, name).then((file) => file?.bytes()).catch(warnIfUnavailable("the texture", warn));
  if (bytes === null) return undefined;
  if (!bytes) return leaveOut("there is no such file");
  const type = pictureType(bytes);
  if (type) return { bytes, mimeType: `image/${type}` };
  if (!isTga(bytes, name)) return leaveOut("it is not a PNG, a JPEG or a TGA");
  try {
    return { bytes: await pngOfTga(bytes, owner.name), mimeType: "image/png" };
  } catch (error) {
    if (error instanceof ArcstackError) throw error;
    return leaveOut("it is damaged");
  }
}
