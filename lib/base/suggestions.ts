import { quote } from "./errors.ts";

const LONGEST_COMPARED = 64;

/** The Levenshtein distance. Only one row of its table is kept. */
export function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = row[0];
    row[0] = i;
    for (let j = 1; j <= b.length; j++) {
      const substitution = diagonal + (a[i - 1] === b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(row[j] + 1, row[j - 1] + 1, substitution);
    }
  }
  return row[b.length];
}

/** The known names that a misspelt one most likely meant, best first. */
export function nearestNames(name: string, known: Iterable<string>, count = 3): string[] {
  const fold = (text: string): string => text.slice(-LONGEST_COMPARED).toLowerCase();
  const wanted = fold(name);
  const scored = [...new Set(known)].map((candidate) => {
    const distance = editDistance(wanted, fold(candidate));
    // "Hips" is near "mixamorig:Hips", however long the prefix.
    return { candidate, score: fold(candidate).includes(wanted) ? distance / (distance + 1) : distance };
  });
  scored.sort((a, b) => a.score - b.score);
  const nearest = scored.slice(0, count).filter(({ score }) => score <= scored[0].score + 1);
  return nearest.map(({ candidate }) => candidate);
}

/** A sentence to append to a message, such as ` Did you mean "arm"?`; empty if no name is known. */
export function suggestion(name: string, known: Iterable<string>): string {
  const names = nearestNames(name, known);
  return names.length === 0 ? "" : ` Did you mean ${names.map(quote).join(" or ")}?`;
}
