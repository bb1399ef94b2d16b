// Measures an object's expansion before any of it is made, so that cycles and runaway instancing are refused at once.
import { quote } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import { type Booleans, type Database, type DatabaseObject, isCombination } from "./objects.ts";

export interface Expansion {
  /** The nodes of one instance, which lie in a row with its own first. */
  size: number;
  /** From a combination's node to each member's; undefined for a member that is not defined. */
  offsets: (number | undefined)[];
  /** The levels of combinations and booleans in it. */
  height: number;
}

const LEAF: Expansion = { size: 1, offsets: [], height: 0 };

export class Expansions {
  readonly #known = new Map<DatabaseObject, Expansion>();
  readonly #open = new Set<DatabaseObject>();

  constructor(readonly database: Database) {}

  of(object: DatabaseObject, depth = 0): Expansion {
    if (!isCombination(object)) return LEAF;
    const known = this.#known.get(object);
    const { database } = this;
    const place = database.place(object.line);
    if (known) return known;
    if (this.#open.has(object)) {
      const chain = [...this.#open];
      const cycle = [...chain.slice(chain.indexOf(object)), object];
      const names = cycle.map(({ name }) => quote(name)).join(" -> ");
      throw database.error(`combinations contain each other in a cycle: ${names}. Remove one of them.`, object.line);
    }
    this.#open.add(object);
    const layout: Expansion = { size: 1, offsets: [], height: 0 };
    const visit = (booleans: Booleans, level: number): void => {
      checkLimit("nesting", depth + level, place);
      if (typeof booleans !== "number") {
        for (const operand of booleans.operands) visit(operand, level + (booleans.operands.length > 1 ? 1 : 0));
        return;
      }
      const member = database.objects.get(object.members[booleans].name);
      if (!member) return;
      const { size, height } = this.of(member, depth + level);
      layout.offsets[booleans] = layout.size;
      layout.size += size;
      checkLimit("nesting", layout.height = Math.max(layout.height, level + height), place);
    };
    visit(object.booleans, 1);
    this.#open.delete(object);
    this.#known.set(object, layout);
    return layout;
  }
}
