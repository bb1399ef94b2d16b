import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeText } from "../../lib/io/text.ts";

Deno.test("every usual encoding and line end gives the same text", () => {
  const text = "épaule\tgenou\nzwei\n";
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    const saved = text.replaceAll("\n", lineEnd);
    const wide = (text) => Buffer.from(text, "utf16le");
    const forms = [saved, `\ufeff${saved}`].flatMap((text) => [Buffer.from(text), wide(text), wide(text).swap16()]);
    for (const bytes of [...forms, Buffer.from(saved, "latin1")]) assert.equal(decodeText(new Uint8Array(bytes)), text);
  }
  assert.equal(decodeText(new Uint8Array([0x80, 0x93])), "€“");
});
