// The question "what tree does this become?". A wrong tree is answered at the first node where it differs.
import { UserError } from "../../../compiler/core/errors.ts";
import { wordsOf } from "../../../compiler/core/explanation.ts";
import { quotedSpan, type Source } from "../../../compiler/core/source.ts";
import { counted } from "../../../compiler/core/words.ts";
import { isOperator, OPERATORS } from "../../../compiler/ir/operators.ts";
import { nodesIn } from "../../../compiler/languages/xi/syntax/walk.ts";
import type { TranslationEvent } from "../../../compiler/languages/xi/translate/irgen-steps.ts";
import { treeOnOneLine } from "../../../compiler/tree/print.ts";
import type { CompilerQueries } from "../../driver.ts";
import { findAhead } from "../events.ts";
import type { Question } from "../question.ts";
import { isSameCode, isWithin, sourceTextAt } from "./source-text.ts";
import {
  firstTreeDifference,
  isReordered,
  showTreeTerm,
  subtermsOf,
  type TreeDifference,
  type TreeTerm,
  treeSlipsOf,
  treeTermIn,
} from "./tree-terms.ts";

export type Translated = Extract<TranslationEvent, { tree: unknown }> & { readonly words: string };

export async function translationsIn(compiler: CompilerQueries): Promise<Translated[]> {
  const pieces: Translated[] = [];
  for (const step of await compiler.stepsOf("irgen")) {
    const event = step.event as TranslationEvent;
    if ("tree" in event && "extent" in event) pieces.push({ ...event, words: wordsOf(step) });
  }
  return pieces;
}

/** For a node within the address of a cell, which has no piece of the source to itself. */
function addressReason({ given, right, above: [parent] }: TreeDifference): string | null {
  const shown = showTreeTerm(given);
  if (parent?.head === "MEM")
    return `MEM needs the cell's address, and ${shown} is not the array's address plus an offset.`;
  if (parent?.head === "MUL") return `A cell is not ${shown} bytes long.`;
  if (parent?.head !== "ADD") return null;
  if (right.parts.length === 0 && given.parts.length > 0)
    return `The index is a constant, so the compiler works out the offset, and writes a number in place of ${shown}.`;
  return `The cell does not lie ${shown} bytes into the array. An offset is the size of all the cells before it.`;
}

function orderReason(given: TreeTerm, quoted: string | null): string {
  const own = { MOVE: "the destination comes first", CHECK: "the index comes first" }[given.head];
  const usual = quoted ? `they keep the order of ${quoted}` : "the compiler writes them the other way round";
  return `${showTreeTerm(given)} has the right parts, but ${own ?? usual}.`;
}

/** `pieces` are the translations of the code's parts, and last of the whole. `hasCells` tells what a MEM is for. */
function treeReason(
  source: Source,
  pieces: readonly Translated[],
  hasCells: boolean,
  difference: TreeDifference,
): string {
  const { given, right, above } = difference;
  const pieceFor = (term: TreeTerm): Translated | undefined =>
    pieces.find(({ tree }) => treeOnOneLine(tree.kind === "eseq" ? tree.value : tree) === showTreeTerm(term));
  const [piece, other] = [pieceFor(right), pieceFor(given)];
  const owner = piece ?? above.map(pieceFor).find(Boolean) ?? pieces[pieces.length - 1];
  const [quoted, shown] = [quotedSpan(source, owner.extent, 24), showTreeTerm(given)];
  if (given.parts.length > 0 && isReordered(given, right)) return orderReason(given, piece ? quoted : null);
  if (given.head === right.head)
    return `${given.head} takes ${counted(right.parts.length, "part")} here, and ${shown} has ${given.parts.length}.`;
  if (right.head === "MEM")
    return `${shown} stands where a word of memory is meant. An address alone is only a number.`;
  if (right.head === "MOVE")
    return `${quoted} stores a value, and a tree with ${given.head} at its top stores nothing.`;
  const address = !piece && hasCells && addressReason(difference);
  if (address) return address;
  const op = given.head.toLowerCase();
  if (piece && other && given.parts.length > 0)
    return `${shown} is the tree of ${quotedSpan(source, other.extent, 24)}, but it stands where that of ${quoted} belongs.`;
  if (piece && right.parts.length === 0) return `${quoted} becomes a bare leaf, and you have ${shown} in its place.`;
  if (piece && given.parts.length === 0) return `Where ${quoted} belongs, you have only the leaf ${shown}.`;
  if (piece?.node.kind === "binary" && isOperator(op))
    return `The top of a tree is the operator that is applied last, and in ${quoted} that is not ${OPERATORS[op].sign}.`;
  return `The tree of ${quoted} has no ${given.head} ${above.length > 0 ? `at that place, below ${above[0].head}` : "at its top"}.`;
}

/** With `head`, only the first node of that name in the tree is asked for. */
export async function treeOf(compiler: CompilerQueries, [text, head]: readonly string[]): Promise<Question> {
  const { source, checked } = compiler.unit;
  const all = await translationsIn(compiler);
  const piece = all.find(({ extent }) => isSameCode(sourceTextAt(source, extent), text));
  if (!piece) throw new UserError(`${compiler.fn} has no expression or statement ${text}`);
  const whole = treeTermIn(treeOnOneLine(piece.tree));
  if (!whole) throw new UserError(`the tree of ${text} is too deep to type`);
  const right = head === undefined ? whole : subtermsOf(whole).find((term) => term.head === head);
  if (!right) throw new UserError(`the tree of ${text} has no ${head}: ${showTreeTerm(whole)}`);
  const { extent, kind } = piece;
  const pieces = all.filter((each) => isWithin(each.extent, extent));
  const hasCells = checked?.declarations.size === 0 && nodesIn([piece.node]).some((node) => node.kind === "index");
  const solution = showTreeTerm(right);
  const wrong = [...new Set(treeSlipsOf(right).map(showTreeTerm))].filter((miss) => miss !== solution);
  const formatError = (answer: string): string | null =>
    treeTermIn(answer)
      ? null
      : "Write a node's name, and then its parts in parentheses, as in SUB(n, 1). Close each one.";
  const canonical = (answer: string): string => showTreeTerm(treeTermIn(answer) ?? { head: answer, parts: [] });
  const ahead = await findAhead(compiler, `${kind}[extent.start=${extent.start},extent.end=${extent.end}]`);
  return {
    prompt: head === undefined ? `What tree does ${text} become?` : `What is the ${head} node in the tree of ${text}?`,
    form: "a tree, such as SUB(n, 1)",
    solution,
    wrongAnswer: wrong[0] ?? `MEM(${solution})`,
    likelyWrong: wrong,
    canonical,
    formatError,
    whyWrong(answer) {
      const given = treeTermIn(answer);
      const difference = given && firstTreeDifference(given, right);
      return difference ? treeReason(source, pieces, hasCells, difference) : formatError(answer);
    },
    hints: [`Its shape is ${showTreeTerm({ ...right, parts: right.parts.map(() => ({ head: "…", parts: [] })) })}.`],
    why: piece.words,
    distance: ahead?.distance,
  };
}
