// MTL's settings for Phong shading. Almost every file has them, and no material of ours holds them.
import { parseNumber } from "../../base/parse_number.ts";

export const PHONG_KEYWORDS = new Set(["ka", "ks", "ns", "ni", "tf", "illum"]);

/** What follows one of those keywords. A word such as `spectral` gives NaN, and is no fault. */
export function phongNumbers(line: string): number[] {
  const words = line.replace(/#.*/, "").match(/\S+/g) ?? [];
  return words.slice(0, 3).map((word) => parseNumber(word.replace(",", ".")));
}

/**
 * Those of a material's settings that would change its look, as they are listed in a warning. `settings` has the numbers
 * that follow each keyword, and `diffuse` those of `Kd`.
 */
export function lostPhongSettings(settings: Map<string, number[]>, diffuse: number[] = []): string[] {
  const differs = (keyword: string, neutral: number): boolean =>
    settings.get(keyword)?.some((value) => value !== neutral) ?? false;
  // Models 0 and 1 have no highlight, and those above 2 add reflection or refraction.
  const [model = 2] = settings.get("illum") ?? [];
  const hasHighlight = model >= 2 && differs("ks", 0);
  // Exporters that have no ambient colour write black, white or the diffuse colour.
  const hasAmbient = differs("ka", 0) && differs("ka", 1) && `${settings.get("ka")}` !== `${diffuse}`;
  const keywords = {
    Ka: hasAmbient,
    Ks: hasHighlight,
    Ns: hasHighlight && settings.has("ns"),
    Ni: model > 2 && differs("ni", 1),
    Tf: differs("tf", 1),
    illum: model !== 1 && model !== 2,
  };
  return Object.entries(keywords).filter(([, isLost]) => isLost).map(([keyword]) => `MTL's ${keyword}`);
}
