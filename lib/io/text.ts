// The one place where bytes become text. Every text format reads through it.
import { ArcstackError } from "../base/errors.ts";

const LF = 10;
const CR = 13;

function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, Latin text shows itself by a zero in every other byte.
  const pairs = Math.min(32, bytes.length >> 1);
  const zeros = [0, 0];
  for (let i = 0; i < pairs * 2; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (pairs < 2 || Math.min(...zeros) > 0 || Math.max(...zeros) < pairs / 2) return undefined;
  return zeros[1] > 0 ? "utf-16le" : "utf-16be";
}

/** True if the start of a file shows it to be in UTF-16, which cannot be streamed as it is. */
export function isWideText(head: Uint8Array): boolean {
  return wideEncoding(head) !== undefined;
}

/**
 * Makes a file fit for scanning byte by byte: ASCII-compatible, with no byte-order mark, and with every line ending in
 * LF or CR LF. Pieces of the result become strings through `decodePiece`. Clean input is not copied.
 */
export function plainBytes(bytes: Uint8Array, file?: string): Uint8Array {
  if (bytes.length >= 4 && bytes[0] + bytes[3] === 0xff && bytes[1] + bytes[2] === 0xfe && bytes[0] * bytes[3] === 0) {
    throw new ArcstackError("the text is in UTF-32. Save it as UTF-8.", { file });
  }
  const wide = wideEncoding(bytes);
  if (wide) bytes = new TextEncoder().encode(new TextDecoder(wide).decode(bytes));
  while (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  // DOS editors end a file with Ctrl-Z.
  if (bytes.at(-1) === 0x1a) bytes = bytes.subarray(0, -1);
  let copied = false;
  for (let at = bytes.indexOf(CR); at >= 0; at = bytes.indexOf(CR, at + 1)) {
    if (bytes[at + 1] === LF) continue;
    if (!copied) bytes = bytes.slice();
    copied = true;
    // CR CR LF is what a CR LF becomes when it is written in text mode on Windows.
    bytes[at] = bytes[at + 1] === CR && bytes[at + 2] === LF ? 32 : LF;
  }
  return bytes;
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8 if it is valid as that, else Windows-1252. */
export function decodePiece(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** A whole file as a string whose lines end in LF. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  return decodePiece(plainBytes(bytes, file)).replaceAll("\r\n", "\n");
}
