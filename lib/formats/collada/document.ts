import { cached } from "../../base/cached.ts";
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import { RecordScanner } from "../../codecs/text/record_scanner.ts";
import type { XmlElement } from "../../codecs/xml/parse.ts";
import { decodeUri } from "../../io/references.ts";

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((other) => other.name === name) ?? [];
}

/** The first element down a path of names. */
export function childOf(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((parent, name) => parent?.children.find((other) => other.name === name), element);
}

/** An element and all below it, in the file's order. */
export function* descendants(top: XmlElement): Generator<XmlElement> {
  const pending = [top];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    for (let i = next.children.length - 1; i >= 0; i--) pending.push(next.children[i]);
  }
}

export function inputOf(element: XmlElement | undefined, semantic: string): XmlElement | undefined {
  return childrenOf(element, "input").find((input) => input.attributes.semantic === semantic);
}

/** A table of numbers. */
export interface ColladaSource {
  values: Float64Array;
  width: number;
}

/** A Collada file's elements, with references followed and numbers checked. */
export class Collada {
  readonly #byId = new Map<string, XmlElement[]>();

  constructor(readonly root: XmlElement, readonly file: string, readonly warn: Warn) {
    for (const element of descendants(root)) {
      const { id } = element.attributes;
      if (id !== undefined) this.#byId.get(id)?.push(element) ?? this.#byId.set(id, [element]);
    }
  }

  error(message: string, { line }: XmlElement): ArcstackError {
    return new ArcstackError(message, { file: this.file, line });
  }

  /** Exporters give one id to elements of different kinds, so a reference says which kinds it may mean. */
  find(reference = "", ...names: string[]): XmlElement | undefined {
    const id = reference.trim().replace(/^#/, "");
    return (this.#byId.get(id) ?? this.#byId.get(decodeUri(id)))?.find(({ name }) => names.includes(name));
  }

  /** What an element's `url` or `source` names, which must be there. */
  follow(element: XmlElement, ...names: string[]): XmlElement {
    const reference = element.attributes.url ?? element.attributes.source ?? "";
    const found = this.find(reference, ...names);
    if (found) return found;
    throw this.error(`<${element.name}> names ${quote(reference)}, but this file has no such <${names[0]}>.`, element);
  }

  /** The source behind one of an element's inputs, which must be there. */
  input(element: XmlElement, semantic: string): XmlElement {
    const input = inputOf(element, semantic);
    if (!input) throw this.error(`<${element.name}> has no ${semantic} input.`, element);
    return this.follow(input, "source");
  }

  /** The numbers in an element. A word that is not one is NaN, which counts as a fault only where it is used. */
  readonly numbers: (element: XmlElement) => Float64Array = cached((element: XmlElement) => {
    const scanner = new RecordScanner(new TextEncoder().encode(element.text));
    const values = new Growing(Float64Array, 16);
    while (scanner.skipSpace()) {
      const value = scanner.decimal();
      values.push(scanner.bytes[scanner.at] > 32 && scanner.word() ? NaN : value);
    }
    return values.finish();
  });

  /** Exactly so many finite numbers. */
  fixed(element: XmlElement, count: number): Float64Array {
    const values = this.numbers(element);
    if (values.length === count && values.every(Number.isFinite)) return values;
    throw this.error(`expected ${count} numbers in <${element.name}>, found ${quote(element.text.trim())}.`, element);
  }

  /** A whole number, 0 or more, in an attribute. */
  count(element: XmlElement | undefined, attribute: string, fallback: number): number {
    const text = element?.attributes[attribute];
    if (text === undefined || /^\s*\d+\s*$/.test(text)) return text === undefined ? fallback : Number(text);
    throw this.error(`expected a whole number as ${attribute}, found ${quote(text)}.`, element!);
  }

  source(source: XmlElement): ColladaSource {
    const accessor = childOf(source, "technique_common", "accessor");
    const array = childOf(source, "float_array") ?? this.find(accessor?.attributes.source, "float_array", "int_array");
    if (!array) throw this.error("expected a <float_array> in this <source>.", source);
    const width = this.count(accessor, "stride", 1) || 1;
    const all = this.numbers(array).subarray(this.count(accessor, "offset", 0));
    const declared = this.count(array, "count", 0);
    if (this.numbers(array).length < declared) {
      throw this.error(`expected ${declared} numbers, found ${this.numbers(array).length}.`, array);
    }
    return { values: all.subarray(0, all.length - all.length % width), width };
  }

  words(source: XmlElement): string[] {
    return source.children.find(({ name }) => /^(Name|IDREF|SIDREF)_array$/.test(name))?.text.match(/\S+/g) ?? [];
  }
}
