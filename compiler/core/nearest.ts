import { distance } from "fastest-levenshtein";

/** The candidate that `word` most likely misspells, if any is close enough. The first of equals wins. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  // One slip in three letters, and never many: more would match unrelated words.
  let tooFar = Math.min(Math.floor(typed.length / 3), 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= tooFar) continue;
    const slips = slipsBetween(typed, candidate.toLowerCase());
    if (slips < tooFar) [best, tooFar] = [candidate, slips];
  }
  return best;
}

/** Edit distance, except that swapping two neighbours, the commonest typing slip, counts as one. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2) return edits;
  let at = 0;
  while (a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2) ? 1 : edits;
}
