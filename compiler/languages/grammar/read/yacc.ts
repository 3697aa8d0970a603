// A yacc or Bison file. Code is skipped, and so is every directive that does not bear on the grammar.
import type { Source } from "../../../core/source.ts";
import { Places } from "../../places.ts";
import { addRule, declare, emptyGrammar, type Word, type WrittenGrammar } from "./written.ts";

interface Piece extends Word {
  readonly kind: "symbol" | "directive" | "code" | "mark";
}

/** Spaces, comments, and what gives only types, numbers and names for the actions. */
const IGNORED = /\s+|\/\/.*|\/\*[\s\S]*?\*\/|%\{[\s\S]*?%\}|<(?:->|[^<>\n]|<[^\n]*?>)*>|\[[\w.-]+\]|\d\w*|_\(|[(),=]/y;
const PIECE = /(%%|[:|;])|(%[a-z][\w-]*)|([A-Za-z_.][\w.-]*)|'((?:\\.|[^'\\\n])+)'|"((?:\\.|[^"\\\n])*)"/y;
const IN_CODE = /[{}]|\/\/.*|\/\*[\s\S]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\[\s\S]|[^"\\\n])*"/g;
const UNCLOSED: Readonly<Record<string, string>> = { "/*": "comment", "%{": "`%{`", "'": "character", '"': "string" };

function endOfCode(places: Places, start: number): number {
  const scanner = new RegExp(IN_CODE);
  scanner.lastIndex = start;
  let depth = 0;
  for (let match = scanner.exec(places.source.text); match; match = scanner.exec(places.source.text)) {
    if (match[0] === "{") depth++;
    if (match[0] === "}" && --depth === 0) return scanner.lastIndex;
  }
  return places.fail({ start, end: start + 1 }, "this `{` is never closed");
}

/** Up to the second `%%`. */
function piecesOf(places: Places): Piece[] {
  const { text } = places.source;
  const [ignored, piece] = [new RegExp(IGNORED), new RegExp(PIECE)];
  const pieces: Piece[] = [];
  for (let [start, sections] = [0, 1]; start < text.length && sections < 3; ) {
    ignored.lastIndex = piece.lastIndex = start;
    if (ignored.test(text)) {
      start = ignored.lastIndex;
      continue;
    }
    const [whole, mark, directive, name, character, string] = piece.exec(text) ?? [];
    if (whole) {
      const kind = mark ? "mark" : directive ? "directive" : "symbol";
      const word = { text: character ?? string ?? whole, quote: (mark ?? directive ?? name) ? "" : whole[0] };
      pieces.push({ kind, ...word, start, end: start + whole.length });
      places.rejectInvisible(pieces[pieces.length - 1]);
      if (mark === "%%") sections++;
    } else if (text[start] === "{" || text.startsWith("%?", start)) {
      pieces.push({ kind: "code", text: "{", quote: "", start, end: endOfCode(places, start) });
    } else rejectStray(places, start);
    start = pieces[pieces.length - 1].end;
  }
  return pieces;
}

function rejectStray(places: Places, start: number): never {
  const { text } = places.source;
  const [character] = text.slice(start, start + 2);
  const where = { start, end: start + character.length };
  places.rejectInvisible(where);
  const unclosed = UNCLOSED[text.slice(start, start + 2)] ?? UNCLOSED[character];
  if (unclosed) places.fail(where, `this ${unclosed} is never closed`);
  const isArrow = character === "→" || text.startsWith("->", start);
  const hint = isArrow
    ? "yacc writes `:`; a file that ends in .grammar takes arrows"
    : `as a token it is written '${character}'`;
  return places.fail(where, `\`${character}\` means nothing here`, hint);
}

class YaccReader {
  private readonly pieces: readonly Piece[];
  private at = 0;
  private actionCount = 0;

  constructor(private readonly written: WrittenGrammar) {
    this.pieces = piecesOf(written.places);
  }

  read(): void {
    const { places } = this.written;
    if (!this.pieces.some(({ kind, text }) => kind === "mark" && text === "%%"))
      places.fail({ start: 0, end: 0 }, "there is no `%%`", "it comes between the declarations and the rules");
    while (!this.accept("%%")) if (!this.accept(";")) this.declaration();
    while (this.at < this.pieces.length && !this.accept("%%")) {
      if (this.startsRule()) this.rule();
      else if (this.pieces[this.at].kind === "directive") this.declaration();
      else if (!this.accept(";")) places.fail(this.pieces[this.at], "expected a rule: a name and a `:`");
    }
  }

  private sees(mark: string, ahead = 0): boolean {
    return this.pieces[this.at + ahead]?.kind === "mark" && this.pieces[this.at + ahead].text === mark;
  }

  private accept(mark: string): boolean {
    const isThere = this.sees(mark);
    if (isThere) this.at++;
    return isThere;
  }

  private startsRule(): boolean {
    return this.pieces[this.at]?.kind === "symbol" && this.pieces[this.at].quote === "" && this.sees(":", 1);
  }

  private declaration(): void {
    const directive = this.pieces[this.at++];
    if (directive.kind !== "directive")
      this.written.places.fail(directive, "expected a declaration, such as %token", "rules come after the `%%`");
    const words: Word[] = [];
    for (; ["symbol", "code"].includes(this.pieces[this.at]?.kind) && !this.startsRule(); this.at++)
      if (this.pieces[this.at].kind === "symbol") words.push(this.pieces[this.at]);
    declare(this.written, directive, words);
  }

  private rule(): void {
    const left = this.pieces[this.at];
    this.written.start ??= left;
    this.at += 2;
    do {
      this.alternative(left);
      while (this.accept(";"));
    } while (this.accept("|"));
  }

  private alternative(left: Word): void {
    const { written, pieces } = this;
    const { start } = pieces[this.at - 1];
    const right: Word[] = [];
    let precedence: Word | undefined;
    let action: Piece | null = null;
    while (this.at < pieces.length && pieces[this.at].kind !== "mark" && !this.startsRule()) {
      const piece = pieces[this.at++];
      if (piece.kind !== "directive") {
        if (action) right.push(this.innerAction(action));
        action = piece.kind === "code" ? piece : null;
        if (!action) right.push(piece);
      } else if (piece.text === "%prec") {
        if (pieces[this.at]?.kind !== "symbol") written.places.fail(piece, "%prec needs a token");
        precedence = pieces[this.at++];
      } else if (!/^%(empty|dprec|merge|expect|expect-rr)$/.test(piece.text)) {
        written.places.fail(piece, `${piece.text} cannot stand in a rule`, "is a `;` missing before it?");
      }
    }
    addRule(written, { left, right, precedence, start: right[0]?.start ?? start, end: right.at(-1)?.end ?? start + 1 });
  }

  /** The parser must stop to run an action inside a rule. So, as in yacc, it becomes a symbol with one empty rule. */
  private innerAction({ start, end }: Piece): Word {
    const left = { text: `$@${++this.actionCount}`, quote: "", start, end };
    addRule(this.written, { left, right: [], start, end });
    return left;
  }
}

export function readYacc(source: Source): WrittenGrammar {
  const written = emptyGrammar(new Places(source), true);
  new YaccReader(written).read();
  return written;
}
