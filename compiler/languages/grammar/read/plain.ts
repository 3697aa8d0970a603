// A .grammar file: rules as books print them and people type them.
import type { Source } from "../../../core/source.ts";
import { Places } from "../../places.ts";
import { type PlainPiece, PlainScanner } from "./scan-plain.ts";
import { addRule, declare, emptyGrammar, type Word, type WrittenGrammar } from "./written.ts";

interface Group {
  readonly head: PlainPiece;
  readonly body: PlainPiece[];
}

/** These always mean the empty string. The others do when they stand alone. */
const EMPTY = /^(?:[εϵɛ𝜀𝜖]|%empty|)$/u;
const EMPTY_ALONE = /^(?:epsilon|eps|λ|Λ|∈)$/i;
const WHOLE_WORDS = /^(?:id|num|int)$/;

export function readPlainGrammar(source: Source): WrittenGrammar {
  const written = emptyGrammar(new Places(source), false);
  const scanner = new PlainScanner(written.places);
  const groups = withoutTerminators(groupsOf(written, scanner.scan()), scanner.arrow);
  const split = isCompact(groups, scanner.heads) ? letters : (piece: PlainPiece) => [piece];
  for (const { head, body } of groups) {
    for (const [opening, ...pieces] of alternativesOf(head, body))
      addAlternative(written, head, opening, pieces.flatMap(split));
  }
  return written;
}

/** Also carries out the declarations, each of which has a line to itself. */
function groupsOf(written: WrittenGrammar, pieces: readonly PlainPiece[]): Group[] {
  const groups: Group[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at];
    const body = groups.at(-1)?.body;
    if (piece.kind === "head") groups.push({ head: piece, body: [] });
    else if (piece.kind === "directive" && piece.startsLine && piece.text !== "%empty") {
      const words: Word[] = [];
      while (pieces[at + 1]?.startsLine === false) words.push(pieces[++at]);
      if (!declare(written, piece, words))
        written.places.fail(
          piece,
          `there is no declaration ${piece.text}`,
          "there are %left, %right, %nonassoc, %precedence, %token and %start",
        );
    } else if (body && continuesRule(written, piece, body.at(-1))) body.push(piece);
    else
      written.places.fail(
        piece,
        "expected a rule: one name, an arrow and symbols",
        "write `E -> E + T`; a further alternative starts with `|`",
      );
  }
  return groups;
}

function continuesRule({ places }: WrittenGrammar, piece: PlainPiece, last?: PlainPiece): boolean {
  const isIndented = /[ \t]/.test(places.source.text[piece.start - 1]);
  return !piece.startsLine || isIndented || piece.kind !== "symbol" || piece.text === ";" || last?.kind === "bar";
}

/** A `;` ends a rule, as in yacc, if it has a line to itself or if all the rules have one. Else it is a token. */
function withoutTerminators(groups: readonly Group[], arrow: string | null): Group[] {
  const hasOne = ({ body }: Group): boolean => body.at(-1)?.text === ";" && body.at(-1)?.quote === "";
  const quotesTokens = groups.some(({ body }) => body.some(({ quote }) => quote));
  const areTerminated = groups.every(hasOne) && (arrow === ":" || quotesTokens || groups.length > 1);
  return groups.map((group) =>
    hasOne(group) && (areTerminated || group.body.at(-1)?.startsLine)
      ? { ...group, body: group.body.slice(0, -1) }
      : group,
  );
}

/** Each starts with the piece that opens it. Under a head that stands alone, with no bars, each line is one. */
function alternativesOf(head: PlainPiece, body: readonly PlainPiece[]): PlainPiece[][] {
  const opens = ({ kind }: PlainPiece): boolean => kind === "bar" || kind === "arrow";
  const isByLine = body[0]?.startsLine && !body.some(opens);
  const alternatives: PlainPiece[][] = isByLine ? [] : [[head]];
  for (const piece of body) {
    if (opens(piece) || (isByLine && piece.startsLine)) alternatives.push([piece]);
    if (!opens(piece)) alternatives[alternatives.length - 1].push(piece);
  }
  return alternatives;
}

/** As in `S -> aSb | ab`: nonterminals are capitals, which stand inside words, and no spaces part the symbols. */
function isCompact(groups: readonly Group[], heads: ReadonlySet<string>): boolean {
  const holdsHead = ({ text, quote }: PlainPiece): boolean =>
    !quote &&
    !heads.has(text) &&
    /^[A-Za-z\d']+$/.test(text) &&
    (text.match(/[A-Z]'*/g)?.every((name) => heads.has(name)) ?? false);
  const hasSpaces = ({ body }: Group): boolean =>
    body.some((piece, k) => piece.kind === "symbol" && body[k - 1]?.kind === "symbol" && body[k - 1].end < piece.start);
  return (
    [...heads].every((name) => /^[A-Z]'*$/.test(name)) &&
    groups.some(({ body }) => body.some(holdsHead)) &&
    !groups.some(hasSpaces)
  );
}

function letters(piece: PlainPiece): PlainPiece[] {
  if (piece.quote || piece.kind !== "symbol" || EMPTY_ALONE.test(piece.text)) return [piece];
  return Array.from(piece.text.matchAll(/[a-z]+|.'*/gu)).flatMap(({ 0: run, index }) => {
    const parts = /^[a-z]/.test(run) && !WHOLE_WORDS.test(run) ? [...run] : [run];
    return parts.map((text, k) => ({
      ...piece,
      text,
      start: piece.start + index + k,
      end: piece.start + index + k + text.length,
    }));
  });
}

function addAlternative(written: WrittenGrammar, left: Word, opening: Word, pieces: readonly PlainPiece[]): void {
  const isPrec = ({ kind, text }: PlainPiece): boolean => kind === "directive" && text === "%prec";
  const precedence = pieces.length > 1 && isPrec(pieces[pieces.length - 2]) ? pieces[pieces.length - 1] : undefined;
  const symbols = precedence ? pieces.slice(0, -2) : pieces;
  const isEmpty = ({ text, quote }: Word): boolean =>
    quote ? text === "" : EMPTY.test(text) || (symbols.length === 1 && EMPTY_ALONE.test(text));
  const right = symbols.filter((symbol) => !isEmpty(symbol));
  const stray = right.find(({ kind }) => kind === "directive");
  if (stray) written.places.fail(stray, `${stray.text} cannot stand here`, "an alternative may end in `%prec TOKEN`");
  addRule(written, {
    left,
    right,
    precedence,
    start: (pieces[0] ?? opening).start,
    end: (pieces.at(-1) ?? opening).end,
  });
}
