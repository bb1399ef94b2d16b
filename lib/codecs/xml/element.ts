import { ArcstackError, located, quote } from "../../base/errors.ts";
import { parseNumber } from "../../base/parse_number.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { XmlElement } from "./parse.ts";

export const XACRO_ADVICE = 'Expand it first, with "xacro FILE -o robot.urdf".';

/** An XML element that reads its own attributes, and knows where it is when they are wrong. */
export class Element {
  constructor(readonly xml: XmlElement, readonly file: string) {}

  error(message: string): ArcstackError {
    return new ArcstackError(message, { file: this.file, line: this.xml.line });
  }

  /** A warning's text, with the file and line. */
  located(message: string): string {
    return located(message, { file: this.file, line: this.xml.line });
  }

  get tag(): string {
    return this.xml.name.toLowerCase();
  }

  /** The children with this tag, or all. */
  all(tag?: string): Element[] {
    const children = this.xml.children.map((child) => new Element(child, this.file));
    return children.filter((child) => tag === undefined || child.tag === tag);
  }

  first(tag: string): Element | undefined {
    return this.all(tag)[0];
  }

  optional(name: string): string | undefined {
    const value = Object.entries(this.xml.attributes).find(([key]) => key.toLowerCase() === name)?.[1];
    if (value?.includes("${")) throw this.error(`this is a xacro template. ${XACRO_ADVICE}`);
    return value?.trim() || undefined;
  }

  text(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw this.error(`<${this.xml.name}> needs a ${name} attribute. Add one.`);
    return value;
  }

  /** `counts` are how many there may be. Without a fallback the attribute must be there. */
  numbers(name: string, counts: number[], fallback?: number[]): number[] {
    if (fallback && this.optional(name) === undefined) return fallback;
    const text = this.text(name);
    const values = text.split(/,?\s+/).map(parseNumber);
    if (counts.includes(values.length) && values.every(Number.isFinite)) return values;
    const wanted = counts.join() === "1" ? "a number" : `${counts.join(" or ")} numbers with spaces between`;
    throw this.error(`expected ${wanted} in ${name} of <${this.xml.name}>, found ${quote(text)}.`);
  }

  number(name: string, fallback?: number): number {
    return this.numbers(name, [1], fallback === undefined ? undefined : [fallback])[0];
  }

  vector(name: string, fallback?: Vec3): Vec3 {
    return this.numbers(name, [3], fallback) as Vec3;
  }
}
