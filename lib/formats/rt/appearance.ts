// How colours and shaders are handed down a tree.
import { type Vec3, vectorAt } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import { type Tree, WORLD } from "../../model/tree.ts";
import type { AnimChange } from "./anim.ts";

/** What a combination says about its appearance. */
export interface Appearance {
  color?: Vec3;
  shader?: string;
  /** Its settings win over those below it. */
  inherit?: boolean;
}

export interface InheritedAppearance extends Appearance {
  /** The anims that had the last word. */
  colorBy?: AnimChange;
  shaderBy: AnimChange[];
}

/** The look that reaches a node. On each arc the anims come first, and then the child's own settings. */
export function inheritAppearance(
  tree: Tree,
  node: number,
  own: (node: number) => Appearance | undefined,
  changes?: Map<number, AnimChange[]>,
): InheritedAppearance {
  const chain: number[] = [];
  const look: InheritedAppearance = { shaderBy: [] };
  for (let at = node; at !== WORLD; at = tree.parents[at]) chain.push(at);
  let colorFixed = false;
  let shaderFixed = false;
  for (const at of chain.reverse()) {
    for (const change of changes?.get(at) ?? []) {
      if (change.kind === "color") {
        look.color = change.color;
        look.colorBy = change;
      } else if (change.kind === "material") {
        look.shader = change.append && look.shader ? `${look.shader} ${change.shader}` : change.shader;
        look.shaderBy = change.append ? [...look.shaderBy, change] : [change];
      }
    }
    const { color, shader, inherit = false } = own(at) ?? {};
    if (color && !colorFixed) {
      Object.assign(look, { color, colorBy: undefined });
      colorFixed = inherit;
    }
    if (shader && !shaderFixed) {
      Object.assign(look, { shader, shaderBy: [] });
      shaderFixed = inherit;
    }
  }
  return look;
}

/** With no refraction or highlights to show it, clearer glass would be lost. */
const LEAST_OPACITY = 0.35;
const GLASS_TRANSMISSION = 0.7;

/** A shader's opacity: 0 where rt draws no surface, undefined where it says nothing of that. */
export function opacityOf(shader: string): number | undefined {
  const setting = (names: string): number | undefined => {
    const found = [...shader.matchAll(new RegExp(`\\b(?:${names})[\\s=]+(\\d+\\.?\\d*|\\.\\d+)`, "g"))].at(-1);
    return found && Number(found[1]);
  };
  if (/^\W*envmap\b/.test(shader)) return 0;
  if (/^\W*light\b/.test(shader)) return setting("v|visible") === 0 || setting("i|invisible") ? 0 : 1;
  const transmission = setting("tr|transmit") ?? (/\bglass\b/.test(shader) ? GLASS_TRANSMISSION : undefined);
  return transmission === undefined ? undefined : Math.max(LEAST_OPACITY, 1 - transmission);
}

const SKY: Vec3 = [0.55, 0.6, 0.85];

/** One flat colour for a shader that paints over the object's own. */
function paintOf(shader = ""): Vec3 | undefined {
  if (/^\W*cloud\b/.test(shader)) return SKY;
  const squares = /^\W*checker\b/.test(shader) && /\ba[\s={]+(\d+)[\s/,]+(\d+)[\s/,]+(\d+)/.exec(shader);
  return squares ? vectorAt(squares.slice(1).map((value) => Math.min(1, Number(value) / 255))) : undefined;
}

/** `base` fills in what the look leaves open. */
export function colorOf({ color, shader }: Appearance, base: Rgba): Rgba {
  const [r, g, b] = paintOf(shader) ?? color ?? base;
  return [r, g, b, shader === undefined ? base[3] : opacityOf(shader) ?? 1];
}
