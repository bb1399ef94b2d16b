// What a file holds that is not honoured, gathered into one warning for each kind.
import { quote, type Warn } from "../../base/errors.ts";

/** Each message gets the list of names. */
const MESSAGES = {
  surface: (names) => `these are left out, as they are not polygon meshes: ${names}. Convert them before exporting.`,
  hidden: (names) => `these are hidden in the file, but are drawn: ${names}. Use hide() to leave them out.`,
  constraint: (names) => `these constraints are not solved: ${names}. Bake the animation before exporting.`,
  target: (names) => `these are not turned towards their targets: ${names}. Bake the animation before exporting.`,
  driven: (names) => `the transforms of these do not follow the properties that drive them: ${names}. Bake them.`,
  limit: (names) => `these move beyond their limits, which are not applied: ${names}. Bake the animation.`,
  animation: (names) => `the animation of these properties is not played: ${names}.`,
  quaternion: (names) => `these ask for quaternion interpolation, but play by their Euler angles: ${names}. Bake them.`,
  wrap: (names) =>
    `these turn by over 180 degrees in one frame, and are played so: ${names}. ` +
    "If their angles only wrap round, apply an Euler filter before exporting.",
  oldTangent: (names) => `the TCB keys of these play with automatic tangents: ${names}. Save the file as FBX 7.`,
  linkMode: (names) => `the weights of these skins are made to sum to 1, against their link mode: ${names}.`,
  strayVertex: (names) => `these deformers name vertices that their mesh lacks, which are skipped: ${names}.`,
  cache: (names) => `these vertex caches were not found, so their meshes do not deform: ${names}.`,
  texture: (names) => `only one colour texture is drawn, and not the others in these slots: ${names}.`,
  textureTransform: (names) => `the offset, rotation and scale of these textures are not applied: ${names}.`,
} satisfies Record<string, (names: string) => string>;

type Kind = keyof typeof MESSAGES;

/** A warning lists this many names, and counts the rest. */
const MOST_NAMES = 4;

export class Omissions {
  readonly #names = new Map<Kind, Set<string>>();

  add(kind: Kind, name: string): void {
    if (!this.#names.has(kind)) this.#names.set(kind, new Set());
    this.#names.get(kind)!.add(name);
  }

  report(file: string, warn: Warn): void {
    for (const [kind, names] of this.#names) {
      const listed = [...names].slice(0, MOST_NAMES).map(quote).join(", ");
      const more = names.size > MOST_NAMES ? ` and ${names.size - MOST_NAMES} more` : "";
      warn(`${file}: ${MESSAGES[kind](listed + more)}`);
    }
  }
}
