import { ArcstackError, quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { printParseErrorCode, visit } from "../../deps/jsonc.ts";

/** A member of an object or a list. */
export interface JsonEntry {
  key: string | number;
  value: unknown;
  line?: number;
}

/** What `parseJson` saw in each object and list: repeated keys too, and lines. */
const entries = new WeakMap<object, JsonEntry[]>();

/** The members of any object or list, with their lines if it came from `parseJson`. */
export function entriesOf(container: object): JsonEntry[] {
  return entries.get(container) ??
    (Array.isArray(container) ? [...container.entries()] : Object.entries(container))
      .map(([key, value]) => ({ key, value }));
}

/** Turns `5.0D-3` into `5.0e-3`, outside strings and comments. */
function withoutFortranExponents(text: string): string {
  const tokens = /"(?:\\.|[^"\\\n])*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|(?<=\d)d(?=[-+]?\d)/gi;
  return text.replace(tokens, (token) => token.length === 1 && token !== '"' ? "e" : token);
}

/** Parses JSON that may have comments, trailing commas, Fortran exponents, and Windows paths with single backslashes. */
export function parseJson(source: string, file: string): unknown {
  const text = withoutFortranExponents(source);
  const top: unknown[] = [];
  const open: object[] = [top];
  let key = "";
  entries.set(top, []);
  const add = (value: unknown, line: number) => {
    const container = open[open.length - 1];
    if (Array.isArray(container)) {
      entries.get(container)!.push({ key: container.push(value) - 1, value, line: line + 1 });
    } else {
      entries.get(container)!.push({ key, value, line: line + 1 });
      Object.defineProperty(container, key, { value, enumerable: true, configurable: true });
    }
  };
  const begin = (container: object, line: number) => {
    checkLimit("nesting", open.length, { file, line: line + 1 });
    add(container, line);
    entries.set(container, []);
    open.push(container);
  };
  // In "..\mesh\table.obj" one escape is invalid and the other a tab. No string of a scene means either.
  let badEscapeAt = -1;
  const literal = (value: unknown, offset: number, length: number) =>
    typeof value === "string" && (offset === badEscapeAt || /[\b\f\n\r\t]/.test(value))
      ? text.slice(offset + 1, offset + length - 1)
      : value;
  visit(text, {
    onObjectBegin: (_offset, _length, line) => begin({}, line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: (name) => void (key = name),
    onLiteralValue: (value, offset, length, line) => add(literal(value, offset, length), line),
    onError(code, offset, length, line) {
      const name = printParseErrorCode(code);
      const found = text.slice(offset, offset + length);
      if (/^Invalid(Escape|Unicode)/.test(name) && /^".*"$/.test(found)) return void (badEscapeAt = offset);
      const cause = text.trim() === ""
        ? "the file is empty."
        : offset + length >= text.length && /Expected|UnexpectedEnd/.test(name) && name !== "EndOfFileExpected"
        ? "the JSON stops before its end. Was the file cut short?"
        : `not valid JSON at ${quote(found)}: ${name.replace(/\B[A-Z]/g, " $&").toLowerCase()}.`;
      throw new ArcstackError(cause, { file, line: line + 1 });
    },
  }, { allowTrailingComma: true });
  return top[0];
}
