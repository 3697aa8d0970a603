// What Tab does with the candidates for a word.
import type { Completion } from "../model.ts";
import { type Line, line, styled } from "../views/view.ts";

const MOST_LISTED = 40;

/** `addition` is what they all go on with. They are listed if there are several. */
export function completionFor(
  before: string,
  { start, candidates }: Completion,
): { addition: string; listing: Line | null } {
  const [first = ""] = candidates;
  let shared = first.length;
  while (shared > 0 && !candidates.every((candidate) => candidate.startsWith(first.slice(0, shared)))) shared--;
  const isWord = candidates.length === 1 && !first.endsWith("/") && before.startsWith(":");
  const listed = candidates.slice(0, MOST_LISTED).join("  ") + (candidates.length > MOST_LISTED ? "  …" : "");
  return {
    addition: first.slice(before.length - start, shared) + (isWord ? " " : ""),
    listing: candidates.length > 1 ? line(styled("label", listed)) : null,
  };
}
