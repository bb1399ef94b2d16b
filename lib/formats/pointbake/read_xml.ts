import { located, quote, type Warn } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import { checkLimit, limits } from "../../base/limits.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { ADDRESS, kernel, memoryFor, TextWindow } from "../../codecs/text/parse_kernel.ts";
import { textSourceOf } from "../../io/byte_source.ts";
import { packedFrames } from "../shared/point_cache.ts";
import type { MotionReader } from "../shared/reading.ts";
import { attachBake, type Bake, timesOf } from "./attach.ts";
import { type Tag, XmlWindow } from "./xml_window.ts";

/** `<Vertex>0 0 0</Vertex>` is the shortest that one can be. */
const LEAST_VERTEX_BYTES = 22;

function attributeOf({ attributes }: Tag, name: string): string | undefined {
  return new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, "i").exec(attributes)?.[2].trim();
}

function decimal(word: string): number {
  return parseNumber(word.replace(/(?<=\d),(?=\d)/, "."));
}

class BakeParser {
  readonly header = new Map<string, { text: string; offset: number }>();
  readonly numbers = new Growing(Float64Array);
  values = new Growing(Float32Array, 0);
  vertices?: number;
  #hasSkipped = false;

  constructor(readonly xml: XmlWindow, readonly warn: Warn) {}

  parse(): void {
    const { xml } = this;
    let root = xml.next();
    if (typeof root === "string" && /^\ufeff*\s*$/.test(root)) root = xml.next();
    if (typeof root === "string" || root.name !== "nccapointbake") throw xml.error("expected <NCCAPointBake>.");
    for (let tag = this.#child(root); tag; tag = this.#child(root)) {
      if (tag.name === "frame") this.#frame(tag);
      else this.header.set(tag.name, { offset: xml.offset, text: this.#text(tag) });
    }
    if (xml.isAhead("<NCCAPointBake")) throw xml.error("a second bake follows the first. Give each a file of its own.");
  }

  /** The next element inside `parent`; undefined once that is closed. */
  #child(parent: Tag): Tag | undefined {
    if (parent.kind === "empty") return undefined;
    const next = this.xml.next();
    if (typeof next === "string") throw this.xml.error(`expected a tag, found ${quote(next.trim())}.`);
    if (next.kind !== "close") return next;
    if (next.name !== parent.name) throw this.xml.error(`expected </${parent.name}>, found </${next.name}>.`);
  }

  /** All the text in an element. */
  #text(tag: Tag): string {
    let text = "";
    for (const open = tag.kind === "open" ? [tag.name] : []; open.length > 0;) {
      const next = this.xml.next();
      if (typeof next === "string") text += text.length < 1000 ? ` ${next}` : "";
      else if (next.kind === "open") {
        if (open.push(next.name) > limits.nesting) checkLimit("nesting", open.length, this.xml.place());
      } else if (next.kind === "close" && open.pop() !== next.name) {
        throw this.xml.error(`</${next.name}> closes nothing that is open.`);
      }
    }
    return text.trim();
  }

  number(name: string): number | undefined {
    const entry = this.header.get(name.toLowerCase());
    const value = entry && decimal(entry.text);
    const isValid = name.startsWith("Num") ? Number.isInteger(value) && value! >= 0 : Number.isFinite(value);
    if (!entry || isValid) return value;
    throw this.xml.error(`expected a number in ${name}, found ${quote(entry.text)}.`, entry.offset);
  }

