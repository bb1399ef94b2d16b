import { ArcstackError, type Place, quote } from "../../base/errors.ts";
import { TextWindow } from "../../codecs/text/parse_kernel.ts";
import { RecordScanner } from "../../codecs/text/record_scanner.ts";
import { type ByteSource, placeIn } from "../../io/byte_source.ts";
import { decodePiece } from "../../io/text.ts";

const SIZE = 2 ** 20;
/** The longest tag or text; comments may be longer. */
const LOOKAHEAD = 2 ** 16;
const BANG = 33;
const DASH = 45;
const LESS = 60;
const GREATER = 62;

export interface Tag {
  /** In lower case. */
  name: string;
  kind: "open" | "close" | "empty";
  attributes: string;
}

/** Reads the simple XML of a bake through a window that slides over the file. No entity is ever expanded. */
export class XmlWindow {
  scanner = new RecordScanner(new Uint8Array());
  window = new TextWindow(this.scanner);
  /** Up to here in the window, a whole token is in view. */
  #safe = -1;
  /** The file offset of the window. */
  #base = 0;
  readonly #buffer: Uint8Array;

  constructor(readonly source: ByteSource) {
    this.#buffer = new Uint8Array(Math.min(SIZE, source.size));
  }

  get offset(): number {
    return this.#base + this.scanner.at;
  }

  place(offset = this.offset): Place {
    return placeIn(this.source, offset);
  }

  error(message: string, offset?: number): ArcstackError {
    return new ArcstackError(message, this.place(offset));
  }

  /** Moves to the next thing that is not white space. False at the end of the file. */
  skipSpace(): boolean {
    while (!this.scanner.skipSpace() || this.scanner.at > this.#safe) {
      if (this.offset >= this.source.size) return false;
      this.#slide();
    }
    return true;
  }

  /** Whether some text stands in what comes next, as far as one token may reach. */
  isAhead(text: string): boolean {
    if (!this.skipSpace()) return false;
    const { bytes, at } = this.scanner;
    return decodePiece(bytes.subarray(at, at + LOOKAHEAD)).includes(text);
  }

  #slide(): void {
    this.#base = this.offset;
    const left = this.source.size - this.#base;
    const bytes = this.source.read(this.#base, this.#buffer.subarray(0, Math.min(SIZE, left)));
    this.scanner = new RecordScanner(bytes);
    this.window = new TextWindow(this.scanner);
    this.#safe = left > SIZE ? SIZE - LOOKAHEAD : left;
  }

  #cutShort(): ArcstackError {
    return this.error("the file ends before </NCCAPointBake>. Is it cut short?", this.source.size);
  }

  /** The text before the next `<`, or through the next `>`. */
  #upTo(mark: "<" | ">"): string {
    const { bytes, at } = this.scanner;
    const length = bytes.subarray(at, at + LOOKAHEAD).indexOf(mark.charCodeAt(0));
    if (length < 0) {
      throw this.offset + LOOKAHEAD < this.source.size
        ? this.error(`expected ${mark} within ${LOOKAHEAD} bytes.`)
        : this.#cutShort();
    }
    this.scanner.at += mark === ">" ? length + 1 : length;
    return decodePiece(bytes.subarray(at, this.scanner.at));
  }

  #skipComment(): void {
    for (let dashes = -2;; this.scanner.at++) {
      if (this.scanner.done && !this.skipSpace()) throw this.#cutShort();
      const byte = this.scanner.bytes[this.scanner.at];
      if (byte === GREATER && dashes >= 2) return void this.scanner.at++;
      dashes = byte === DASH ? dashes + 1 : Math.min(0, dashes);
    }
  }

  /** The next tag, or the text before it. Comments and processing instructions are passed over. */
  next(): Tag | string {
    while (this.skipSpace()) {
      const { bytes, at } = this.scanner;
      const start = this.offset;
      if (bytes[at] !== LESS) return this.#upTo("<");
      if (bytes[at + 1] === BANG && bytes[at + 2] === DASH && bytes[at + 3] === DASH) {
        this.#skipComment();
        continue;
      }
      const text = this.#upTo(">");
      if (text.startsWith("<![CDATA[") && text.endsWith("]]>")) return text.slice(9, -3);
      if (text.startsWith("<?") || /^<!DOCTYPE[^[]*$/i.test(text)) continue;
      if (text.startsWith("<!")) throw this.error("XML entities are not allowed. Remove the DOCTYPE.", start);
      const [, slash, name, attributes] = /^<(\/?)(?:\w+:)?([\w.-]+)((?=[\s/>])[^<]*)>$/.exec(text) ?? [];
      if (!name) throw this.error(`expected a tag, found ${quote(text)}.`, start);
      return {
        name: name.toLowerCase(),
        kind: slash ? "close" : attributes.endsWith("/") ? "empty" : "open",
        attributes,
      };
    }
    throw this.#cutShort();
  }
}
