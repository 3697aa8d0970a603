// Trees as a student writes them, and where two of them first differ.
import { trimmed } from "../reading.ts";

export interface TreeTerm {
  readonly head: string;
  /** None for a leaf. */
  readonly parts: readonly TreeTerm[];
}

/** Appel's names for ours. */
const SYNONYMS: Readonly<Record<string, string>> = { PLUS: "ADD", MINUS: "SUB", TIMES: "MUL", MOD: "REM" };
const DEEPEST = 50;

/** Null if it is no tree. `TEMP(x)`, `CONST(8)` and `NAME(f)` are read as the bare leaves that we print. */
export function treeTermIn(text: string): TreeTerm | null {
  const tokens =
    trimmed(text)
      .replace(/[`,]|\.\s*$/g, " ")
      .match(/-?[\w@.']+|\S/g) ?? [];
  function term(depth: number): TreeTerm | null {
    const word = tokens.shift();
    if (word === undefined || !/\w/.test(word) || depth > DEEPEST) return null;
    if (tokens[0] !== "(") return { head: word, parts: [] };
    const parts: TreeTerm[] = [];
    for (tokens.shift(); tokens.at(0) !== ")"; ) {
      const part = term(depth + 1);
      if (!part) return null;
      parts.push(part);
    }
    tokens.shift();
    const head = SYNONYMS[word.toUpperCase()] ?? word.toUpperCase();
    if (parts.length === 1 && head === "NAME") return { head: parts[0].head.replace(/^@?/, "@"), parts: [] };
    return parts.length === 1 && (head === "TEMP" || head === "CONST") ? parts[0] : { head, parts };
  }
  const whole = term(0);
  return tokens.length === 0 ? whole : null;
}

export function showTreeTerm({ head, parts }: TreeTerm): string {
  return parts.length === 0 ? head : `${head}(${parts.map(showTreeTerm).join(", ")})`;
}

export function subtermsOf(term: TreeTerm): TreeTerm[] {
  return [term, ...term.parts.flatMap(subtermsOf)];
}

export interface TreeDifference {
  readonly given: TreeTerm;
  readonly right: TreeTerm;
  /** The right tree's nodes above it, the nearest first. */
  readonly above: readonly TreeTerm[];
}

/** Parts that are right, but in the wrong order, count as a difference at their parent. */
export function firstTreeDifference(
  given: TreeTerm,
  right: TreeTerm,
  above: readonly TreeTerm[] = [],
): TreeDifference | null {
  if (showTreeTerm(given) === showTreeTerm(right)) return null;
  if (given.head !== right.head || given.parts.length !== right.parts.length || isReordered(given, right))
    return { given, right, above };
  return right.parts.flatMap((part, k) => firstTreeDifference(given.parts[k], part, [right, ...above]) ?? [])[0];
}

export function isReordered(a: TreeTerm, b: TreeTerm): boolean {
  const sorted = ({ parts }: TreeTerm): string => parts.map(showTreeTerm).sort().join();
  return a.head === b.head && sorted(a) === sorted(b);
}

/** The slips that are easy to make: parts swapped, a node left out, the wrong operator on top. */
export function treeSlipsOf({ head, parts }: TreeTerm): TreeTerm[] {
  if (parts.length === 0) return [];
  const [left, right] = parts;
  const regrouped = [
    ...(right?.parts.length === 2
      ? [{ head: right.head, parts: [{ head, parts: [left, right.parts[0]] }, right.parts[1]] }]
      : []),
    ...(right && left.parts.length === 2
      ? [{ head: left.head, parts: [left.parts[0], { head, parts: [left.parts[1], right] }] }]
      : []),
  ];
  const inner = parts.flatMap((part, k) => treeSlipsOf(part).map((miss) => ({ head, parts: parts.with(k, miss) })));
  return [{ head, parts: parts.toReversed() }, left, ...regrouped, ...inner];
}
