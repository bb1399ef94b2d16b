// Nearly all of a bake is `<Vertex number="N" attrib="translate"> x y z </Vertex>`, which is matched here eight bytes at
// a time. Whatever is spelled otherwise, or wrongly, is left to the general reader.
import type { XmlWindow } from "./xml_window.ts";

/** Eight bytes of text as one number. */
function word(text: string): number {
  return new DataView(new TextEncoder().encode(text).buffer).getFloat64(0, true);
}

const [VERTEX, NUMBER, ATTRIB, TRANSLATE, TAG_END, CLOSING] = [
  "<Vertex ",
  'number="',
  '" attrib',
  '="transl',
  'nslate">',
  "</Vertex",
].map(word);

/** Reads on from vertex number `next` for as long as they come in order, and returns the first that it did not read. */
export function readUsualVertices(xml: XmlWindow, out: Float32Array, next: number): number {
  for (; next * 3 < out.length && xml.skipSpace(); next++) {
    const { scanner, view } = xml, { bytes, at: start } = scanner;
    if (start + 64 > bytes.length) break;
    if (view.getFloat64(start, true) !== VERTEX || view.getFloat64(start + 8, true) !== NUMBER) break;
    let at = start + 16, number = 0;
    for (let digit = 0; at < start + 28 && (digit = bytes[at] - 48) >>> 0 < 10; at++) number = number * 10 + digit;
    if (number !== next || at === start + 16 || view.getFloat64(at, true) !== ATTRIB) break;
    if (view.getFloat64(at + 8, true) !== TRANSLATE || view.getFloat64(at + 13, true) !== TAG_END) break;
    scanner.at = at + 21;
    let isSound = true;
    for (let axis = 0; axis < 3; axis++) {
      isSound &&= axis === 0 || bytes[scanner.at] <= 32;
      scanner.skipSpace();
      const value = out[next * 3 + axis] = Math.fround(scanner.numberPrefix());
      isSound &&= value - value === 0;
    }
    scanner.skipSpace();
    at = scanner.at;
    if (!isSound || bytes[at + 8] !== 62 || view.getFloat64(at, true) !== CLOSING) {
      scanner.at = start;
      break;
    }
    scanner.at = at + 9;
  }
  return next;
}
