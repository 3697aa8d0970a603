// The IR adds bytes to a pointer, and Bril adds cells. Where an offset is built from multiples of 8, the same
// arithmetic is done again in cells, which leaves the old dead; any other offset is divided.
// Needs SSA form. Exact for offsets below 2^60 cells, and brili itself is exact only below 2^53.
import { present } from "../../../core/invariant.ts";
import { reachableFrom } from "../../../graph/graph.ts";
import type { Editor } from "../../../ir/editor.ts";
import { type BodyInstr, type Instr, instrsOf, phiArg } from "../../../ir/ir.ts";
import { WORD_BYTES } from "../../../ir/module.ts";
import { constant, isConstant, isValue, type Operand, type Value } from "../../../ir/operand.ts";
import { INT } from "../../../ir/source-type.ts";
import type { ValueTypes } from "./types.ts";

const WORD = BigInt(WORD_BYTES);

function argsOf({ args }: Instr): readonly Operand[] {
  return args;
}

/** Ensures that each sum with a pointer is `pointer + cells`. */
export function countOffsetsInCells(edit: Editor, types: ValueTypes): void {
  const moves = instrsOf(edit.fn).filter(
    (instr): instr is BodyInstr =>
      (instr.op === "add" || (instr.op === "sub" && types.isPointer(instr.args[0]))) &&
      instr.args.filter((arg) => arg && types.isPointer(arg)).length === 1,
  );
  if (moves.length === 0) return;
  const offsetOf = (instr: Instr): Operand => argsOf(instr)[types.isPointer(argsOf(instr)[0]) ? 1 : 0];
  const isMultiple = multiplesOfWord(edit, types);
  /** The operands that are counted in cells when the instruction is. */
  const partsOf = (instr: Instr): Operand[] =>
    instr.op === "mul" ? [instr.args[isMultiple(instr.args[1]) ? 1 : 0]] : [...instr.args];
  const definition = (value: Value): Instr => present(edit.definitionOf(value), "definition of an offset");

  const roots = moves.map(offsetOf).filter(isMultiple).filter(isValue);
  const needed = reachableFrom(roots, (value) => partsOf(definition(value)).filter(isValue));
  const inCells = new Map<Operand, Operand>();
  const cellsOf = (operand: Operand): Operand =>
    operand.kind === "const" ? constant(operand.value / WORD) : present(inCells.get(operand), "offset in cells");
  const isScaledIndex = ({ op, args }: Instr): boolean => op === "mul" && isConstant(args[1], WORD);
  for (const value of needed)
    inCells.set(value, isScaledIndex(definition(value)) ? argsOf(definition(value))[0] : types.temporary(INT));
  for (const value of needed) {
    const [instr, result] = [definition(value), cellsOf(value) as Value];
    if (instr.op === "phi") edit.addPhi(instr.block, result, (pred) => cellsOf(phiArg(instr, pred)), instr.span);
    else if (!isScaledIndex(instr) && (instr.op === "add" || instr.op === "sub" || instr.op === "mul")) {
      const counted = instr.op === "mul" ? [isMultiple(instr.args[1]) ? 1 : 0] : [0, 1];
      const [left, right] = [instr.args[0], instr.args[1]].map((arg, k) => (counted.includes(k) ? cellsOf(arg) : arg));
      edit.insertAfter(instr, { op: instr.op, results: [result], args: [left, right] });
    }
  }

  for (const instr of moves) {
    const bytes = offsetOf(instr);
    const pointer = argsOf(instr)[types.isPointer(argsOf(instr)[0]) ? 0 : 1];
    const isExact = bytes.kind === "const" || isMultiple(bytes);
    let cells = isExact ? cellsOf(bytes) : types.compute(instr, "div", bytes, constant(WORD));
    if (instr.op === "sub") cells = types.compute(instr, "sub", constant(0), cells);
    edit.rewrite(instr, { op: "add", results: [instr.results[0] as Value], args: [pointer, cells] });
  }
}

/** Gives a test for the largest set of ints in which each is a multiple of 8, given that the others are. */
function multiplesOfWord(edit: Editor, types: ValueTypes): (operand: Operand) => boolean {
  const candidates = instrsOf(edit.fn).filter(
    ({ op, results }) => ["phi", "add", "sub", "mul"].includes(op) && types.of(results[0] as Value) === INT,
  );
  const multiples = new Set<Operand>(candidates.flatMap(({ results }): readonly Value[] => results));
  const isMultiple = (operand: Operand): boolean =>
    operand.kind === "const" ? operand.value % WORD === 0n : multiples.has(operand);
  for (let instr = candidates.pop(); instr; instr = candidates.pop()) {
    const [[result], args]: [readonly Value[], readonly Operand[]] = [instr.results, instr.args];
    if (!multiples.has(result) || (instr.op === "mul" ? args.some(isMultiple) : args.every(isMultiple))) continue;
    multiples.delete(result);
    for (const user of edit.usersOf(result)) candidates.push(user);
  }
  return isMultiple;
}