  /** Believes the header only as far as the file is long enough to hold what it claims. */
  #begin(): number {
    const { xml } = this;
    const vertices = this.number("NumVerts");
    const room = xml.source.size / LEAST_VERTEX_BYTES;
    if (vertices === undefined) throw xml.error("expected <NumVerts> before the first <Frame>.");
    const place = xml.place(this.header.get("numverts")!.offset);
    checkLimit("vertices", vertices, place);
    if (vertices > room) throw xml.error(`the file is too short to hold ${vertices} vertices. Is it cut short?`);
    const claimed = vertices * ((this.number("NumFrames") ?? 0) + 1);
    this.values = new Growing(Float32Array, Math.floor(Math.min(claimed, room, limits.fileBytes / 12)) * 3);
    return vertices;
  }

  #frame(frame: Tag): void {
    const { xml, numbers } = this;
    const count = this.vertices ??= this.#begin();
    const start = xml.offset;
    const given = attributeOf(frame, "number");
    const previous = numbers.values[numbers.length - 1] ?? -Infinity;
    const number = given === undefined ? Math.max(previous + 1, 0) : decimal(given);
    if (!Number.isFinite(number)) throw xml.error(`expected a frame number, found ${quote(given!)}.`);
    if (number <= previous) throw xml.error(`the frames are out of order: ${number} follows ${previous}.`);
    numbers.push(number);
    checkLimit("frames", numbers.length, { file: xml.source.name });
    checkLimit("fileBytes", numbers.length * count * 12, { file: xml.source.name });

    const first = this.values.length;
    const out = this.values.reserve(count * 3).subarray(first, first + count * 3);
    this.values.length += count * 3;
    let done = 0;
    let seen: Uint8Array | undefined;
    while (true) {
      if (!seen && frame.kind === "open") done = this.#usualVertices(out, done);
      const tag = this.#child(frame);
      if (!tag) break;
      if (tag.name !== "vertex") throw xml.error(`expected <Vertex> or </Frame>, found <${tag.name}>.`);
      const vertex = this.#vertex(tag, out, done);
      if (vertex === undefined) continue;
      if (vertex !== done) seen ??= new Uint8Array(count).fill(1, 0, done);
      if (seen && seen[vertex]++) throw xml.error(`vertex ${vertex} comes twice in frame ${number}.`);
      done++;
    }
    if (done !== count) throw xml.error(`frame ${number} has ${done} vertices, but NumVerts is ${count}.`, start);
  }

  /** Lets the kernel read on from vertex number `next`, and returns the first that it did not read. */
  #usualVertices(out: Float32Array, next: number): number {
    const { xml } = this;
    const { words, floats } = memoryFor(TextWindow.SIZE);
    const { results, state } = ADDRESS;
    const read = (at: number, end: number) => kernel.bakeVertices(at, end, next, out.length / 3, results, state);
    while (xml.skipSpace() && xml.window.read(read)) {
      const count = words[state / 4];
      out.set(floats.subarray(results / 4, results / 4 + count * 3), next * 3);
      next += count;
    }
    return next;
  }

  /** Reads a vertex in any spelling, and returns its number; undefined if it holds something other than a position. */
  #vertex(tag: Tag, out: Float32Array, next: number): number | undefined {
    const { xml } = this;
    const start = xml.offset;
    const given = attributeOf(tag, "number") ?? String(next);
    const vertex = /^\d+$/.test(given) ? Number(given) : NaN;
    const text = this.#text(tag);
    const attribute = attributeOf(tag, "attrib") ?? "translate";
    if (attribute.toLowerCase() !== "translate") {
      if (!this.#hasSkipped) this.warn(located(`values of ${quote(attribute)} are left out.`, xml.place(start)));
      this.#hasSkipped = true;
      return undefined;
    }
    if (!(vertex < out.length / 3)) {
      throw xml.error(`there is a vertex numbered ${quote(given)}, but NumVerts is ${out.length / 3}.`, start);
    }
    const position = Float32Array.from(text.split(/\s+/), decimal);
    if (position.length !== 3 || !position.every(Number.isFinite)) {
      throw xml.error(`expected three numbers for vertex ${vertex}, found ${quote(text)}.`, start);
    }
    out.set(position, vertex * 3);
    return vertex;
  }

  /** Exporters leave the end frame out and NGL's own file counts it, so either is right. */
  #checkHeader(numbers: Float64Array): void {
    const [start, end, count] = ["StartFrame", "EndFrame", "NumFrames"].map((name) => this.number(name));
    const span = start === undefined || end === undefined ? undefined : end - start;
    const fits = (count ?? numbers.length) === numbers.length || count === span && count === numbers.length - 1;
    if (numbers.length === 0 || fits && [0, 1].includes(numbers.length - (span ?? numbers.length))) return;
    this.warn(located(
      `the header says ${count} frames from ${start} to ${end}, but the file holds ${numbers.length}, ` +
        `from ${numbers[0]} to ${numbers.at(-1)}. Was the export interrupted?`,
      { file: this.xml.source.name },
    ));
  }

  bake(fps?: number): Bake {
    const numbers = this.numbers.finish();
    const vertices = this.vertices ?? this.number("NumVerts") ?? 0;
    const { text: mode, offset } = this.header.get("translatemode") ?? { text: "absolute" };
    if (!/^(absolute|relative)$/i.test(mode)) {
      throw this.xml.error(`TranslateMode must be absolute or relative, found ${quote(mode)}.`, offset);
    }
    this.#checkHeader(numbers);
    const frame = packedFrames(this.values.values, vertices);
    return { vertices, numbers, times: timesOf(numbers, fps), frame, isRelative: /^r/i.test(mode) };
  }
}

export const readBakeXml: MotionReader = async (file, model, { warn, fps }) => {
  const parser = new BakeParser(new XmlWindow(await textSourceOf(file)), warn);
  parser.parse();
  return attachBake(parser.bake(fps), model, { file, warn });
};
