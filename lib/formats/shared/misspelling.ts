// Tells a misspelt keyword from one that belongs to another program.
import { quote } from "../../base/errors.ts";
import { editDistance } from "../../base/suggestions.ts";

/** A sentence that names the keyword which is only a slip of the hand away; empty if none is. */
export function misspellingAdvice(word: string, keywords: string[]): string {
  const meant = keywords.find((keyword) => {
    const allowed = Math.min(2, Math.floor(keyword.length / 3));
    if (Math.abs(word.length - keyword.length) > allowed) return false;
    return editDistance(word.toLowerCase(), keyword.toLowerCase()) <= allowed;
  });
  return meant === undefined ? "" : ` Did you mean ${quote(meant)}?`;
}
