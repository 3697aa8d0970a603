// Addresses in the form base + index × scale + offset, which tells a[i] from a[i + 1] without knowing a or i.
// Needs SSA form.
import type { InstrEditor } from "../../ir/instr-editor.ts";
import { WORD_BYTES } from "../../ir/module.ts";
import { type Operand, sameOperand } from "../../ir/operand.ts";

export interface LinearAddress {
  readonly base: Operand;
  readonly index: Operand | null;
  readonly scale: bigint;
  readonly offset: bigint;
}

/** How far definitions are followed, so that a long chain of sums costs no more than a short one. */
const DEPTH = 6;
const WORD = BigInt(WORD_BYTES);

/** operand × scale + offset */
interface Term {
  readonly operand: Operand;
  readonly scale: bigint;
  readonly offset: bigint;
}

export function linearAddressOf(edit: InstrEditor, operand: Operand): LinearAddress {
  const whole = linearTermOf(edit, operand);
  if (whole.scale !== 1n) return { base: operand, index: null, scale: 0n, offset: 0n };
  const sum = edit.definitionOf(whole.operand);
  if (sum?.op === "add") {
    const [left, right] = [linearTermOf(edit, sum.args[0]), linearTermOf(edit, sum.args[1])];
    const [base, index] = left.scale === 1n ? [left, right] : [right, left];
    const offset = BigInt.asIntN(64, whole.offset + left.offset + right.offset);
    if (base.scale === 1n && index.operand.kind === "const") {
      const folded = BigInt.asIntN(64, offset + index.operand.value * index.scale);
      return { base: base.operand, index: null, scale: 0n, offset: folded };
    }
    if (base.scale === 1n) return { base: base.operand, index: index.operand, scale: index.scale, offset };
  }
  return { base: whole.operand, index: null, scale: 0n, offset: whole.offset };
}

/** Peels off copies, and sums and products with constants. All of it holds modulo 2^64. */
export function linearTermOf(edit: InstrEditor, start: Operand): Term {
  let [operand, scale, offset] = [start, 1n, 0n];
  for (let depth = 0; depth < DEPTH; depth++) {
    const instr = edit.definitionOf(operand);
    if (instr?.op === "copy") {
      [operand] = instr.args;
      continue;
    }
    if (instr?.op !== "add" && instr?.op !== "sub" && instr?.op !== "mul" && instr?.op !== "shl") break;
    const swapped = instr.args[0].kind === "const" && (instr.op === "add" || instr.op === "mul");
    const amount = instr.args[swapped ? 0 : 1];
    if (amount.kind !== "const") break;
    if (instr.op === "add") offset += scale * amount.value;
    else if (instr.op === "sub") offset -= scale * amount.value;
    else scale = BigInt.asIntN(64, instr.op === "mul" ? scale * amount.value : scale << (amount.value & 63n));
    operand = instr.args[swapped ? 1 : 0];
  }
  return { operand, scale, offset: BigInt.asIntN(64, offset) };
}

function differByConstant(a: LinearAddress, b: LinearAddress): boolean {
  if (!sameOperand(a.base, b.base)) return false;
  return a.index && b.index ? sameOperand(a.index, b.index) && a.scale === b.scale : a.index === b.index;
}

export function sameWord(a: LinearAddress, b: LinearAddress): boolean {
  return a.offset === b.offset && differByConstant(a, b);
}

export function differentWords(a: LinearAddress, b: LinearAddress): boolean {
  if (!differByConstant(a, b)) return false;
  const distance = BigInt.asIntN(64, a.offset - b.offset);
  return distance >= WORD || distance <= -WORD;
}
