// The bundle gives Ink these in place of ansi-tokenize's own, which look for graphemes and compare styles at every
// cell, and so took half of each frame. The results are the same.
import * as general from "@alcalzone/ansi-tokenize";
import { entryFor } from "../../../../compiler/core/maps.ts";
import { isNarrow } from "../../../../tui/views/text/lines.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
const CODE_OR_CHARACTER = /\u001b\[[\d;]*m|./gs;

/** By colour code or narrow character, of which there are few. */
const knownTokens = new Map<string, general.Token[]>();

export function tokenize(line: string): general.Token[] {
  if (!isNarrow(line.replaceAll("\u001b[", ""))) return general.tokenize(line);
  const tokens: general.Token[] = [];
  for (const piece of line.match(CODE_OR_CHARACTER) ?? []) {
    for (const token of entryFor(knownTokens, piece, () => general.tokenize(piece))) tokens.push(token);
  }
  return tokens;
}

/** Neighbours with no code between them share one list of styles. */
export function styledCharsFromTokens(tokens: readonly general.Token[]): general.StyledChar[] {
  const cells: general.StyledChar[] = [];
  let styles: general.AnsiCode[] = [];
  for (const token of tokens) {
    if (token.type === "ansi") styles = general.reduceAnsiCodesIncremental(styles, [token]);
    else cells.push({ type: "char", value: token.value, fullWidth: token.fullWidth, styles });
  }
  return cells;
}

export function styledCharsToString(cells: readonly general.StyledChar[]): string {
  const runs: general.StyledChar[] = [];
  for (const cell of cells) {
    const run = runs.at(-1);
    if (run && (run.styles === cell.styles || run.styles.length + cell.styles.length === 0)) run.value += cell.value;
    else runs.push({ ...cell });
  }
  return general.styledCharsToString(runs);
}
