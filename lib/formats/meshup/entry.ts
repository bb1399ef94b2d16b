import { ArcstackError, located, type Place, quote, type Warn } from "../../base/errors.ts";
import { parseNumber } from "../../base/parse_number.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import type { LuaTable, LuaValue } from "./lua/protocol.ts";

/** A value in a model's table, which knows where it stands and checks what it is asked for. */
export class LuaEntry {
  constructor(readonly value: LuaValue, readonly name: string, readonly place: Place, readonly onWarning: Warn) {}

  get exists(): boolean {
    return this.value !== undefined;
  }

  error(message: string): ArcstackError {
    return new ArcstackError(`${this.name} ${message}`, this.place);
  }

  warn(message: string): void {
    this.onWarning(located(`${this.name} ${message}`, this.place));
  }

  /** For what MeshUp does not read, and so accepts in any form: an error becomes a warning, and the result undefined. */
  orWarn<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ArcstackError)) throw error;
      this.onWarning(`${error.message} It is left out.`);
      return undefined;
    }
  }

  field(key: string): LuaEntry {
    const { value, place = this.place } = this.#table()?.fields.get(key) ?? {};
    return new LuaEntry(value, this.name === "" ? key : `${this.name}.${key}`, place, this.onWarning);
  }

  /** The entries under numbers. */
  items(): LuaEntry[] {
    const table = this.#table();
    if (table?.hasHoles) this.warn("is not numbered 1, 2, 3... Is one of its entries nil, through a misspelt name?");
    return (table?.list ?? []).map((value, index) => {
      const first = typeof value === "object" ? value.fields.values().next().value?.place : undefined;
      return new LuaEntry(value, `${this.name}[${index + 1}]`, first ?? this.place, this.onWarning);
    });
  }

  /** The names in a table; none for any other value. */
  keys(): string[] {
    return typeof this.value === "object" ? [...this.value.fields.keys()] : [];
  }

  /** The tables under names, in the order written. */
  namedTables(): [string, LuaEntry][] {
    return [...this.#table()?.fields ?? []].flatMap(([key, { value }]) =>
      typeof value === "object" ? [[key, this.field(key)]] : []
    );
  }

  text(): string {
    if (typeof this.value === "string" || typeof this.value === "number") return String(this.value);
    throw this.#expected("a string");
  }

  /** As in MeshUp, what is neither a number nor a numeric string counts as 0. */
  number(fallback?: number): number {
    if (!this.exists && fallback !== undefined) return fallback;
    const value = typeof this.value === "string" ? parseNumber(this.value.trim()) : this.value;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (typeof this.value === "number" || !this.exists) throw this.#expected("a finite number");
    this.warn("is not a number, and counts as 0.");
    return 0;
  }

  flag(fallback: boolean): boolean {
    return this.exists ? this.value !== false : fallback;
  }

  numbers(count: number): number[] {
    const items = this.items();
    if (items.length !== count || this.#table()!.hasHoles) throw this.#expected(`${count} numbers`);
    return items.map((item) => item.number());
  }

  vector(fallback?: Vec3): Vec3 {
    return !this.exists && fallback ? fallback : this.numbers(3) as Vec3;
  }

  /** A fourth number, which MeshUp refuses, is the opacity. */
  color(fallback: Vec3): Rgba {
    const parts = this.items().length === 4 ? this.numbers(4) : [...this.vector(fallback), 1];
    if (parts.some((part) => part > 2)) this.warn("has numbers above 1, which count as 1. Divide them by 255.");
    return parts.map((part) => Math.min(1, Math.max(0, part))) as Rgba;
  }

  #table(): LuaTable | undefined {
    if (this.exists && typeof this.value !== "object") throw this.#expected("a table");
    return this.value as LuaTable | undefined;
  }

  #expected(what: string): ArcstackError {
    const { value } = this;
    if (value === undefined) return this.error(`is missing: it must be ${what}.`);
    const found = typeof value === "object"
      ? `a table of ${value.list.length}`
      : typeof value === "string"
      ? quote(value)
      : value;
    return this.error(`must be ${what}, but is ${found}.`);
  }
}
