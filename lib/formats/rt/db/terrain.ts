// A `dsp` terrain, whose heights lie in a file or in a `binunif` object.
import { quote } from "../../../base/errors.ts";
import type { InputFile } from "../../../io/input.ts";
import { identity, transposed } from "../../../math/matrix.ts";
import { terrain } from "../solids/faceted.ts";
import { transformed } from "../solids/surface.ts";
import type { FieldReader } from "./fields.ts";

async function bytesOf(file: InputFile): Promise<Uint8Array | undefined> {
  return await file.exists() ? file.bytes() : undefined;
}

export function dsp(read: FieldReader): undefined {
  const { fields, primitive, database } = read;
  const name = fields.text("file") ?? fields.text("name");
  if (!name) return;
  const [width, depth] = read.scalars("w n");
  if (![width, depth].every((count) => Number.isInteger(count) && count > 1)) {
    throw read.error(`expected a grid of at least 2 by 2, found ${width} by ${depth}.`);
  }
  const matrix = fields.has("stom") ? transposed(read.numbers("stom", 16)) : identity();
  const inDatabase = fields.text("src")?.startsWith("o");
  primitive.finish = async (file) => {
    const bytes = inDatabase ? database.primitive(name)?.bytes : await bytesOf(file.beside(name));
    if (!bytes) {
      primitive.kind += ` without its heights ${quote(name)}`;
      return undefined;
    }
    if (bytes.length < 2 * width * depth) {
      throw read.error(`expected ${2 * width * depth} bytes in ${quote(name)}, found ${bytes.length}.`);
    }
    const height = (x: number, y: number): number => bytes[2 * (y * width + x)] * 256 + bytes[2 * (y * width + x) + 1];
    return { surface: (segments) => transformed(terrain(height, [width, depth], segments), matrix) };
  };
}

/** Raw data in hexadecimal. */
export function binunif(read: FieldReader): undefined {
  const digits = read.fields.text("D")?.replace(/\s+/g, "") ?? "";
  if (digits.length % 2 !== 0 || /[^\da-f]/i.test(digits)) {
    throw read.error("expected pairs of hexadecimal digits for D.");
  }
  read.primitive.bytes = Uint8Array.fromHex(digits);
}
