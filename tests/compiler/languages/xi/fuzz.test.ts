import fc from "fast-check";
import { expect, test } from "vitest";
import { lexedFile, parsedFile } from "../../../../compiler/languages/xi/course/course-formats.ts";
import { lex } from "../../../../compiler/languages/xi/syntax/lexer.ts";
import { parseFragment } from "../../../../compiler/languages/xi/syntax/parser.ts";
import { formatDiagnostic } from "../../../../tui/views/code/diagnostic.ts";
import { errorsOf, errorsThrownBy, sourceOf } from "./front-end.ts";

const SEED = String.raw`use io use conv ;
limit : int = - 3 grid : bool [ 2 ] [ ]
split ( n : int , s : int [ ] ) : int , bool {
  if ( n < 0 | ! grid [ 0 ] [ n ] ) { return - n , true } else { return length ( s ) *>> 'a' , n == limit }
}
main ( args : int [ ] [ ] ) {
  q : int , _ = split ( 1 , "a\n" + { 1 , 2 } ) ; rows : int [ q ] [ ]
  while q > 0 { rows [ q - 1 ] = { } q = q / 2 } // done
  println ( unparseInt ( q ) )
}`.split(" ");

const NOISE = ["", "\n", '"', "'", "\\", "😀", "\udce9", "\u001b", "\u202e", "0", "class", "constructor", "toString"];
const edits = fc.array(fc.tuple(fc.nat(SEED.length - 1), fc.constantFrom(...SEED, ...NOISE)), { maxLength: 3 });

function fragmentErrors(source) {
  return errorsThrownBy(() => parseFragment(source, lex(source)));
}

test("a mutated program gets a diagnostic or is accepted, and never crashes", () => {
  const outcomes = new Set();
  const property = fc.property(edits, fc.nat(SEED.length), fc.nat(20), (changes, from, length) => {
    const words = [...SEED];
    for (const [at, word] of changes) words[at] = word;
    const text = words.join(" ");
    const piece = sourceOf(words.slice(from, from + length).join(""), "piece.ixi");
    const errors = errorsOf(text);
    outcomes.add(errors[0]?.phase ?? "valid");
    const others = [lexedFile(piece).error, parsedFile(piece).error, ...fragmentErrors(piece)].filter(Boolean);
    for (const error of [...errors, ...others]) {
      const lines = error.source.text.slice(0, error.span.start).split("\n");
      expect([error.span.line, error.span.column]).toEqual([lines.length, [...lines.at(-1)].length + 1]);
    }
    if (errors.length > 0) expect(formatDiagnostic(errors[0]).join("")).not.toMatch(/[\p{Cc}\p{Cs}\u202e]|undefined/u);
  });
  fc.assert(property, { seed: 4120, numRuns: 1500 });
  expect([...outcomes].sort()).toEqual(["lexical", "semantic", "syntax", "valid"]);
});
